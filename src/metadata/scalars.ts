import { dayOf, parseTimestamp } from './dates.js';
import type { ScalarType } from './value-type.js';

/** What a conversion gives when it cannot be exact. */
export const NO_VALUE: unique symbol = Symbol('no value');

type Converted<T> = T | typeof NO_VALUE;

/** Converts what converts exactly, on the way out and on the way in. A `date` becomes its text. */
export function toScalar(kind: ScalarType, value: unknown): Converted<string | number | bigint | boolean | Date> {
  switch (kind) {
    case 'string':
      return toText(value);
    case 'integer':
      return toInteger(value);
    case 'number':
      return toNumber(value);
    case 'boolean':
      return toBoolean(value);
    case 'bigint':
      return toBigint(value);
    case 'datetime':
      return toDate(value);
    case 'date':
      return toDate(value) === NO_VALUE ? NO_VALUE : dayOf(typeof value === 'string' ? value.trim() : (value as Date));
  }
}

/** The member that equals the value, or else the one that is spelled like it. */
export function toEnum(values: readonly (string | number)[], value: unknown): Converted<string | number> {
  if (typeof value !== 'string' && typeof value !== 'number') return NO_VALUE;
  return values.includes(value) ? value : (values.find((member) => String(member) === String(value)) ?? NO_VALUE);
}

const WANTED: Readonly<Record<string, string>> = {
  integer: 'a whole number',
  bigint: 'a whole number that is known to the last digit',
  number: 'a number in the range of a double',
  boolean: 'true or false',
  datetime: 'a valid ISO 8601 timestamp',
  date: 'a valid ISO 8601 date',
  enum: 'one of its values',
};

/** Says why a value does not fit a type. It never quotes the value, which may be a secret. */
export function mismatch(kind: string, value: unknown): string {
  const textual = typeof value === 'string' || typeof value === 'bigint' || Number.isFinite(value);
  return textual && WANTED[kind] ? `${kindOf(value)} that is not ${WANTED[kind]}` : kindOf(value);
}

/** The kind of a value, in words. */
export function kindOf(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (typeof value === 'number' && !Number.isFinite(value)) return String(value);
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? 'an invalid Date' : 'a Date';
  if (Array.isArray(value)) return 'a list';
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}

function toText(value: unknown): Converted<string> {
  if (typeof value === 'string') return value;
  return Number.isFinite(value) || typeof value === 'bigint' || typeof value === 'boolean' ? String(value) : NO_VALUE;
}

/** An integer that a double cannot hold stays a bigint. */
function toInteger(value: unknown): Converted<number | bigint> {
  if (typeof value === 'number') return Number.isInteger(value) ? value : NO_VALUE;
  const whole = toBigint(value);
  return whole !== NO_VALUE && Number.isSafeInteger(Number(whole)) ? Number(whole) : whole;
}

function toBigint(value: unknown): Converted<bigint> {
  if (typeof value === 'bigint') return value;
  if (typeof value === 'string' && /^[+-]?\d+$/.test(value.trim())) return BigInt(value.trim());
  const number = toNumber(value);
  return number !== NO_VALUE && Number.isSafeInteger(number) ? BigInt(number) : NO_VALUE;
}

function toNumber(value: unknown): Converted<number> {
  if (typeof value === 'number') return Number.isFinite(value) ? value : NO_VALUE;
  if (typeof value !== 'string' && typeof value !== 'bigint') return NO_VALUE;
  const text = String(value).trim();
  const number = Number(text);
  if (!/^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(text) || !Number.isFinite(number)) return NO_VALUE;
  const digits = significant(text);
  // Other languages print a double with 17 digits, where JavaScript prints the fewest that identify it.
  const exact = digits === significant(String(number)) || digits === significant(number.toPrecision(17));
  return exact ? number : NO_VALUE;
}

function significant(text: string): string {
  return /[1-9](?:\d*[1-9])?/.exec(text.replace(/e.*|\./gi, ''))?.[0] ?? '';
}

function toBoolean(value: unknown): Converted<boolean> {
  if (typeof value === 'boolean') return value;
  if (typeof value !== 'string' && typeof value !== 'number') return NO_VALUE;
  const text = String(value).trim().toLowerCase();
  if (text === 'true' || text === '1') return true;
  return text === 'false' || text === '0' ? false : NO_VALUE;
}

function toDate(value: unknown): Converted<Date> {
  if (typeof value === 'string') return parseTimestamp(value.trim()) ?? NO_VALUE;
  return value instanceof Date && !Number.isNaN(value.getTime()) ? value : NO_VALUE;
}
