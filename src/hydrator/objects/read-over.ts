import type { Plan } from '../../plan/plan.js';
import { FAULTY, type Site } from '../reading.js';
import { isImmutable } from '../slots.js';
import type { Source } from '../source.js';
import { planOfObject } from '../subtypes.js';
import { inheritedFrom } from '../update/inherit.js';
import { sameValue } from '../update/same-value.js';
import { planIn } from './plan-in.js';
import { createObject, makeObject, updateObject } from './read-object.js';

/**
 * Reads an object where there is one already. That one is updated, succeeded by a new one that inherits from it, or
 * simply replaced, and it stays if the input says the same.
 *
 * @param continues The input describes the old object, and not another in its place.
 * @param resets What the input leaves out of the old object goes back to its default.
 */
export function readOver(
  old: object,
  declared: Plan,
  source: Source,
  site: Site,
  continues: boolean,
  resets: boolean,
): unknown {
  const { reading, selection } = site;
  const own = planOfObject(declared, old);
  // With no discriminator the input cannot name a subclass, and a stored row must not lose what that class adds.
  const stays = continues || (reading.storing !== undefined && declared.discriminator === undefined);
  const plan = planIn(declared, source, reading, stays ? own : undefined);
  if (plan === FAULTY) return plan;
  if (continues && plan === own && !site.detached && !isImmutable(plan, old)) {
    return updateObject({ plan, source, reading, selection, old, inherited: undefined, resets });
  }
  let made: unknown;
  if (continues || reading.storing) {
    // A hook may put a value back to its default on purpose, such as a flag that says an address was verified.
    const part = !continues && plan.hooks.postDeserialize.length > 0 ? 'shown' : 'all';
    const inherited = inheritedFrom(old, own, plan, reading, selection, part);
    made = makeObject({ plan, source, reading, selection, old, inherited, resets: resets || !continues });
  } else made = createObject(plan, source, reading, selection);
  return plan === own && sameValue(made, old, site.scope, reading) ? old : made;
}
