import { parseTimestamp } from '../../metadata/dates.js';
import type { TypePlan } from '../../plan/plan.js';
import { FAULTY, siteAt, type Reader, type Values } from '../reading.js';
import type { Slot } from '../slots.js';
import type { Body } from '../source.js';
import { copyData, NOT_DATA } from '../values/copy-data.js';
import { readValue } from '../values/read-value.js';
import { assign } from './assign.js';
import { readSlot } from './read-slot.js';

// The hot loop of reading. Most members of a JSON object are right as they are, and need little of `readSlot`. Any other
// member, and any that is wrong, is left to it, so that no rule is here alone.

const UNSETTLED: unique symbol = Symbol('unsettled');

/** Reads properties into a new instance, into `values`, or both. */
export function readSlots(
  slots: readonly Slot[],
  reader: Reader,
  instance: object | undefined,
  values: Values | undefined,
): void {
  const { source, reading } = reader;
  const { body } = source;
  const isPlain =
    !source.traits.attributes &&
    !source.traits.loneItems &&
    reader.selection === undefined &&
    reader.old === undefined &&
    reading.storing === undefined;
  for (let index = 0; index < slots.length; index++) {
    const slot = slots[index] as Slot;
    let value = isPlain && slot.takes !== undefined ? settle(slot, body[slot.name], reader) : UNSETTLED;
    if (value === UNSETTLED) value = readSlot(slot, reader);
    if (value === undefined || value === FAULTY) continue;
    if (instance !== undefined) assign(slot, instance, value, reading);
    if (values !== undefined) values[slot.key] = value;
  }
}

function settle(slot: Slot, raw: unknown, reader: Reader): unknown {
  const { takes } = slot;
  if (typeof raw === 'string') {
    if (takes === 'any' || takes === 'string') return raw;
    return takes === 'datetime' ? (parseTimestamp(raw) ?? UNSETTLED) : typed(slot, raw, reader);
  }
  if (typeof raw === 'number') {
    const fits =
      takes === 'any' || (takes === 'integer' ? Number.isSafeInteger(raw) : takes === 'number' && Number.isFinite(raw));
    return fits ? raw : UNSETTLED;
  }
  if (typeof raw === 'boolean') return takes === 'any' || takes === 'boolean' ? raw : UNSETTLED;
  if (raw === undefined) return absent(slot, reader);
  if (raw === null) return slot.required ? UNSETTLED : raw;
  if (typeof raw !== 'object') return UNSETTLED;
  if (takes !== 'any') return typed(slot, raw, reader);
  const copy = reader.reading.merging ? NOT_DATA : copyData(raw);
  return copy === NOT_DATA ? UNSETTLED : copy;
}

function absent(slot: Slot, reader: Reader): unknown {
  const { source, reading } = reader;
  if (!slot.property.embedded) return slot.required || reading.settings.reference !== undefined ? UNSETTLED : undefined;
  const section = source.body._embedded;
  const embed =
    typeof section === 'object' && section !== null && !Array.isArray(section)
      ? (section as Body)[slot.name]
      : undefined;
  const fits = Array.isArray(embed)
    ? slot.takes === 'list'
    : slot.takes === 'object' && typeof embed === 'object' && embed !== null;
  return fits ? typed(slot, embed, reader) : UNSETTLED;
}

function typed({ name, expected, property, required }: Slot, raw: unknown, { reading, source }: Reader): unknown {
  // A handler may give null.
  if (!property.shown || (required && expected?.kind === 'handler')) return UNSETTLED;
  const faults = reading.issues.count;
  reading.enter(name);
  const value = readValue(expected as TypePlan, raw, siteAt(reading, source, property.scope, undefined));
  reading.leave();
  return reading.issues.count > faults ? FAULTY : value;
}
