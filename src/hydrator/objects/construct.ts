import { DefinitionError } from '../../errors/errors.js';
import { instantiate } from '../fields/sample.js';
import type { Reader, Values } from '../reading.js';
import { inherit } from '../update/inherit.js';
import { assign } from './assign.js';

/** Makes an instance from values that are all good, and those it inherits. Undefined if `construct` rejects them. */
export function build({ plan, reading, inherited = new Map() }: Reader, given: Values): object | undefined {
  const { context } = reading.settings;
  const { construct } = plan.definition;
  const { all } = reading.slots(plan);
  const unseen = new Map(inherited);
  const values: Values = { ...Object.fromEntries(inherited), ...given };
  for (const { key, property } of all) {
    const isGiven = Object.hasOwn(given, key);
    if (property.shown || isGiven) unseen.delete(key);
    // What is kept of a write-only value, such as a hash, is no input.
    else delete values[key];
  }
  // What `construct` looks at is its business: setting it again would undo what the constructor made of it.
  const taken = new Set<string | symbol>();
  const watched = new Proxy(values, { get: (target, key) => (taken.add(key), Reflect.get(target, key)) });
  let instance: unknown;
  try {
    instance = construct ? construct(watched, context) : instantiate(plan);
  } catch (error) {
    reading.rejected(
      error,
      all.some(({ property, key }) => !property.shown && key in given) ||
        [...unseen.keys()].some((key) => taken.has(key)),
    );
    return undefined;
  }
  if (typeof instance !== 'object' || instance === null) {
    throw new DefinitionError(`'construct' of ${plan.name} must give an object.`, { path: reading.path });
  }
  const made = instance === watched ? values : instance;
  inherit(made, plan, unseen, reading, construct !== undefined);
  for (const slot of all) {
    const open = slot.writable && (slot.guarded || !Object.isFrozen(made));
    if (open && Object.hasOwn(values, slot.key) && !taken.has(slot.key)) assign(slot, made, values[slot.key], reading);
  }
  return made;
}
