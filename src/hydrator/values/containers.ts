import { isPlainObject } from '../../data/members.js';
import { asItems, asMap } from '../document/xml-values.js';
import { holdingOf, type Holding } from '../fields/holding.js';
import type { Site } from '../reading.js';

/** Settles what untyped XML leaves open: one element may be a list of one, and an empty one an object. */
export function unfold(raw: unknown, holds: Holding | undefined, { source, scope }: Site): unknown {
  if (raw === null || Array.isArray(raw)) return raw;
  if (holds === 'list' || holds === 'set') return asItems(raw, source, scope) ?? raw;
  return typeof raw === 'string' && (holds === 'map' || holds === 'record') ? asMap(raw, source) : raw;
}

/**
 * Puts what was read in the kind of container that its field holds.
 * @param typed It was read by a declared type, which only a map's gives way to a plain object.
 */
export function asHeld(value: unknown, holds: Holding | undefined, typed: boolean): unknown {
  if (holds === 'record' && value instanceof Map) {
    // A key that is an object would lose its meaning as text.
    return [...value.keys()].every((key) => typeof key !== 'object') ? Object.fromEntries(value) : value;
  }
  if (typed) return value;
  if (holds === 'set' && Array.isArray(value)) return new Set(value);
  return holds === 'map' && isPlainObject(value) ? new Map(Object.entries(value)) : value;
}

/** Moves the content of an array, `Set` or `Map` into a new container of a subclass, through that class's methods. */
export function refill(value: unknown, make: () => object, { reading, discreet }: Site): unknown {
  const container = make();
  if (holdingOf(container) !== holdingOf(value)) return value;
  try {
    if (Array.isArray(container)) {
      container.length = 0;
      for (const item of value as unknown[]) container.push(item);
    } else if (value instanceof Map) {
      (container as typeof value).clear();
      for (const [key, item] of value) (container as typeof value).set(key, item);
    } else {
      (container as Set<unknown>).clear();
      for (const item of value as Set<unknown>) (container as Set<unknown>).add(item);
    }
    return container;
  } catch (error) {
    return reading.rejected(error, discreet);
  }
}
