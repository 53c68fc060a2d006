import { isThenable } from '../kinds.js';

/** A promise only when one of the values it rests on was a promise. */
export type Eventually<T> = T | Promise<T>;

/** Goes on with values at once, or when the promises among them are kept. */
export function whenAll<T, R>(
  values: readonly (T | PromiseLike<T>)[],
  next: (values: T[]) => Eventually<R>,
): Eventually<R> {
  return values.some(isThenable) ? Promise.all(values).then((all) => next(all as T[])) : next(values as T[]);
}
