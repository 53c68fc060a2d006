import type { Class } from '../metadata/value-type.js';
import { MIKRO_ORM } from './mikro-orm/adapter.js';
import type { ModelAdapter, ModelProperty, Nesting, Row } from './model-adapter.js';
import { MONGOOSE } from './mongoose/adapter.js';
import { SEQUELIZE } from './sequelize/adapter.js';

const BUILT_IN = [MONGOOSE, SEQUELIZE, MIKRO_ORM];

/** A class that an adapter recognises, with what the adapter says of it. */
export interface Model {
  readonly target: Class;
  readonly adapter: ModelAdapter;
  /** By key. */
  readonly properties: ReadonlyMap<string, ModelProperty>;
  /** By their names in the model's own JSON. */
  readonly byJsonKey: ReadonlyMap<string, ModelProperty>;
  readonly id: ModelProperty | undefined;
}

/** @param own The serializer's adapters, which come first. */
export function adapterFor(target: Class, own: readonly ModelAdapter[] = []): ModelAdapter | undefined {
  if (!target.prototype || (target as unknown) === Object) return undefined;
  const recognises = (adapter: ModelAdapter): boolean => adapter.recognises(target);
  return own.find(recognises) ?? BUILT_IN.find(recognises);
}

export function describeModel(target: Class, adapter: ModelAdapter): Model {
  const all = adapter.properties(target);
  return {
    target,
    adapter,
    properties: new Map(all.map((property) => [property.key, property])),
    byJsonKey: new Map(all.map((property) => [property.jsonKey ?? property.key, property])),
    id: all.find(({ id }) => id),
  };
}

export function isLoaded({ adapter }: Model, object: object, key: string): boolean {
  return adapter.isLoaded?.(object, key) ?? true;
}

/** What the model itself shows of one instance. For an adapter that does not say, that is each of its properties. */
export function ownJson(model: Model, object: object, place?: Nesting): unknown {
  const { adapter, properties } = model;
  if (adapter.json) return adapter.json(object, place);
  const { toJSON } = object as { toJSON?: unknown };
  const shown: unknown = typeof toJSON === 'function' ? toJSON.call(object) : undefined;
  const row: Row = {};
  for (const { key, keyType } of properties.values()) {
    if (typeof shown === 'object' && shown !== null && !(key in shown)) continue;
    row[key] = keyType && !isLoaded(model, object, key) ? adapter.keyOf?.(object, key) : adapter.get(object, key);
  }
  return row;
}
