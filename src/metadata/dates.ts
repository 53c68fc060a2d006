const TIMESTAMP =
  /^(\d{4}|[+-]\d{6})-(\d\d)-(\d\d)(?:[Tt ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(?:[Zz]|([+-])(\d\d)(?::?(\d\d))?)?)?$/;

/**
 * Reads an ISO 8601 date or timestamp; with no offset it is UTC. `Date.parse` would roll 30 February over, guess at
 * `03/04/2031` and use the host's time zone.
 */
export function parseTimestamp(text: string): Date | undefined {
  const canonical = parseCanonical(text);
  if (canonical !== undefined) return canonical;
  const match = TIMESTAMP.exec(text);
  if (!match) return undefined;
  const part = (index: number): number => Number(match[index] ?? 0);
  if (part(4) > 23 || part(5) > 59 || part(6) > 59 || part(9) > 23 || part(10) > 59) return undefined;
  const offset = (part(9) * 60 + part(10)) * (match[8] === '-' ? -1 : 1);
  const milliseconds = match[7] === undefined ? 0 : Number(match[7].slice(0, 3).padEnd(3, '0'));
  return dateAt(part(1), part(2), part(3), ((part(4) * 60 + part(5) - offset) * 60 + part(6)) * 1000 + milliseconds);
}

/** `2031-03-09T10:00:00Z`, with or without milliseconds, is nearly all there is, and is quickest read by position. */
function parseCanonical(text: string): Date | undefined {
  const { length } = text;
  const isAt = (index: number, mark: string): boolean => text[index] === mark;
  if (length !== 20 && !(length === 24 && isAt(19, '.'))) return undefined;
  if (!(isAt(4, '-') && isAt(7, '-') && isAt(10, 'T') && isAt(13, ':') && isAt(16, ':') && isAt(length - 1, 'Z')))
    return undefined;
  const year = twoDigits(text, 0) * 100 + twoDigits(text, 2);
  const month = twoDigits(text, 5);
  const day = twoDigits(text, 8);
  const hour = twoDigits(text, 11);
  const minute = twoDigits(text, 14);
  const second = twoDigits(text, 17);
  const milliseconds = length === 24 ? twoDigits(text, 20) * 10 + (twoDigits(text, 21) % 10) : 0;
  if (!(hour < 24 && minute < 60 && second < 60 && year + month + day + milliseconds >= 0)) return undefined;
  return dateAt(year, month, day, ((hour * 60 + minute) * 60 + second) * 1000 + milliseconds);
}

/** NaN unless both characters are digits. */
function twoDigits(text: string, start: number): number {
  const tens = text.charCodeAt(start) - 0x30;
  const ones = text.charCodeAt(start + 1) - 0x30;
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? tens * 10 + ones : NaN;
}

function dateAt(year: number, month: number, day: number, sinceMidnight: number): Date | undefined {
  if (month < 1 || month > 12 || day < 1 || day > daysIn(year, month)) return undefined;
  const time = daysSince1970(year, month, day) * 86_400_000 + sinceMidnight;
  return Math.abs(time) <= 8.64e15 ? new Date(time) : undefined;
}

/** `Date.UTC` is slower, and reads the years 0 to 99 as 1900 to 1999. */
function daysSince1970(year: number, month: number, day: number): number {
  // In years that start in March, the leap day comes last, and five months always have 153 days.
  const years = month > 2 ? year : year - 1;
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  return years * 365 + leapDays + Math.floor((153 * ((month + 9) % 12) + 2) / 5) + day - 719_469;
}

function daysIn(year: number, month: number): number {
  if (month === 2) return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
}

/** The calendar day of a date in UTC, or of a timestamp as it is written. */
export function dayOf(value: Date | string): string {
  const text = typeof value === 'string' ? value : value.toISOString();
  return text.slice(0, /^[+-]/.test(text) ? 13 : 10);
}
