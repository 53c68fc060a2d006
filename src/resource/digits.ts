import type { Step } from '../errors/path.js';

/**
 * The digits of numbers that a double cannot hold, such as `0.10000000000000000001` and `1e400`. The document has the
 * nearest double, so that arithmetic works, and the digits wait here by the object or list that holds it.
 */
const kept = /* @__PURE__ */ new WeakMap<object, Digits | (() => Digits | undefined)>();

type Digits = Map<Step, string>;

export function keepDigits(holder: object, step: Step, digits: string): void {
  kept.set(holder, (digitsIn(holder) ?? new Map<Step, string>()).set(step, digits));
}

/**
 * Leaves the digits of a parsed value to be found when they are first asked for.
 * @param parseExactly Gives the same value with its digits kept, or anything else if none are lost.
 */
export function deferDigits(value: unknown, parseExactly: () => unknown): void {
  let twins: object[] | undefined;
  holdersIn(value, []).forEach((holder, index) => {
    kept.set(holder, () => {
      const twin = (twins ??= holdersIn(parseExactly(), []))[index];
      return twin && digitsIn(twin);
    });
  });
}

/** Adds the objects and lists that hold a number, in an order that is the same for equal values. */
function holdersIn(value: unknown, holders: object[]): object[] {
  if (typeof value !== 'object' || value === null) return holders;
  let holdsNumber = false;
  for (const member of Array.isArray(value) ? value : Object.values(value)) {
    if (typeof member === 'number') holdsNumber = true;
    else if (typeof member === 'object') holdersIn(member, holders);
  }
  if (holdsNumber) holders.push(value);
  return holders;
}

function digitsIn(holder: object): Digits | undefined {
  const digits = kept.get(holder);
  return typeof digits === 'function' ? digits() : digits;
}

/** Lets a copy of an object or list keep the digits of the original. */
export function shareDigits<T extends object>(original: object, copy: T): T {
  const digits = kept.get(original);
  if (digits) kept.set(copy, digits);
  return copy;
}

/** How `value`, found at `holder[step]`, was written, unless it is exact as it is or has been changed since. */
export function digitsOf(holder: object, step: Step, value: number): string | undefined {
  const digits = digitsIn(holder)?.get(step);
  return digits !== undefined && Object.is(Number(digits), value) ? digits : undefined;
}
