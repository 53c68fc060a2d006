import type { ByteBuffer } from './byte-buffer.js';
import { asString, codeAt } from './characters.js';

const ZEROS = 0x30303030;

/** Writes a finite number as `JSON.stringify` spells it. */
export function putNumber(buffer: ByteBuffer, at: number, value: number): number {
  const view = buffer.room(at, 16);
  return (value | 0) === value && value >= 0 ? putDigits(view, at, value | 0) : putOther(buffer, at, value);
}

function putOther(buffer: ByteBuffer, at: number, value: number): number {
  // Most decimals are amounts. If a count of hundredths gives the value back, no shorter spelling can.
  const size = Math.abs(value);
  const hundredths = (size * 100 + 0.5) | 0;
  if (hundredths / 100 !== size) return putAscii(buffer, at, `${value}`);
  const { view } = buffer;
  const whole = (hundredths / 100) | 0;
  const fraction = twoPairs((hundredths - whole * 100) | 0, 0);
  view.setUint8(at, 0x2d);
  const end = putDigits(view, value < 0 ? at + 1 : at, whole);
  view.setInt32(end, 0x30302e | (fraction << 8), true);
  return fraction === 0 ? end : end + (fraction > 0xff ? 3 : 2);
}

function putAscii(buffer: ByteBuffer, at: number, given: string): number {
  const text = asString(given);
  buffer.room(at, text.length);
  const { bytes } = buffer;
  for (let index = 0; index < text.length; index++) bytes[at + index] = codeAt(text, index);
  return at + text.length;
}

// Each `| 0` below tells the engine that a value is an integer, so that it multiplies where it would divide.

function putDigits(view: DataView, at: number, whole: number): number {
  if (whole < 10_000) return putLeading(view, at, whole);
  const high = (whole / 10_000) | 0;
  const end = high < 10_000 ? putLeading(view, at, high) : putDigits(view, at, high);
  view.setInt32(end, fourDigits((whole - high * 10_000) | 0) | ZEROS, true);
  return end + 4;
}

/** Writes a number below 10,000 without the zeros in front, and with no branch to mispredict. */
function putLeading(view: DataView, at: number, value: number): number {
  const digits = fourDigits(value);
  const marked = digits | 0x1000000;
  const zeros = (31 - Math.clz32(marked & -marked)) >> 3;
  view.setInt32(at, (digits | ZEROS) >> (zeros << 3), true);
  return at + 4 - zeros;
}

function fourDigits(value: number): number {
  const hundreds = Math.imul(value, 5243) >> 19;
  return twoPairs(hundreds, (value - Math.imul(hundreds, 100)) | 0);
}

/** The digits of two numbers below 100, one in each byte and the first in the lowest. Both are divided by ten at once. */
function twoPairs(first: number, second: number): number {
  const pairs = first | (second << 16);
  const tens = (Math.imul(pairs, 103) >> 10) & 0xf000f;
  return tens | ((pairs - Math.imul(tens, 10)) << 8);
}

const DAY = 86_400_000;
const YEAR_10000 = 253_402_300_800_000;

/** Writes a valid date as `toISOString` spells it, by arithmetic, which is many times quicker. */
export function putDate(buffer: ByteBuffer, at: number, date: Date): number {
  const time = date.getTime();
  if (time < 0 || time >= YEAR_10000) return putAscii(buffer, at, date.toISOString());
  const days = (time / DAY) | 0;
  const milliseconds = (time - days * DAY) | 0;
  // Counted from 1 March of year 0, the leap day ends a year, and 400 years always have 146,097 days.
  const sinceMarch = (days + 719_468) | 0;
  const era = (sinceMarch / 146_097) | 0;
  const dayOfEra = (sinceMarch - era * 146_097) | 0;
  const leapDays = ((dayOfEra / 1460) | 0) - ((dayOfEra / 36_524) | 0) + ((dayOfEra / 146_096) | 0);
  const yearOfEra = (((dayOfEra - leapDays) | 0) / 365) | 0;
  const dayOfYear = (dayOfEra - (365 * yearOfEra + (yearOfEra >> 2) - ((yearOfEra / 100) | 0))) & 0x1ff;
  const monthFromMarch = ((5 * dayOfYear + 2) / 153) | 0;
  const year = (era * 400 + yearOfEra + (monthFromMarch < 10 ? 0 : 1)) | 0;
  const seconds = (milliseconds / 1000) | 0;

  const month = monthFromMarch < 10 ? monthFromMarch + 3 : monthFromMarch - 9;
  const day = dayOfYear - (((153 * monthFromMarch + 2) / 5) | 0) + 1;
  const minutes = (seconds / 60) | 0;
  const hours = (minutes / 60) | 0;
  const monthDay = twoPairs(month, day);
  const hourMinute = twoPairs(hours, (minutes - hours * 60) | 0);
  const second = twoPairs((seconds - minutes * 60) | 0, 0);

  // The constants spell `0000`, `-00-`, `00T0`, `0:00`, `:00.` and `000Z`.
  const view = buffer.room(at, 24);
  view.setInt32(at, ZEROS | fourDigits(year), true);
  view.setInt32(at + 4, 0x2d30302d | ((monthDay & 0xffff) << 8), true);
  view.setInt32(at + 8, 0x30543030 | (monthDay >> 16) | (hourMinute << 24), true);
  view.setInt32(at + 12, 0x30303a30 | ((hourMinute >> 8) & 0xff) | (hourMinute & ~0xffff), true);
  view.setInt32(at + 16, 0x2e30303a | (second << 8), true);
  view.setInt32(at + 20, 0x5a303030 | (fourDigits((milliseconds - seconds * 1000) | 0) >> 8), true);
  return at + 24;
}
