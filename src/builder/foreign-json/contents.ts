import type { Members } from '../../data/members.js';
import { unwrapped } from '../../models/mikro-orm/adapter.js';
import type { Model } from '../../models/model.js';
import type { Plan, Scope } from '../../plan/plan.js';
import { isSingleValue } from '../../plan/value-types.js';

/** An object that can hold others. */
export function isCompound(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !ArrayBuffer.isView(value) && !isSingleValue(value);
}

export function planOf(object: object, scope: Scope): Plan | undefined {
  return scope.planFor((Object.getPrototypeOf(object) as object | null) ?? Object.prototype);
}

export function modelOf(object: object, scope: Scope): Model | undefined {
  return scope.modelOf((Object.getPrototypeOf(object) as object | null) ?? Object.prototype);
}

/** What an object holds, by key or position. No getter of its class is called, so nothing is loaded. */
export function contentsOf(object: object, scope: Scope): (readonly [unknown, unknown])[] {
  if (Array.isArray(object)) return [...object.entries()];
  const model = modelOf(object, scope);
  if (model) return columnsOf(object, model);
  const inner = unwrapped(object);
  if (inner !== undefined) return [[0, inner]];
  const items = object instanceof Map ? [...object] : object instanceof Set ? [...[...object].entries()] : [];
  const fields = Reflect.ownKeys(object).flatMap((key) => {
    const { value, enumerable, get } = Object.getOwnPropertyDescriptor(object, key) ?? {};
    return [[key, get && enumerable ? attempt(() => Reflect.get(object, key)) : value] as const];
  });
  return [...items, ...fields];
}

function columnsOf(object: object, { adapter, properties }: Model): [string, unknown][] {
  const store: Members = adapter.storeOf?.(object, '') ?? {};
  const columns = [...properties.values()].filter(
    ({ aliasOf, readOnly, key }) => !aliasOf && (!readOnly || key in store),
  );
  const keys = new Set([...columns.map(({ key }) => key), ...Object.keys(store)]);
  const values = [...keys].map((key): [string, unknown] => [key, attempt(() => adapter.get(object, key))]);
  return [...values, ...Object.entries(adapter.extrasOf?.(object) ?? {})];
}

/** A getter that nothing asked for may not be ready to be read. */
export function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
