import { DefinitionError } from '../../errors/errors.js';
import { Fault } from '../../errors/fault.js';
import type { Handler } from '../../metadata/definition.js';
import { keys, text, texts } from '../../metadata/rules.js';
import { toScalar } from '../../metadata/scalars.js';
import { offsetIn } from './fields.js';
import { momentOf, patternFormat, type DateFormat } from './pattern.js';
import { zoneNamed, type Zone } from './zone.js';

/** How a date is spelled: `'unix'`, `'unix-ms'`, `'rfc3339'` or a Unicode pattern such as `'dd.MM.yyyy HH:mm'`. */
export type DateSpelling = 'unix' | 'unix-ms' | 'rfc3339' | (string & {});

/** Options of `dateOf`. */
export interface DateOptions {
  /** How it is written, and the first way it is read. Default: RFC 3339 with the zone's offset. */
  readonly format?: DateSpelling | undefined;
  /** An IANA name such as `'Europe/Berlin'`. Default `'UTC'`. */
  readonly zone?: string | undefined;
  /** More formats to read, tried in order. */
  readonly accepts?: readonly DateSpelling[] | undefined;
}

/** What `dateOf` gives. */
export interface DateType {
  readonly kind: 'handler';
  readonly handler: Handler;
  readonly schema?: Readonly<Record<string, string>>;
}

/**
 * The type of a `Date` that is written in a format and a time zone of your choice. The host's zone and locale never
 * matter.
 *
 * @example define(Visit, { properties: { at: { type: dateOf({ format: 'dd.MM.yyyy HH:mm', zone: 'Europe/Berlin' }) } } });
 */
export function dateOf(options: DateOptions = {}): DateType {
  keys({ format: text, zone: text, accepts: texts })(options, [], ([key], predicate) => {
    throw new DefinitionError(`dateOf: ${key === undefined ? 'the argument' : `'${key}'`} ${predicate}.`);
  });
  const { format = 'rfc3339', accepts = [] } = options;
  const zone = zoneNamed(options.zone ?? 'UTC');
  const formats = [format, ...accepts].map((spelling) => formatOf(spelling, zone));
  const [first] = formats as [DateFormat];
  // A row from a driver may have the date in its written form already, or as ISO 8601 text. A day is one in any zone.
  const stored = [...formats, patternFormat('yyyy-MM-dd', zone), ISO_IN_UTC];
  const isUnix = format === 'unix' || format === 'unix-ms';
  const handler: Handler = {
    wire: isUnix ? 'integer' : 'string',
    serialize: (value) => write(first, value, stored),
    deserialize: (raw) => read(formats, raw),
  };
  const description = `A date, as ${first.label}${isUnix ? '' : ` in ${zone.name}`}.`;
  return { kind: 'handler', handler, schema: SCHEMAS[format] ?? { description } };
}

const SCHEMAS: Readonly<Record<string, Record<string, string>>> = {
  rfc3339: { format: 'date-time' },
  'yyyy-MM-dd': { format: 'date' },
};

function write(format: DateFormat, value: unknown, formats: readonly DateFormat[]): string | number {
  try {
    const date = value instanceof Date ? value : read(formats, value);
    if (Number.isNaN(date.getTime())) throw new RangeError('It is an invalid Date');
    return format.write(date);
  } catch (cause) {
    throw new Fault('wrong_type', `cannot be written as ${format.label}. ${(cause as Error).message}`, cause);
  }
}

const ISO_IN_UTC: DateFormat = {
  label: 'ISO 8601',
  write: (date) => date.toISOString(),
  read: (given) => {
    const date = toScalar('datetime', given);
    return date instanceof Date ? date : undefined;
  },
};

/** The first format that gives a real moment decides. If one fits and none gives one, its reason is the error. */
function read(formats: readonly DateFormat[], raw: unknown): Date {
  if (raw instanceof Date && !Number.isNaN(raw.getTime())) return new Date(raw);
  let reason: unknown;
  for (const format of typeof raw === 'object' || typeof raw === 'boolean' ? [] : formats) {
    try {
      const date = format.read(String(raw).trim());
      if (date) return date;
    } catch (error) {
      reason ??= error;
    }
  }
  throw reason ?? new RangeError(`It must be a date, as ${formats.map(({ label }) => label).join(' or ')}`);
}

function formatOf(spelling: string, zone: Zone): DateFormat {
  if (spelling === 'unix') return unix('seconds', 1000);
  if (spelling === 'unix-ms') return unix('milliseconds', 1);
  return spelling === 'rfc3339' ? rfc3339(zone) : patternFormat(spelling, zone);
}

function unix(unit: string, size: number): DateFormat {
  return {
    label: `${unit} since 1970`,
    write: (date) => Math.floor(date.getTime() / size),
    read: (given) => {
      if (!(size === 1 ? /^-?\d+$/ : /^-?\d+(?:\.\d+)?$/).test(given)) return undefined;
      const date = new Date(Math.round(Number(given) * size));
      if (Number.isNaN(date.getTime())) throw new RangeError('It is too far from 1970');
      return date;
    },
  };
}

const RFC_3339 =
  /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(Z|[+-](?:[01]\d|2[0-3])(?::?[0-5]\d)?)?)?$/i;

/** Text with no offset is the zone's local time. */
function rfc3339(zone: Zone): DateFormat {
  const { write } = patternFormat("yyyy-MM-dd'T'HH:mm:ss.SSSXXX", zone);
  return {
    label: 'RFC 3339',
    write,
    read: (given) => {
      const found = RFC_3339.exec(given);
      if (!found) return undefined;
      const [year, month, day, hour, minute, second] = found
        .slice(1, 7)
        .map((part) => (part ? Number(part) : undefined));
      const millisecond = Number((found[7] ?? '').padEnd(3, '0').slice(0, 3));
      const offset = found[8] === undefined ? undefined : offsetIn(found[8]);
      return momentOf({ year, month, day, hour, minute, second, millisecond, offset }, zone);
    },
  };
}
