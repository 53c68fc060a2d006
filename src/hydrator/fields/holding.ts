import { isPlainObject } from '../../data/members.js';
import { DefinitionError } from '../../errors/errors.js';

// A document has only lists, objects and text. What a field holds says which of its kinds the application expects.

export type Holding = 'list' | 'set' | 'map' | 'record' | 'date';

/** @param value What a field holds, or the prototype of a container. */
export function holdingOf(value: unknown): Holding | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  if (Array.isArray(value) || value instanceof Array) return 'list';
  const tag: unknown = Reflect.get(value, Symbol.toStringTag);
  if (tag === 'Set' || value instanceof Set) return 'set';
  if (tag === 'Map' || value instanceof Map) return 'map';
  return isPlainObject(value) ? 'record' : value instanceof Date ? 'date' : undefined;
}

/**
 * Makes containers like one of a subclass of `Array`, `Set` or `Map`. Undefined for any other value.
 * @param initial Gives the field's value in a new instance, which has the arguments that the class was given there.
 */
export function makerOf(value: unknown, initial?: () => unknown): (() => object) | undefined {
  const holds = holdingOf(value);
  if (holds !== 'list' && holds !== 'set' && holds !== 'map') return undefined;
  const type = (value as object).constructor as new () => object;
  // The built-in classes, of any realm, extend nothing but Object.
  if (Object.getPrototypeOf(Object.getPrototypeOf(type.prototype)) === null) return undefined;
  const another = initial?.();
  // One that all instances share must not be filled.
  if (initial && another !== value && another instanceof type) return initial as () => object;
  return () => {
    try {
      return new type();
    } catch (cause) {
      const advice = "Give the field an initial value of its own, or a 'deserialize' transform";
      throw new DefinitionError(`${type.name} cannot be made without arguments. ${advice}.`, { cause });
    }
  };
}
