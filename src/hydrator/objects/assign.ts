import { DefinitionError } from '../../errors/errors.js';
import type { Reading } from '../reading.js';
import type { Slot } from '../slots.js';

/** Sets one property. What its setter throws is a fault of the input. */
export function assign(slot: Slot, object: object, value: unknown, reading: Reading): void {
  const { set, shown } = slot.property;
  try {
    if (set === undefined) (object as Record<string, unknown>)[slot.key] = value;
    else set(object, value, reading.settings.context);
  } catch (error) {
    if (!slot.guarded) {
      const reason = "cannot be set on this object. Declare it read-only, or declare 'construct' for its class";
      throw new DefinitionError(`'${slot.key}' ${reason}.`, { cause: error, path: reading.path });
    }
    reading.rejected(error, !shown, slot.name);
  }
}
