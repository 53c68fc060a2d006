import type { PropertyPlan, TypePlan } from '../plan/plan.js';
import type { Choice, Selection } from '../plan/selection.js';
import { asHeld, unfold } from './containers.js';
import { MISSHAPEN, findState, relIn } from './members.js';
import { spells } from './plain-data.js';
import { readInline } from './read-inline.js';
import type { Reader } from './read-object.js';
import { readLinks } from './read-relation.js';
import { readValue, type Place } from './read-value.js';
import { FAULTY } from './reading.js';
import { impliedType, kindOf, valueOf, type Slot } from './slots.js';
import { asList, own } from './source.js';

/** The converted value of one property: undefined if the input does not have it, `FAULTY` if it is wrong. */
export function readSlot(slot: Slot, reader: Reader): unknown {
  const { source, reading, selection } = reader;
  const inner = choose(slot.property, selection);
  if (inner === false) return undefined;
  const { property, inline } = slot;
  const place = {
    reading,
    source,
    selection: inner,
    scope: property.scope,
    dates: slot.holds === 'date',
    discreet: !property.shown,
  };
  if (!inline) reading.enter(slot.name);
  const value = refine(
    slot,
    inline ? asHeld(readInline(slot, reader, place), slot.holds, slot.type) : readMember(slot, reader, place),
    reader,
  );
  if (!inline) reading.leave();
  return value;
}

/** Whether a member of a JSON object is right as it is. Most are, and they need none of `readSlot`. */
export function isReady({ takes, required }: Slot, raw: unknown): boolean {
  if (typeof raw === 'string') return takes === 'any' || takes === 'string';
  if (typeof raw === 'boolean') return takes === 'any' || takes === 'boolean';
  if (typeof raw !== 'number') return raw === null && !required;
  return (
    takes === 'any' || (takes === 'integer' ? Number.isSafeInteger(raw) : takes === 'number' && Number.isFinite(raw))
  );
}

/** What `expose` leaves of a property. */
export function choose({ name, embedded, definition }: PropertyPlan, selection: Selection | undefined): Choice {
  if (selection === undefined || definition.inline) return selection;
  return embedded ? selection.embed(name.text) : selection.state(name.text);
}

/** The value that an update is about to replace, if what is read can be compared with it. */
export function oldValue(slot: Slot, { old, reading, detached }: Reader): unknown {
  if (old === undefined || detached || slot.property.definition.deserialize) return undefined;
  const value = valueOf(slot, old, reading.settings.context);
  // A lazy relation is not loaded to be compared.
  return value instanceof Promise ? undefined : value;
}

function readMember(slot: Slot, reader: Reader, place: Place): unknown {
  const { source, reading } = reader;
  const { property } = slot;
  let raw = findState(property, source);
  if (raw === undefined && property.embedded) raw = findEmbed(slot, place);
  if (raw === undefined) raw = reader.old === undefined ? unwritten(property, place) : undefined;
  if (raw === MISSHAPEN)
    return reading.fault('invalid_type', 'does not have the elements and attributes declared for it');
  if (raw === undefined) {
    if (reading.settings.reference === undefined) return undefined;
    const links = source.links;
    const rel = relIn(links, slot.name, source, reading.settings.curies);
    return rel === undefined || rel === 'self' ? undefined : readLinks(slot.type, own(links, rel), place);
  }
  const declared = slot.loose ? tighten(slot, raw) : slot.type;
  if (reader.old === undefined && declared !== undefined) {
    const value = readValue(declared, raw, place);
    return slot.holds === 'record' ? asHeld(value, slot.holds, declared) : value;
  }
  const old = oldValue(slot, reader);
  const type = declared ?? impliedType(property, old);
  const holds = slot.holds ?? kindOf(old);
  if (type !== undefined)
    return asHeld(readValue(type, raw, old instanceof Date ? { ...place, dates: true } : place, old), holds, type);
  const before = old instanceof Map ? Object.fromEntries(old) : old;
  const value = readValue(undefined, unfold(raw, holds, place), place, before);
  return old !== undefined && spells(value, old, place) ? old : asHeld(value, holds, undefined);
}

/** Settles whether a loose type is for one value or many, by the field's initial value and else by the input. */
function tighten({ type, holds }: Slot, raw: unknown): TypePlan | undefined {
  if (type === undefined) return type;
  if (holds === 'map') return { kind: 'map', key: { kind: 'string' }, value: type };
  if (holds === 'set') return { kind: 'set', item: type };
  return holds === 'list' || Array.isArray(raw) ? { kind: 'list', item: type } : type;
}

/** Servers disagree on whether one embed is a list of one, so the declaration decides. A null embed is absent. */
function findEmbed({ name, type, loose }: Slot, { source, reading }: Place): unknown {
  const embeds = source.embeds;
  const rel = relIn(embeds, name, source, reading.settings.curies);
  const raw = rel === undefined ? undefined : (embeds as Record<string, unknown>)[rel];
  if (raw === undefined || raw === null) return undefined;
  if (loose) return raw;
  if (isList(type)) return asList(raw);
  return type?.kind === 'object' && Array.isArray(raw) && raw.length < 2 ? (raw[0] ?? undefined) : raw;
}

/** An empty inline list or map leaves no trace in XML. */
function unwritten({ definition: { xml } }: PropertyPlan, { source }: Place): unknown {
  if (source.origin !== 'xml') return undefined;
  return xml?.list?.inline ? [] : xml?.map?.inline ? {} : undefined;
}

function isList(type: TypePlan | undefined): boolean {
  return type?.kind === 'list' || type?.kind === 'set';
}

/** Applies `required`, the constraints and the property's own transform. */
function refine(slot: Slot, value: unknown, { reading, old }: Reader): unknown {
  if (value === FAULTY) return value;
  if (value === undefined || value === null) {
    if (!slot.required || (value === undefined && old !== undefined)) return value;
    return reading.fault(
      'required',
      value === null ? 'must not be null' : 'is required',
      ...(slot.inline ? [slot.name] : []),
    );
  }
  const faults = reading.issues.count;
  slot.check?.(value, reading);
  if (reading.issues.count > faults) return FAULTY;
  const { definition, shown } = slot.property;
  if (definition.deserialize === undefined) return value;
  try {
    return definition.deserialize(value, reading.settings.context);
  } catch (error) {
    return reading.rejected(error, !shown);
  }
}
