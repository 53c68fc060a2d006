import { claimsOf, unclaimed } from '../document/claims.js';
import type { Reader } from '../reading.js';
import { withProperties, type Slots } from '../slots.js';

/** Each slot is tried on every later object of its class, so their number must not grow with the input. */
const MOST_UNDECLARED = 256;

/** Adds slots for the members that a model of class-transformer takes without declaring them, or refuses those. */
export function withUndeclared({ plan, source, reading, selection, old }: Reader, slots: Slots): Slots {
  const { unknown } = reading.settings;
  if (Object.keys(source.body).every((key) => slots.all.some(({ name }) => name === key))) return slots;
  const claims = claimsOf(plan, source, reading, selection, old);
  const strays = claims.rest ? [] : unclaimed(claims, source).filter((key) => selection?.state(key) !== false);
  let room = MOST_UNDECLARED - slots.all.filter(({ found }) => found).length;
  const admitted = strays.flatMap((name) => {
    const answer = room < 0 ? undefined : slots.admits?.(name);
    if (answer === 'refuse' && unknown === undefined) {
      const advice = "If it is a field, give it a decorator or call useClassTransformer({ undeclared: 'copy' })";
      reading.fault('unknown_property', `is not a known property. ${advice}`, name);
    }
    if (typeof answer !== 'object') return [];
    if (--room >= 0) return answer;
    reading.fault(
      'unknown_property',
      `is past the limit of ${MOST_UNDECLARED} undeclared properties for a class`,
      name,
    );
    return [];
  });
  return admitted.length === 0 ? slots : reading.widen(plan, withProperties(plan, slots, admitted));
}
