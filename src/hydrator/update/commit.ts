import { assign } from '../objects/assign.js';
import type { Reading } from '../reading.js';
import { remember } from '../resource-of.js';
import type { Slot } from '../slots.js';

/** Applies all changes of an update, or none if a setter or hook throws. */
export function commit(reading: Reading): void {
  const { objects, writes } = reading.update;
  if (objects.size === 0) return;
  const { context } = reading.settings;
  const snapshots = [...objects.keys()].map((object) => [object, Object.getOwnPropertyDescriptors(object)] as const);
  try {
    for (const { object, slot, value, steps } of writes) {
      reading.revisit(steps);
      assign(slot, object, value, reading);
    }
    reading.throwIfFaulty();
    for (const [object, { plan, source }] of objects) {
      remember(object, source);
      for (const hook of plan.hooks.postDeserialize) hook(object, context);
    }
  } catch (error) {
    // Private fields can be put back only through their setters.
    for (const { object, slot, previous } of writes.toReversed()) {
      if (slot.guarded && slot.property.shown) undo(slot, object, previous, context);
    }
    for (const [object, descriptors] of snapshots) restore(object, descriptors);
    throw error;
  }
}

function undo({ property, key }: Slot, object: object, previous: unknown, context: unknown): void {
  try {
    if (property.set) property.set(object, previous, context);
    else Reflect.set(object, key, previous);
  } catch {
    // The setter refuses its old value too. The first error is the one to report.
  }
}

function restore(object: object, descriptors: PropertyDescriptorMap): void {
  for (const key of Reflect.ownKeys(object)) if (!Object.hasOwn(descriptors, key)) Reflect.deleteProperty(object, key);
  Object.defineProperties(object, descriptors);
}
