import { isPlainObject, type Members } from '../data/members.js';
import type { ValueType } from '../metadata/value-type.js';
import { ownJson, type Model } from './model.js';

/** What a model's own `toJSON` does to every instance, as far as trying it shows. */
export interface JsonHabits {
  readonly removed: ReadonlySet<string>;
  readonly added: readonly string[];
}

/**
 * Schemas, input and plain rows have no instance to ask, so `toJSON` is tried on two made-up ones that differ in every
 * value. An instance that is written is always asked itself.
 */
export function habitsOf(model: Model): JsonHabits {
  const rows = [0, 1].flatMap((variant) => tryJson(model, variant) ?? []);
  const [first] = rows;
  if (!first) return { removed: new Set(), added: [] };
  const lacks = (key: string): boolean =>
    rows.every(({ json }) => !((model.properties.get(key)?.jsonKey ?? key) in json));
  return { removed: new Set(first.filled.filter(lacks)), added: Object.keys(first.json) };
}

function tryJson(model: Model, variant: number): { json: Members; filled: string[] } | undefined {
  const { adapter, properties, target } = model;
  try {
    const object = new (target as unknown as new () => object)();
    const columns = [...properties.values()].filter(({ keyType, aliasOf }) => !keyType && !aliasOf);
    const filled = columns.flatMap(({ key, type, readOnly }) => {
      const present = adapter.get(object, key);
      // An empty subdocument is left out for being empty, which says nothing of one that is not.
      if (isPlainObject(jsonOf(present)) && !isPlainObject(present) && isEmpty(jsonOf(present))) return [];
      const value = isEmpty(present) || typeof present !== 'object' ? sampleOf(type, variant) : present;
      if (adapter.storeOf) Reflect.set(adapter.storeOf(object, key), key, value);
      else if (!readOnly) adapter.set(object, key, value);
      return adapter.get(object, key) === undefined ? [] : key;
    });
    const json = ownJson(model, object);
    return isPlainObject(json) ? { json, filled } : undefined;
  } catch {
    // The constructor or `toJSON` wants real values.
    return undefined;
  }
}

/** Mongoose leaves out an object that holds only empty ones, which would look like the work of `toJSON`. */
function isEmpty(value: unknown): boolean {
  return value === undefined || value === null || (isPlainObject(value) && Object.values(value).every(isEmpty));
}

function jsonOf(value: unknown): unknown {
  return (value as { toJSON?(): unknown } | null | undefined)?.toJSON?.();
}

function sampleOf(type: ValueType | undefined, variant: number): unknown {
  if (type === 'boolean') return variant === 0;
  if (type === 'number' || type === 'integer' || type === 'bigint') return variant;
  if (type === 'datetime') return new Date(variant * 4e12);
  if (typeof type !== 'object') return String(variant).repeat(24);
  return type.kind === 'enum' ? type.values.at(-variant) : type.kind === 'map' ? new Map([['a', 'a']]) : [];
}
