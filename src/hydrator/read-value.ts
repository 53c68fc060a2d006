import { DefinitionError } from '../errors/errors.js';
import { isRecord } from '../metadata/rules.js';
import { NO_VALUE, mismatch, toEnum, toScalar } from '../metadata/scalars.js';
import type { ScalarType } from '../metadata/value-type.js';
import type { Scope, TypePlan } from '../plan/plan.js';
import type { Selection } from '../plan/selection.js';
import { isPlainObject } from '../resource/members.js';
import { counterparts } from './identity.js';
import { readPlain, surviving } from './plain-data.js';
import { readRelation } from './read-relation.js';
import { FAULTY, type Reading } from './reading.js';
import type { Source } from './source.js';
import { itemsOf, membersOf, textOf } from './xml-values.js';

/** What stays the same throughout one property's value. */
export interface Place {
  readonly reading: Reading;
  readonly scope: Scope;
  /** The object that has the property. */
  readonly source: Source;
  readonly selection: Selection | undefined;
  /** A `date` is given as a `Date`, not as text. */
  readonly dates: boolean;
  /** The property is write-only, so no message may quote its value. */
  readonly discreet: boolean;
}

type Of<Kind> = Extract<TypePlan, { kind: Kind }>;

/**
 * Converts a value of the document to its declared type, or reports why not and gives `FAULTY`.
 * @param old The value it is to take the place of, in an update.
 */
export function readValue(type: TypePlan | undefined, raw: unknown, place: Place, old?: unknown): unknown {
  if (raw === null || raw === undefined) return null;
  if (type === undefined) return readPlain(raw, place.source.origin, place.reading, old, place.selection);
  switch (type.kind) {
    case 'object':
      return readRelation(type.target, raw, place, old);
    case 'list':
      return readList(type.item, raw, place, old);
    case 'set': {
      const items = readList(type.item, raw, place, old);
      return items === FAULTY ? items : new Set(items);
    }
    case 'map':
      return readMap(type, raw, place, old);
    case 'handler':
      return readHandled(type, raw, place);
    case 'enum': {
      const value = toEnum(type.values, textOf(raw, place.source));
      return value !== NO_VALUE
        ? value
        : place.reading.fault('invalid_type', `must be one of: ${type.values.join(', ')}`);
    }
    default:
      return readScalar(type.kind, textOf(raw, place.source), place);
  }
}

/** Reports a value of the wrong kind, without quoting it. */
export function wrongKind(expected: string, raw: unknown, reading: Reading): typeof FAULTY {
  const kind = typeof raw === 'bigint' ? 'number' : typeof raw;
  const found = raw === null ? 'null' : Array.isArray(raw) ? 'a list' : kind === 'object' ? 'an object' : `a ${kind}`;
  return reading.fault('invalid_type', `must be ${expected} but is ${found}`);
}

function readScalar(kind: ScalarType, raw: unknown, { reading, dates }: Place): unknown {
  const value = toScalar(kind, raw);
  if (value === NO_VALUE)
    return reading.fault('invalid_type', `is declared '${kind}' but holds ${mismatch(kind, raw)}`);
  return kind === 'date' && dates ? new Date(`${String(value)}T00:00:00Z`) : value;
}

function readList(item: TypePlan, raw: unknown, place: Place, old: unknown): unknown[] | typeof FAULTY {
  const { reading } = place;
  const raws = Array.isArray(raw) ? (raw as unknown[]) : itemsOf(raw, place);
  if (raws === undefined) return wrongKind('a list', raw, reading);
  const counterpart = old !== undefined && item.kind === 'object' ? counterparts(item.target, old, place) : undefined;
  const { merging, issues } = reading;
  const faults = issues.count;
  const items: unknown[] = [];
  reading.merging = false;
  for (let index = 0; index < raws.length; index++) {
    const member = raws[index];
    if (item.kind === 'string' && typeof member === 'string') items.push(member);
    else {
      reading.enter(index);
      items.push(readValue(item, member, place, counterpart?.(member, index)));
      reading.leave();
    }
  }
  reading.merging = merging;
  return issues.count === faults ? items : FAULTY;
}

function readMap(type: Of<'map'>, raw: unknown, place: Place, old: unknown): unknown {
  const { reading } = place;
  const members = membersOf(raw, place.source);
  if (!isRecord(members)) return wrongKind('an object', raw, reading);
  const faults = reading.issues.count;
  const olds = new Map<unknown, unknown>(old instanceof Map ? old : isPlainObject(old) ? Object.entries(old) : []);
  // Keys that are objects, or that a plain object has turned into text, are equal by what they say.
  const spell = (key: unknown): string => (key instanceof Date ? key.toISOString() : spellKey(type.key, key, reading));
  const oldKeys = new Map([...olds.keys()].map((key) => [spell(key), key]));
  const map = new Map(surviving([...olds], reading, place.selection));
  for (const [name, member] of Object.entries(members)) {
    const selection = place.selection?.state(name);
    if (selection === false) continue;
    reading.enter(name);
    const read = readValue(type.key, name, place);
    const key = (oldKeys.size > 0 && read !== FAULTY ? oldKeys.get(spell(read)) : undefined) ?? read;
    if (member === null && reading.merging) map.delete(key);
    else map.set(key, readValue(type.value, member, place.selection ? { ...place, selection } : place, olds.get(key)));
    reading.leave();
  }
  return reading.issues.count === faults ? map : FAULTY;
}

function spellKey(type: TypePlan, key: unknown, { settings }: Reading): string {
  return String(
    type.kind === 'handler' && typeof key === 'object' ? type.handler.serialize(key, settings.context) : key,
  );
}

function readHandled({ handler, wire }: Of<'handler'>, raw: unknown, place: Place): unknown {
  const { reading } = place;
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
  const value = readValue(wire, raw, place);
  reading.merging = merging;
  if (value === FAULTY) return value;
  try {
    return handler.deserialize(value, reading.settings.context);
  } catch (error) {
    return reading.rejected(error, place.discreet);
  }
}
