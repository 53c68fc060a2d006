import { sameValue } from '../store/copy.js';

// Every test runner fails a test that throws, so the suite needs none of their assertions.

/** Throws unless two values hold the same data. */
export function assertSame(actual: unknown, expected: unknown): void {
  if (sameValue(actual, expected)) return;
  throw Object.assign(new Error(`Expected ${shown(expected)}, but got ${shown(actual)}.`), { actual, expected });
}

/** Throws unless an object has these values, among others. */
export function assertHas(actual: object | null | undefined, expected: Readonly<Record<string, unknown>>): void {
  const keys = Object.keys(expected);
  assertSame(actual && Object.fromEntries(keys.map((key) => [key, Reflect.get(actual, key)])), expected);
}

/** Throws unless an operation fails with a store's error of this class and code, and gives that error. */
export async function assertFails(operation: Promise<unknown>, name: string, code: string): Promise<Error> {
  const outcome = await operation.then(
    () => new Error('The operation succeeded.'),
    (error: Error) => error,
  );
  if (outcome.name === name && Reflect.get(outcome, 'code') === code) return outcome;
  throw new Error(`Expected a ${name} with the code '${code}', but got: ${String(outcome)}`, { cause: outcome });
}

export function shown(value: unknown): string {
  return JSON.stringify(value, (_, member) => (typeof member === 'bigint' ? `${member}n` : member)) ?? 'undefined';
}
