import { isRecord } from '../../data/members.js';
import type { Callback } from '../../metadata/callback.js';
import { anything, callback, each, keys, must, texts } from '../../metadata/rules.js';
import type { Target } from '../../metadata/value-type.js';
import type { Id, Query, Values } from '../store.js';

/** What an object manager does differently for one class and its subclasses. */
export interface ManagedClass<T = unknown> {
  readonly type: Target<T>;
  /** The relations whose rows are removed with the object. */
  readonly cascadeRemove?: readonly string[];
  /** Puts stored values into the object, in place of assigning each. The id and relations are set for you. */
  readonly hydrate?: Callback<[object: T, values: Values], unknown>;
  /** The reverse: the values to store, in place of the object's own properties. */
  readonly extract?: Callback<[object: T], Values>;
}

/** Options of an `ObjectManager`. */
export interface ObjectManagerOptions {
  readonly classes?: readonly ManagedClass[];
}

/** An id, or the parts of a composite id: in their order, or by property. */
export type IdOrParts = Id | readonly (Id | Date)[] | Readonly<Record<string, Id | Date>>;

/** Options of `findBy` and `findAll`. */
export type FindOptions = Pick<Query, 'sort' | 'limit' | 'offset' | 'load'>;

const type = must('a class or a shape', (value) => typeof value === 'function' || isRecord(value));
const sort = each(keys({ property: anything, descending: anything }, ['property']));

export const managerOptions = keys({
  classes: each(keys({ type, cascadeRemove: texts, hydrate: callback, extract: callback }, ['type'])),
});
export const readOptions = keys({ load: anything });
// The store checks the values.
export const findOptions = keys({ sort, limit: anything, offset: anything, load: anything });
