import { toScalar } from '../../metadata/scalars.js';
import type { Constructor } from '../value-class.js';

/** How text becomes an instance of one class of dates. */
export interface DateClass {
  readonly expected: string;
  holds(value: object): boolean;
  /** Throws for text that is no such date. */
  parse(text: string): object;
}

interface Luxon {
  fromISO(text: string, options: object): { readonly isValid: boolean };
}

/** A subclass of `Date`, or a class of Day.js or Luxon. */
export function dateClass(type: Constructor): DateClass | undefined {
  const { prototype } = type;
  if (prototype instanceof Date) return instants(isDate, (date) => new type(date.getTime()));
  // The function `dayjs` has the prototype of its instances, but is not their constructor.
  if (isDayjs(prototype)) return instants(isDayjs, (date) => new (prototype.constructor as Constructor)({ date }));
  if (!('fromISO' in type && 'toISO' in prototype && 'toJSON' in prototype)) return undefined;
  return {
    expected: 'a value in ISO 8601',
    holds: (value) => 'toISO' in value && 'toUTC' in value === 'toUTC' in prototype,
    parse(text) {
      // The offset in the text is kept. Text with none is in UTC, whatever the host's zone.
      const value = (type as unknown as Luxon).fromISO(text, { zone: 'utc', setZone: true });
      if (!value.isValid) throw new RangeError();
      return value;
    },
  };
}

function isDate(value: object): boolean {
  return value instanceof Date;
}

function isDayjs(value: object): boolean {
  return '$utils' in value && 'toDate' in value;
}

function instants(holds: DateClass['holds'], make: (date: Date) => object): DateClass {
  return {
    expected: 'a date and time in ISO 8601',
    holds,
    parse(text) {
      const given = toScalar('datetime', text);
      const made = given instanceof Date ? make(given) : undefined;
      // A subclass's constructor may take other arguments than its parent's.
      if (made === undefined || made.valueOf() !== given.valueOf()) throw new RangeError();
      return made;
    },
  };
}
