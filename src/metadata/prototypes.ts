import type { Class, Target } from './value-type.js';

/** A class and its ancestors, the eldest first. */
export function lineage(target: Target): Target[] {
  if (typeof target !== 'function') return [target];
  // By prototypes, since a generated subclass does not always chain its constructor.
  const parent = classOf(target.prototype ? (Object.getPrototypeOf(target.prototype) as object | null) : null);
  return parent && parent !== Object && parent !== target ? [...lineage(parent), target] : [target];
}

/** The class whose instances have this prototype. */
export function classOf(prototype: object | null): Class | undefined {
  const constructor: unknown = prototype?.constructor;
  return typeof constructor === 'function' ? (constructor as Class) : undefined;
}

/** What the class, short of `Object`, has on its prototype under this name. */
export function describe(target: Target, key: string): PropertyDescriptor | undefined {
  let prototype = typeof target === 'function' ? (target.prototype as object | null) : null;
  for (; prototype && prototype !== Object.prototype; prototype = Object.getPrototypeOf(prototype) as object | null) {
    const descriptor = Object.getOwnPropertyDescriptor(prototype, key);
    if (descriptor && key !== 'constructor') return descriptor;
  }
  return undefined;
}
