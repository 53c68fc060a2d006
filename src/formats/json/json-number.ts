import { LimitError } from '../../errors/errors.js';

/** The time to convert a bigint grows faster than its length. */
const MOST_DIGITS = 4096;

export function toBigInt(token: string): bigint {
  if (token.length <= MOST_DIGITS + Number(token.startsWith('-'))) return BigInt(token);
  throw new LimitError('number_too_long', `The document holds an integer of more than ${MOST_DIGITS} digits.`);
}

/** Whether the nearest double, written the usual way, is the same number as the JSON token it was read from. */
export function survivesAsDouble(token: string): boolean {
  const value = Number(token);
  if (Object.is(value, -0) || !Number.isFinite(value)) return false;
  const written = String(value);
  return written === token || significantDigits(written) === significantDigits(token);
}

function significantDigits(token: string): string {
  const digits = token.replace(/[eE].*|[-.]/g, '');
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return digits.slice(0, end).replace(/^0+/, '');
}

// Up to 15 digits always survive, except near the smallest doubles. Written out, the pattern lets V8 skip ahead.
const SUSPECT = /[\d.][\d.][\d.][\d.][\d.][\d.][\d.][\d.][\d.][\d.][\d.][\d.][\d.][\d.][\d.][\d.]/g;
const TINY = /[eE]-0*[1-9]\d\d/;

/** Whether JSON text may hold a number that `JSON.parse` rounds. A look-alike in a string can give a false alarm. */
export function mayLoseDigits(text: string, hasTinyNumber: boolean): boolean {
  if (hasTinyNumber && TINY.test(text)) return true;
  SUSPECT.lastIndex = 0;
  while (SUSPECT.test(text)) {
    let start = SUSPECT.lastIndex;
    let end = start;
    while (/[-+.\deE]/.test(text.charAt(start - 1))) start--;
    while (/[-+.\deE]/.test(text.charAt(end))) end++;
    const standsAlone = /^[\s:,[]?$/.test(text.charAt(start - 1)) && /^[\s,\]}]?$/.test(text.charAt(end));
    if (standsAlone && !survivesAsDouble(text.slice(start, end))) return true;
    SUSPECT.lastIndex = end;
  }
  return false;
}
