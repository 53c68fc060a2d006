import type { Constructor, ValueClass } from './value-class.js';

/** `Array`, `Set`, `Map` and their subclasses, declared with no type for what they hold. */
export function containerClass(type: Constructor): ValueClass | undefined {
  const tag = type.prototype[Symbol.toStringTag];
  if (tag === 'Map' || type.prototype instanceof Map) return mapClass(type);
  const isArray = Array.isArray(type.prototype) || type.prototype instanceof Array;
  if (tag !== 'Set' && !(type.prototype instanceof Set) && !isArray) return undefined;
  return {
    holds: (value) => Symbol.iterator in value,
    write: (value: Iterable<unknown>) => [...value],
    read: (raw) => {
      const made = new type() as Set<unknown> & unknown[];
      for (const item of raw === '' ? [] : Array.isArray(raw) ? raw : [raw]) {
        if (isArray) made.push(item);
        else made.add(item);
      }
      return made;
    },
  };
}

function mapClass(type: Constructor): ValueClass {
  return {
    holds: (value) => !Array.isArray(value),
    write: (value: Map<unknown, unknown>) => new Map(Symbol.iterator in value ? value : Object.entries(value)),
    read: (raw) => {
      if (raw !== '' && (typeof raw !== 'object' || Array.isArray(raw))) throw new RangeError('It must be an object');
      const made = new type() as Map<string, unknown>;
      for (const [key, value] of Object.entries(raw as object)) made.set(key, value);
      return made;
    },
  };
}
