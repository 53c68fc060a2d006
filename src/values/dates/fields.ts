/** What a text has said of a moment so far. */
export type Parsed = Partial<Record<Part, number>>;

type Part = 'year' | 'month' | 'day' | 'dayOfYear' | 'weekday' | TimePart | 'offset';
type TimePart = 'hour' | 'hour12' | 'pm' | 'minute' | 'second' | 'millisecond';

/** One run of letters in a Unicode date pattern, such as `MM`. */
export interface Field {
  readonly part: Part;
  /** A regular expression with no groups. */
  readonly shape: string;
  /** @param wall A `Date` that reads, in UTC, as the zone's clocks do. */
  write(wall: Date, offset: number): string;
  read(text: string): number;
}

const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

export const FIELD_LETTERS = 'y M d D E H h a m s S X x Z';

/** Undefined for a run that is not supported. Names are English, whatever the host's locale. */
export function fieldOf(letter: string, count: number): Field | undefined {
  const digits = (part: Part, most: number, get: (wall: Date) => number): Field | undefined =>
    count > most ? undefined : numeric(part, count, most, get);
  switch (letter) {
    case 'y':
    case 'u':
      return count === 2 ? SHORT_YEAR : digits('year', 4, (wall) => wall.getUTCFullYear());
    case 'M':
    case 'L':
      if (count > 2) return named('month', MONTHS, count, 1, (wall) => wall.getUTCMonth());
      return digits('month', 2, (wall) => wall.getUTCMonth() + 1);
    case 'd':
      return digits('day', 2, (wall) => wall.getUTCDate());
    case 'D':
      return count === 3 ? digits('dayOfYear', 3, dayOfYear) : undefined;
    case 'E':
      return named('weekday', WEEKDAYS, count, 0, (wall) => wall.getUTCDay());
    case 'H':
      return digits('hour', 2, (wall) => wall.getUTCHours());
    case 'h':
      return digits('hour12', 2, (wall) => wall.getUTCHours() % 12 || 12);
    case 'a':
      return named('pm', ['AM', 'PM'], count, 0, (wall) => Number(wall.getUTCHours() >= 12));
    case 'm':
      return digits('minute', 2, (wall) => wall.getUTCMinutes());
    case 's':
      return digits('second', 2, (wall) => wall.getUTCSeconds());
    case 'S':
      return fraction(count);
    case 'X':
    case 'x':
      return count > 5 ? undefined : offset(count, letter === 'X');
    case 'Z':
      return count === 5 ? offset(5, true) : count < 4 ? offset(4, false) : undefined;
    default:
      return undefined;
  }
}

export function dayOfYear(wall: Date): number {
  return Math.round((wall.getTime() - new Date(wall).setUTCMonth(0, 1)) / 86_400_000) + 1;
}

const pad = (value: number, length: number): string => String(value).padStart(length, '0');

function numeric(part: Part, count: number, most: number, get: (wall: Date) => number): Field {
  return { part, shape: `\\d{${count},${most}}`, write: (wall) => pad(get(wall), count), read: Number };
}

/** As POSIX has it, and not by today's date: 69 is 1969, and 68 is 2068. */
const SHORT_YEAR: Field = {
  ...numeric('year', 2, 2, (wall) => wall.getUTCFullYear() % 100),
  read: (text) => Number(text) + (Number(text) < 69 ? 2000 : 1900),
};

function named(
  part: Part,
  all: string[],
  count: number,
  first: number,
  get: (wall: Date) => number,
): Field | undefined {
  if (count > 4) return undefined;
  const names = count === 4 ? all : all.map((name) => name.slice(0, 3));
  return {
    part,
    shape: names.join('|'),
    write: (wall) => names[get(wall)] as string,
    read: (text) => names.findIndex((name) => name.toLowerCase() === text.toLowerCase()) + first,
  };
}

function fraction(count: number): Field {
  return {
    part: 'millisecond',
    shape: `\\d{${count}}`,
    write: (wall) => pad(wall.getUTCMilliseconds(), 3).padEnd(count, '0').slice(0, count),
    read: (text) => Number(text.padEnd(3, '0').slice(0, 3)),
  };
}

/** `+01`, `+0100`, `+01:00`, and the last two with seconds where there are any. */
function offset(count: number, hasZ: boolean): Field {
  const colon = count === 3 || count === 5 ? ':' : '';
  const minutes = count === 1 ? '(?:[0-5]\\d)?' : `${colon}[0-5]\\d`;
  return {
    part: 'offset',
    shape: `${hasZ ? 'Z|' : ''}[+-](?:[01]\\d|2[0-3])${minutes}${count > 3 ? `(?:${colon}[0-5]\\d)?` : ''}`,
    write: (_, ahead) => {
      if (ahead === 0 && hasZ) return 'Z';
      const total = Math.abs(ahead) / 1000;
      const parts = [Math.floor(total / 3600), Math.floor(total / 60) % 60, total % 60];
      const shown = parts.slice(0, count > 3 && parts[2] ? 3 : count === 1 && !parts[1] ? 1 : 2);
      return (ahead < 0 ? '-' : '+') + shown.map((part) => pad(part, 2)).join(colon);
    },
    read: offsetIn,
  };
}

/** The milliseconds of an offset such as `Z`, `-0330` or `+01:00`. */
export function offsetIn(text: string): number {
  const [hours = 0, minutes = 0, seconds = 0] = (text.match(/\d\d/g) ?? []).map(Number);
  return (text.startsWith('-') ? -1000 : 1000) * (hours * 3600 + minutes * 60 + seconds);
}
