import type { Step } from '../errors/path.js';

/**
 * The digits of numbers that a double cannot hold, such as `0.10000000000000000001` and `1e400`. The document has the
 * nearest double, so that arithmetic works, and the digits wait here by the object or list that holds it.
 */
const kept = /* @__PURE__ */ new WeakMap<object, Map<Step, string>>();

export function keepDigits(holder: object, step: Step, digits: string): void {
  kept.set(holder, (kept.get(holder) ?? new Map<Step, string>()).set(step, digits));
}

/** Lets a copy of an object or list keep the digits of the original. */
export function shareDigits<T extends object>(original: object, copy: T): T {
  const digits = kept.get(original);
  if (digits) kept.set(copy, digits);
  return copy;
}

/** How `value`, found at `holder[step]`, was written, unless it is exact as it is or has been changed since. */
export function digitsOf(holder: object, step: Step, value: number): string | undefined {
  const digits = kept.get(holder)?.get(step);
  return digits !== undefined && Object.is(Number(digits), value) ? digits : undefined;
}

/** Finding lost digits costs up to three times as much as parsing, and `deserialize` has no use for them. */
const unsettled = /* @__PURE__ */ new WeakMap<object, () => unknown>();

/**
 * Leaves the digits of a parsed document to be found by `settleDigits`.
 * @param parseExactly Gives the same document with its digits kept, or undefined if none are lost.
 */
export function deferDigits(root: object, parseExactly: () => unknown): void {
  unsettled.set(root, parseExactly);
}

/** To be called with the root of a document before it, or any part of it, is written or copied. */
export function settleDigits(root: object): void {
  const parseExactly = unsettled.get(root);
  if (parseExactly === undefined) return;
  unsettled.delete(root);
  shareAllDigits(parseExactly(), root);
}

function shareAllDigits(original: unknown, copy: unknown): void {
  if (typeof original !== 'object' || original === null || typeof copy !== 'object' || copy === null) return;
  shareDigits(original, copy);
  for (const [key, member] of Object.entries(original)) {
    if (Object.hasOwn(copy, key)) shareAllDigits(member, Reflect.get(copy, key));
  }
}
