import { isPlainObject, isRecord } from '../../data/members.js';
import { DefinitionError } from '../../errors/errors.js';
import { mismatch, NO_VALUE, toEnum, toScalar } from '../../metadata/scalars.js';
import type { ScalarType } from '../../metadata/value-type.js';
import type { TypePlan } from '../../plan/plan.js';
import { asItems, asMap, textOf } from '../document/xml-values.js';
import { FAULTY, type Reading, type Site } from '../reading.js';
import { spells } from '../update/as-written.js';
import { Counterparts } from '../update/counterparts.js';
import { readPlain, surviving } from './plain-data.js';

type Of<Kind> = Extract<TypePlan, { kind: Kind }>;

/**
 * Converts a value of the document to its declared type, or reports why not and gives `FAULTY`.
 * @param old The value it is to take the place of, in an update.
 */
export function readValue(type: TypePlan | undefined, raw: unknown, site: Site, old?: unknown): unknown {
  if (raw === null || raw === undefined) return null;
  if (type === undefined) return readPlain(raw, site.source.traits, site.reading, old, site.selection);
  switch (type.kind) {
    case 'object':
      return site.reading.descent.nested(type, raw, site, old);
    case 'list':
      return readList(type.item, raw, site, old);
    case 'set': {
      const items = readList(type.item, raw, site, old);
      return items === FAULTY ? items : new Set(items);
    }
    case 'map':
      return readMap(type, raw, site, old);
    case 'handler':
      return site.reading.storing && isWrittenAs(type, raw, site, old) ? old : readHandled(type, raw, site);
    case 'enum': {
      const value = toEnum(type.values, textOf(raw, site.source));
      return value !== NO_VALUE
        ? value
        : site.reading.fault('invalid_type', `must be one of: ${type.values.join(', ')}`);
    }
    default:
      return readScalar(type.kind, textOf(raw, site.source), site, old);
  }
}

function readScalar(kind: ScalarType, raw: unknown, { reading, dates }: Site, old: unknown): unknown {
  const value = toScalar(kind, raw);
  if (value === NO_VALUE)
    return reading.fault('invalid_type', `is declared '${kind}' but holds ${mismatch(kind, raw)}`);
  // A date may be held with its time, and a database gives some numbers as text. Neither changes by being sent back.
  const isKept = old !== undefined && (kind === 'date' || reading.storing !== undefined);
  if (isKept && toScalar(kind, old).valueOf() === value.valueOf()) return old;
  return kind === 'date' && dates ? new Date(`${String(value)}T00:00:00Z`) : value;
}

function readList(item: TypePlan, raw: unknown, site: Site, old: unknown): unknown[] | typeof FAULTY {
  const { reading } = site;
  const raws = Array.isArray(raw)
    ? (raw as unknown[])
    : raw instanceof Set
      ? [...raw]
      : asItems(raw, site.source, site.scope);
  if (raws === undefined) return reading.wrongKind('a list', raw);
  const olds: unknown[] = Array.isArray(old) || old instanceof Set ? [...old] : [];
  const counterparts = olds.length > 0 && item.kind === 'object' ? new Counterparts(item, olds, raws, site) : undefined;
  const { merging, issues } = reading;
  const faults = issues.count;
  const items: unknown[] = [];
  reading.merging = false;
  for (let index = 0; index < raws.length; index++) {
    const member = raws[index];
    if (item.kind === 'string' && typeof member === 'string') items.push(member);
    else {
      reading.enter(index);
      const value = readValue(item, member, site, counterparts ? counterparts.named(index) : olds[index]);
      items.push(counterparts && issues.count === faults ? counterparts.settle(value, index) : value);
      reading.leave();
    }
  }
  reading.merging = merging;
  return issues.count === faults ? items : FAULTY;
}

function readMap(type: Of<'map'>, raw: unknown, site: Site, old: unknown): unknown {
  const { reading } = site;
  const members: unknown = raw instanceof Map ? Object.fromEntries(raw) : asMap(raw, site.source);
  if (!isRecord(members) || members instanceof Promise) return reading.wrongKind('an object', raw);
  const faults = reading.issues.count;
  const olds = new Map<unknown, unknown>(old instanceof Map ? old : isPlainObject(old) ? Object.entries(old) : []);
  // Keys that are objects, or that a plain object has turned into text, are equal by what they say.
  const spell = (key: unknown): string => (key instanceof Date ? key.toISOString() : spellKey(type.key, key, reading));
  const oldKeys = new Map([...olds.keys()].map((key) => [spell(key), key]));
  const map = new Map(surviving([...olds], reading, site.selection));
  for (const [name, member] of Object.entries(members)) {
    const selection = site.selection?.state(name);
    if (selection === false) continue;
    reading.enter(name);
    const read = readValue(type.key, name, site);
    const key = (oldKeys.size > 0 && read !== FAULTY ? oldKeys.get(spell(read)) : undefined) ?? read;
    if (member === null && reading.merging) map.delete(key);
    else map.set(key, readValue(type.value, member, site.selection ? { ...site, selection } : site, olds.get(key)));
    reading.leave();
  }
  return reading.issues.count === faults ? map : FAULTY;
}

function spellKey(type: TypePlan, key: unknown, { settings }: Reading): string {
  return String(
    type.kind === 'handler' && typeof key === 'object' ? type.handler.serialize(key, settings.context) : key,
  );
}

/** Whether the input repeats a stored value, which may be of another class than the handler would make. */
function isWrittenAs({ handler }: Of<'handler'>, raw: unknown, site: Site, old: unknown): boolean {
  if (old === undefined || old === null) return false;
  try {
    return spells(raw, handler.serialize(old, site.reading.settings.context), site);
  } catch {
    // The stored value has no written form, and the input may be about to mend that.
    return false;
  }
}

function readHandled({ handler, wire, lenient }: Of<'handler'>, raw: unknown, site: Site): unknown {
  const { reading } = site;
  if (!handler.deserialize) {
    const name = handler.name ?? handler.type?.name;
    throw new DefinitionError(
      `The handler for ${name} has no 'deserialize'. Add one, or make the property read-only.`,
      {
        path: reading.path,
      },
    );
  }
  const { merging } = reading;
  reading.merging = false;
  const value = readValue(lenient ? undefined : wire, lenient ? textOf(raw, site.source) : raw, site);
  reading.merging = merging;
  if (value === FAULTY) return value;
  try {
    return handler.deserialize(value, reading.settings.context);
  } catch (error) {
    return reading.rejected(error, site.discreet);
  }
}
