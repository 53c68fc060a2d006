import { lineage } from '../../metadata/prototypes.js';
import type { Plan } from '../../plan/plan.js';
import { isReserved } from '../../plan/property-plan.js';
import type { Selection } from '../../plan/selection.js';
import { choose } from '../document/members.js';
import { descriptorOf, fieldsOf, sampleOf } from '../fields/sample.js';
import type { Reading } from '../reading.js';
import { discriminatorsOf } from '../subtypes.js';
import { sameValue } from './same-value.js';

// A new object that takes the place of an old one would have defaults for all that the input does not mention.

/**
 * The values that a new object takes over from an old one, by property.
 * @param own The old object's plan. Where the new one is of another subtype, only what the two share is taken.
 * @param part `unseen` is what the caller cannot see or set, and `shown` is the rest.
 */
export function inheritedFrom(
  old: object,
  own: Plan,
  plan: Plan,
  reading: Reading,
  selection: Selection | undefined,
  part: 'all' | 'shown' | 'unseen',
): Map<string, unknown> {
  const { context } = reading.settings;
  const slots = new Set(reading.slots(own).all.map(({ key }) => key));
  const isShared = own === plan ? () => true : sharedBy(own, plan);
  const values = new Map<string, unknown>();
  // A model's own fields are its library's internals.
  const fields = own.model ? [] : Object.keys(old);
  for (const key of new Set([...fields, ...Object.keys(own.definition.properties ?? {}), ...slots])) {
    if (isReserved(key) || key === '__proto__' || !isShared(key)) continue;
    const property = own.property(key);
    const { shown, when, get, set } = property;
    const isSlot = shown && slots.has(key);
    const isOpen = isSlot && choose(property, selection) !== false && when?.(old, context) !== false;
    if (part !== 'all' && isOpen !== (part === 'shown')) continue;
    const field = descriptorOf(old, key);
    const isStored = Object.hasOwn(old, key) || Boolean((get ?? field?.get) && (set ?? field?.set));
    if (!isSlot && !isStored) continue;
    const value: unknown = get && (isSlot || !Object.hasOwn(old, key)) ? get(old, context) : Reflect.get(old, key);
    if (value !== undefined) values.set(key, value);
  }
  return values;
}

/**
 * Puts inherited values into a new object, past any setter where it has the field itself.
 * @param afterwards The application's code has run on the object, so a value that is no longer the default stays.
 */
export function inherit(
  made: object,
  plan: Plan,
  values: ReadonlyMap<string, unknown>,
  reading: Reading,
  afterwards: boolean,
): void {
  if (values.size === 0 || Object.isFrozen(made)) return;
  const { context } = reading.settings;
  const fresh = afterwards ? sampleOf(plan) : undefined;
  for (const [key, value] of values) {
    const { set } = plan.property(key);
    if (set && !Object.hasOwn(made, key)) set(made, value, context);
    else if (
      !fresh ||
      !Object.hasOwn(made, key) ||
      sameValue(Reflect.get(made, key), Reflect.get(fresh, key), plan.scope, reading)
    ) {
      Reflect.set(made, key, value);
    }
  }
}

/** Tells the properties of the class that both subtypes extend. What one hides does not pass to one that shows it. */
function sharedBy(own: Plan, plan: Plan): (key: string) => boolean {
  const ancestors = lineage(plan.target);
  const base = lineage(own.target).findLast((one) => ancestors.includes(one));
  // Shapes extend nothing, so they share what both declare.
  const holders = (base ? [plan.scope.plan(base)] : [own, plan]).map((one) => ({
    ...fieldsOf(one),
    ...one.definition.properties,
  }));
  const discriminators = [own, plan].flatMap(discriminatorsOf);
  return (key) => {
    const [before, after] = [own.property(key), plan.property(key)];
    const isUncovered = after.shown && (!before.shown || (before.when !== undefined && after.when === undefined));
    return (
      holders.every((fields) => Object.hasOwn(fields, key)) && !isUncovered && !discriminators.includes(after.name.text)
    );
  };
}
