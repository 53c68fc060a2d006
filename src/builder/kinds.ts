export type Sequence = Iterable<unknown> | AsyncIterable<unknown>;

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof value === 'object' && typeof (value as PromiseLike<unknown> | null)?.then === 'function';
}

export function isIterable(value: object): value is Iterable<unknown> {
  return typeof (value as Iterable<unknown>)[Symbol.iterator] === 'function';
}

export function isAsyncIterable(value: object): value is AsyncIterable<unknown> {
  return typeof (value as AsyncIterable<unknown>)[Symbol.asyncIterator] === 'function';
}

/** Also true of a Map from another realm, as a test runner's sandbox is. */
export function isMap(value: object): value is Map<unknown, unknown> {
  return (value as Map<unknown, unknown>)[Symbol.toStringTag] === 'Map' || value instanceof Map;
}

export function hasToJson(value: object): value is { toJSON(): unknown } {
  return typeof (value as { toJSON?: unknown }).toJSON === 'function';
}

export function isBoxed(value: object): boolean {
  return value instanceof String || value instanceof Number || value instanceof Boolean || value instanceof BigInt;
}

/** An array, Set, ORM collection or cursor. */
export function isSequence(value: object): value is Sequence {
  if (Array.isArray(value)) return true;
  return (isIterable(value) || isAsyncIterable(value)) && !isMap(value) && !isBoxed(value);
}
