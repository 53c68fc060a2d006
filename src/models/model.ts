import type { Members } from '../data/members.js';
import type { Class } from '../metadata/value-type.js';
import { MIKRO_ORM } from './mikro-orm/adapter.js';
import type { ModelAdapter, ModelProperty, Nesting } from './model-adapter.js';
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

/** The models whose `toJSON` is running, and the classes whose `toJSON` has turned out to call a serializer. */
const running = new WeakSet<object>();
const delegating = new WeakSet<Class>();

/** What the model itself shows of one instance. */
export function ownJson(model: Model, object: object, place?: Nesting): unknown {
  if (running.has(object)) delegating.add(model.target);
  if (delegating.has(model.target)) return stockJson(model, object);
  running.add(object);
  try {
    const json = model.adapter.json ? model.adapter.json(object, place) : fromProperties(model, object, true);
    return delegating.has(model.target) ? stockJson(model, object) : json;
  } finally {
    running.delete(object);
  }
}

/** A `toJSON` that hands the model to a serializer has nothing of its own to say, and would be called without end. */
function stockJson(model: Model, object: object): unknown {
  const { adapter } = model;
  const json = adapter.stockJson?.(object);
  return json ? adapter.json?.(object, { json, isStock: true }) : fromProperties(model, object, false);
}

/** For an adapter that gives no JSON: each property, but for those that the model's `toJSON` leaves out. */
function fromProperties(model: Model, object: object, asksJson: boolean): Members {
  const { adapter, properties } = model;
  const { toJSON } = object as { toJSON?: unknown };
  const shown: unknown = asksJson && typeof toJSON === 'function' ? toJSON.call(object) : undefined;
  const row: Members = {};
  for (const { key, keyType } of properties.values()) {
    if (typeof shown === 'object' && shown !== null && !(key in shown)) continue;
    row[key] = keyType && !isLoaded(model, object, key) ? adapter.keyOf?.(object, key) : adapter.get(object, key);
  }
  return row;
}
