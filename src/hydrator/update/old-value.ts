import type { Reader } from '../reading.js';
import { valueOf, type Slot } from '../slots.js';

/** The value that an update is about to replace, if what is read can be compared with it. */
export function oldValue(slot: Slot, { old, reading, inherited }: Reader): unknown {
  const { definition, shown } = slot.property;
  if (old === undefined || definition.deserialize || !shown) return undefined;
  const value = inherited ? inherited.get(slot.key) : valueOf(slot, old, reading.settings.context);
  // A lazy relation is not loaded to be compared.
  return value instanceof Promise ? undefined : value;
}
