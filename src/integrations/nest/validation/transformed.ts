import { isPlainObject } from '../../../data/members.js';
import { blankOf, isRuled, isUnchanged, type Ruled } from './ruled.js';

// With no `useClassTransformer()`, reading knows neither `@Type` nor `@Transform`, and `@ValidateNested` would find
// plain objects that have no rules. So the pipe's class-transformer is shown what the body set, and its result is kept.

/** What a body set on an instance, as plain data. A value of a class with no rules is left out: a copy could break it. */
export function dataOf(object: Ruled): Record<string, unknown> {
  const blank = blankOf(object);
  const keys = Object.keys(object).filter((key) => !isUnchanged(object, blank, key) && isData(object[key]));
  return Object.fromEntries(keys.map((key) => [key, plain(object[key])]));
}

/** Puts into an instance what class-transformer has made of its data. The instances that it holds stay the same ones. */
export function adopt(object: Ruled, data: Record<string, unknown>, copy: Ruled): void {
  for (const key of Object.keys(data)) object[key] = merged(object[key], data[key], copy[key]);
  // An exposed `@Transform` may supply what the body lacks.
  for (const [key, value] of Object.entries(copy))
    if (object[key] === undefined && value !== undefined) object[key] = value;
}

function isData(value: unknown): boolean {
  if (Array.isArray(value) || value instanceof Set) return [...value].every(isData);
  if (value instanceof Map) return [...value].every(([key, item]) => typeof key === 'string' && isData(item));
  if (isPlainObject(value)) return Object.values(value).every(isData);
  return typeof value !== 'object' || value === null || value instanceof Date || isRuled(value);
}

function plain(value: unknown): unknown {
  if (Array.isArray(value) || value instanceof Set) return [...value].map(plain);
  if (value instanceof Map) return Object.fromEntries([...value].map(([key, item]) => [key, plain(item)]));
  return isRuled(value) ? dataOf(value) : value;
}

function merged(own: unknown, data: unknown, copy: unknown): unknown {
  if (own instanceof Set && (Array.isArray(copy) || copy instanceof Set)) {
    const items = merged([...own], data, [...copy]) as unknown[];
    own.clear();
    return items.reduce((set: Set<unknown>, item) => set.add(item), own);
  }
  if (own instanceof Map && isPlainObject(data) && (copy instanceof Map || isPlainObject(copy))) {
    const entries: [string, unknown][] = copy instanceof Map ? [...copy] : Object.entries(copy);
    const before = new Map(own);
    own.clear();
    return entries.reduce((map, [key, item]) => map.set(key, merged(before.get(key), data[key], item)), own);
  }
  if (Array.isArray(own) && Array.isArray(data) && Array.isArray(copy) && own.length === copy.length) {
    return own.map((item, index) => merged(item, data[index], copy[index]));
  }
  if (!isRuled(own) || !isPlainObject(data) || typeof copy !== 'object' || copy === null) return copy;
  // `@Type` may name a subclass, which has more rules.
  if (!isPlainObject(copy) && copy.constructor !== own.constructor) return copy;
  adopt(own, data, copy as Ruled);
  return own;
}
