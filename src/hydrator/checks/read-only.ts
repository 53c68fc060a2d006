import { DefinitionError } from '../../errors/errors.js';
import type { Plan } from '../../plan/plan.js';
import { prototypeOf } from '../fields/sample.js';
import type { Reader, Reading } from '../reading.js';
import type { Slot, Slots } from '../slots.js';
import { contradicted } from '../update/as-written.js';

/** Reports each member that is shown, cannot be set, and has another value in the input. It would be dropped. */
export function reportReadOnly(reader: Reader, { all, ignored }: Slots): void {
  const { plan, source, reading, old, inherited } = reader;
  // An object of another subtype may lack the getters.
  if (old === undefined || (inherited && !Object.prototype.isPrototypeOf.call(prototypeOf(plan), old))) return;
  // Only `construct` can take these, and an object that exists is not made again.
  const constructed = inherited ? [] : all.filter(({ writable }) => !writable).map(({ property }) => property);
  for (const { name } of contradicted(source, old, plan, reader, false, [...ignored, ...constructed])) {
    reading.fault('read_only', 'cannot be changed', name.text);
  }
}

/** Leaves a value of a read-only class as it is. */
export function keepSealed({ property, name }: Slot, reader: Reader): undefined {
  const { plan, source, reading, old } = reader;
  if (!reading.storing?.insists || old === undefined) return;
  if (contradicted(source, old, plan, reader, false, [property]).length > 0)
    reading.fault('read_only', 'cannot be changed', name);
}

/** A nested class may be all read-only, so that a document can be sent back. So may a root that says it is, unless it is a row. */
export function maySetNothing(plan: Plan, { ignored }: Slots, root: boolean, reading: Reading): boolean {
  const { hide, construct, readOnly } = plan.definition;
  if (hide) return false;
  const isMeant = !root || (readOnly === true && !reading.storing);
  return Boolean(plan.discriminator ?? construct) || (isMeant && ignored.length > 0);
}

export function reportUnsettable(plan: Plan, reading: Reading, root: boolean): void {
  // An API has checked its classes, so it is the caller's view that leaves nothing.
  if (root && reading.storing) reading.fault('read_only', 'has no property that this request may set');
  else if (plan.definition.hide) reading.fault('read_only', 'cannot be set');
  else {
    throw new DefinitionError(
      `${plan.name} has no property that input may set. Declare each with @Property or define (and @Show under ` +
        `policy 'all'), or give its fields initial values.`,
    );
  }
}
