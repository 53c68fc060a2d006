import { DefinitionError } from '../../errors/errors.js';
import { dayOfYear, FIELD_LETTERS, fieldOf, type Field, type Parsed } from './fields.js';
import { instantOf, startOfDay, type Zone } from './zone.js';

/** One way to spell a moment. */
export interface DateFormat {
  /** For messages. */
  readonly label: string;
  write(date: Date): string | number;
  /** Undefined for what is not spelled this way. Throws a `RangeError` for what is, and names no real moment. */
  read(text: string): Date | undefined;
}

/** A format from a Unicode pattern such as `dd.MM.yyyy HH:mm`. */
export function patternFormat(pattern: string, zone: Zone): DateFormat {
  const pieces = piecesOf(pattern);
  const fields = pieces.filter((piece) => typeof piece !== 'string');
  const has = (part: Field['part']): boolean => fields.some((field) => field.part === part);
  if (fields.length === 0) throw mistake(pattern, 'has no part of a date or time');
  if (has('hour12') && !has('pm')) throw mistake(pattern, "has 'h' with no 'a'. For hours from 0 to 23, use 'HH'");
  if (has('minute') && has('day') && !has('month')) throw mistake(pattern, "has 'mm', the minute. The month is 'MM'");
  const escape = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const shape = pieces.map((piece) => (typeof piece === 'string' ? escape(piece) : `(${piece.shape})`)).join('');
  const matcher = new RegExp(`^${shape}$`, 'i');
  return {
    label: pattern,
    write: (date) => {
      // Old offsets have seconds. Where the text drops them, its clock moves too, so that it means the same instant.
      const exact = zone.offsetAt(date.getTime());
      const offsetField = fields.find(({ part }) => part === 'offset');
      const offset = offsetField ? offsetField.read(offsetField.write(date, exact)) : exact;
      const wall = new Date(date.getTime() + offset);
      const year = wall.getUTCFullYear();
      if (!(year >= 0 && year <= 9999)) throw new RangeError('Its year is not between 0 and 9999');
      return pieces.map((piece) => (typeof piece === 'string' ? piece : piece.write(wall, offset))).join('');
    },
    read: (text) => {
      const found = matcher.exec(text);
      if (!found) return undefined;
      const parsed: Parsed = {};
      fields.forEach((field, index) => {
        const value = field.read(found[index + 1] as string);
        if ((parsed[field.part] ??= value) !== value) throw new RangeError('It contradicts itself');
      });
      return momentOf(parsed, zone);
    },
  };
}

function piecesOf(pattern: string): (string | Field)[] {
  return [...pattern.matchAll(/''|'((?:[^']|'')+)'|([a-zA-Z])\2*|[^]/g)].map(([all, quoted, letter]) => {
    if (all === "'") throw mistake(pattern, 'has a quote that is not closed');
    if (letter === undefined) return (quoted ?? all).replaceAll("''", "'");
    const field = fieldOf(letter, all.length);
    if (field) return field;
    const advice = /^[YD]/.test(all)
      ? "The year is 'yyyy' and the day 'dd'"
      : `Known letters: ${FIELD_LETTERS}. Put other text in single quotes`;
    throw mistake(pattern, `has '${all}', which is not supported. ${advice}`);
  });
}

function mistake(pattern: string, predicate: string): DefinitionError {
  return new DefinitionError(`dateOf: the format '${pattern}' ${predicate}.`);
}

/** What a pattern lacks is the start of its range, and a missing year is 1970, or 1972 for a leap day. */
export function momentOf(parsed: Parsed, zone: Zone): Date {
  const { month, day, hour12, pm, minute = 0, second = 0, millisecond = 0, offset } = parsed;
  const year = parsed.year ?? (month === 2 && day === 29 ? 1972 : 1970);
  const wall = new Date(0);
  if (parsed.dayOfYear === undefined) wall.setUTCFullYear(year, (month ?? 1) - 1, day ?? 1);
  else wall.setUTCFullYear(year, 0, parsed.dayOfYear);
  const said = [year, month, day, parsed.dayOfYear];
  const made = [wall.getUTCFullYear(), wall.getUTCMonth() + 1, wall.getUTCDate(), dayOfYear(wall)];
  if (said.some((part, at) => part !== undefined && part !== made[at])) throw new RangeError('That day does not exist');
  const isWholeDate = parsed.year !== undefined && (day ?? parsed.dayOfYear) !== undefined;
  if (isWholeDate && (parsed.weekday ?? wall.getUTCDay()) !== wall.getUTCDay()) {
    throw new RangeError('That date is another day of the week');
  }
  const given = hour12 === undefined ? parsed.hour : (hour12 % 12) + 12 * (pm ?? 0);
  const hour = given ?? 0;
  if (hour > 23 || minute > 59 || second > 59 || hour12 === 0 || (hour12 ?? 1) > 12) {
    throw new RangeError('That time does not exist');
  }
  const time = wall.setUTCHours(hour, minute, second, millisecond);
  if (offset !== undefined) return new Date(time - offset);
  const isDay = given === undefined && minute + second + millisecond === 0;
  const instant = isDay ? startOfDay(time, zone) : instantOf(time, zone);
  if (instant === undefined) throw new RangeError(`The clocks in ${zone.name} skip that ${isDay ? 'day' : 'time'}`);
  return new Date(instant);
}
