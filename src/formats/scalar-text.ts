import type { ByteBuffer } from './byte-buffer.js';
import { asString, codeAt } from './characters.js';

const ZERO = 0x30;

/** Writes a finite number as `JSON.stringify` spells it. */
export function putNumber(buffer: ByteBuffer, at: number, value: number): number {
  buffer.room(at, 16);
  return (value | 0) === value && value >= 0 ? putDigits(buffer.bytes, at, value | 0) : putOther(buffer, at, value);
}

function putOther(buffer: ByteBuffer, at: number, value: number): number {
  // Most decimals are amounts. If a count of hundredths gives the value back, no shorter spelling can.
  const size = Math.abs(value);
  const hundredths = (size * 100 + 0.5) | 0;
  if (hundredths / 100 !== size) return putAscii(buffer, at, `${value}`);
  const { bytes } = buffer;
  const whole = (hundredths / 100) | 0;
  const fraction = (hundredths - whole * 100) | 0;
  bytes[at] = 0x2d;
  const end = putDigits(bytes, value < 0 ? at + 1 : at, whole);
  if (fraction === 0) return end;
  bytes[end] = 0x2e;
  writePair(bytes, end + 1, fraction);
  return end + (fraction % 10 === 0 ? 2 : 3);
}

function putAscii(buffer: ByteBuffer, at: number, given: string): number {
  const text = asString(given);
  buffer.room(at, text.length);
  const { bytes } = buffer;
  for (let index = 0; index < text.length; index++) bytes[at + index] = codeAt(text, index);
  return at + text.length;
}

// Each `| 0` below tells the engine that a value is an integer, so that it multiplies where it would divide.

function putDigits(bytes: Uint8Array, at: number, whole: number): number {
  let rest = whole | 0;
  const end = at + digitCount(rest);
  let next = end;
  while (rest > 99) {
    const hundreds = (rest / 100) | 0;
    writePair(bytes, (next -= 2), rest - hundreds * 100);
    rest = hundreds;
  }
  if (rest > 9) writePair(bytes, at, rest);
  else bytes[at] = ZERO + rest;
  return end;
}

function digitCount(value: number): number {
  if (value < 100) return value < 10 ? 1 : 2;
  if (value < 10_000) return value < 1000 ? 3 : 4;
  if (value < 1_000_000) return value < 100_000 ? 5 : 6;
  if (value < 100_000_000) return value < 10_000_000 ? 7 : 8;
  return value < 1_000_000_000 ? 9 : 10;
}

function writePair(bytes: Uint8Array, at: number, pair: number): void {
  const value = pair | 0;
  const tens = (value / 10) | 0;
  bytes[at] = ZERO + tens;
  bytes[at + 1] = ZERO + value - tens * 10;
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

  buffer.room(at, 24);
  const { bytes } = buffer;
  writePair(bytes, at, (year / 100) | 0);
  writePair(bytes, at + 2, year % 100);
  bytes[at + 4] = bytes[at + 7] = 0x2d;
  writePair(bytes, at + 5, monthFromMarch < 10 ? monthFromMarch + 3 : monthFromMarch - 9);
  writePair(bytes, at + 8, dayOfYear - (((153 * monthFromMarch + 2) / 5) | 0) + 1);
  bytes[at + 10] = 0x54;
  writePair(bytes, at + 11, (seconds / 3600) | 0);
  bytes[at + 13] = bytes[at + 16] = 0x3a;
  writePair(bytes, at + 14, ((seconds / 60) | 0) % 60);
  writePair(bytes, at + 17, seconds % 60);
  bytes[at + 19] = 0x2e;
  bytes[at + 20] = ZERO + (((milliseconds % 1000) / 100) | 0);
  writePair(bytes, at + 21, milliseconds % 100);
  bytes[at + 23] = 0x5a;
  return at + 24;
}
