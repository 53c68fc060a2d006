import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { dateOf, define, HalSerializer, listOf } from 'represent-hal';
import { jsonSchema } from 'represent-hal/describe';
import { failureOf } from '../failure.js';

const hal = new HalSerializer();
const classFor = (type) => define(class Visit {}, { properties: { at: { type } } }) as any;
const write = (options, at) => hal.toPlain(Object.assign(new (classFor(dateOf(options)))(), { at })).at;
const read = (options, at) => hal.deserialize<any>(classFor(dateOf(options)), { at }).at.toISOString();
const zone = 'Europe/Berlin';

describe.each<[object, string, string | number]>([
  [{}, '2031-03-09T14:05:06.007Z', '2031-03-09T14:05:06.007Z'],
  [{ zone }, '2031-07-09T14:05:06.000Z', '2031-07-09T16:05:06.000+02:00'],
  [{ zone: 'America/St_Johns' }, '2031-01-01T00:00:00.000Z', '2030-12-31T20:30:00.000-03:30'],
  [{ zone }, '1880-01-01T00:00:00.000Z', '1880-01-01T00:53:00.000+00:53'],
  [{ format: 'unix' }, '2001-09-09T01:46:40.000Z', 1e9],
  [{ format: 'unix-ms' }, '1969-12-31T23:59:59.999Z', -1],
  [{ format: 'dd.MM.yyyy HH:mm', zone }, '2031-03-09T14:05:00.000Z', '09.03.2031 15:05'],
  [{ format: 'yyyyMMdd' }, '0031-03-09T00:00:00.000Z', '00310309'],
  [{ format: 'M/d/yy h:mm a' }, '2031-03-09T00:05:00.000Z', '3/9/31 12:05 AM'],
  [{ format: "EEE, dd MMM yyyy HH:mm:ss 'GMT'" }, '2031-03-09T14:05:06.000Z', 'Sun, 09 Mar 2031 14:05:06 GMT'],
  [{ format: "d MMMM y, H 'o''clock' xx", zone }, '2031-03-09T14:00:00.000Z', "9 March 2031, 15 o'clock +0100"],
  [{ format: 'yyyy-DDD' }, '2032-12-31T00:00:00.000Z', '2032-366'],
  // That day began at one o'clock.
  [{ format: 'yyyy-MM-dd', zone: 'America/Sao_Paulo' }, '2018-11-04T03:00:00.000Z', '2018-11-04'],
])('dateOf(%o)', (options, iso, written) => {
  it('is written', () => expect(write(options, new Date(iso))).toBe(written));

  it.each(['json', 'xml'] as const)('is read back from %s, in a list too', (format) => {
    const Visit = classFor(listOf(dateOf(options)));
    const visit = Object.assign(new Visit(), { at: [new Date(iso)] });
    expect(hal.deserialize(Visit, hal.serialize(visit, { format }))).toStrictEqual(visit);
  });
});

it('gives back any instant in any zone, when the format has the offset', () => {
  const zones = fc.constantFrom(zone, 'Australia/Lord_Howe', 'Pacific/Apia', 'Africa/Monrovia');
  const dates = fc.date({ min: new Date('1850-01-01'), max: new Date('2100-01-01'), noInvalidDate: true });
  const check = (zone, date) => void expect(read({ zone }, write({ zone }, date))).toBe(date.toISOString());
  fc.assert(fc.property(zones, dates, check), { seed: 15, numRuns: 200 });
});

it('reads each accepted format, and takes the earlier of two equal local times', () => {
  const options = { format: 'dd.MM.yyyy HH:mm', zone, accepts: ['unix', 'rfc3339'] };
  const inputs = ['26.10.2031 02:30', 0, '2031-07-01T12:00:00', '2031-07-01T12:00:00Z'];
  expect(inputs.map((at) => read(options, at))).toStrictEqual([
    '2031-10-26T00:30:00.000Z',
    '1970-01-01T00:00:00.000Z',
    '2031-07-01T10:00:00.000Z',
    '2031-07-01T12:00:00.000Z',
  ]);
});

it.each([
  [{ format: 'dd.MM.yyyy' }, '29.02.2031', 'That day does not exist'],
  [{}, '2031-04-31T00:00:00Z', 'That day does not exist'],
  [{ format: 'HH:mm' }, '24:00', 'That time does not exist'],
  [{ format: 'dd.MM.yyyy HH:mm', zone }, '30.03.2031 02:30', 'The clocks in Europe/Berlin skip that time'],
  [{ format: 'yyyy-MM-dd', zone: 'Pacific/Apia' }, '2011-12-30', 'The clocks in Pacific/Apia skip that day'],
  [{ format: 'EEE dd.MM.yyyy' }, 'Mon 09.03.2031', 'another day of the week'],
  [{ format: 'unix' }, 1e20, 'too far from 1970'],
  [{ format: 'dd.MM.yyyy', accepts: ['unix'] }, '2031-03-09', 'as dd.MM.yyyy or seconds since 1970'],
])('refuses to read by %o the value %s', (options, at, reason) => {
  expect(failureOf(() => read(options, at)).issues).toMatchObject([
    { path: 'at', message: expect.stringContaining(reason) },
  ]);
});

it('writes a day that is held as text as that day, west of UTC too', () => {
  expect(write({ format: 'dd.MM.yyyy', zone: 'America/New_York' }, '2031-03-09')).toBe('09.03.2031');
});

it('reads a leap day by a pattern that has no year', () => {
  expect(read({ format: 'dd.MM.' }, '29.02.')).toBe('1972-02-29T00:00:00.000Z');
});

it.each([new Date(NaN), 'soon', {}, new Date(8e15)])('refuses to write %o, with the path', (at) => {
  expect(failureOf(() => write({ format: 'yyyy' }, at)).message).toMatch(/^Visit\.at cannot be written as yyyy\. /);
});

it.each([
  [{ format: 'YYYY-MM-DD' }, "The year is 'yyyy'"],
  [{ format: 'yyyy-mm-dd' }, "The month is 'MM'"],
  [{ format: 'yyyy-MM-ddTHH' }, "has 'T'"],
  [{ format: 'hh:mm' }, "has 'h' with no 'a'"],
  [{ zone: 'Berlin' }, "no time zone 'Berlin'"],
  [{ timezone: zone }, "'timezone' is an unknown key"],
])('refuses the options %o', (options, reason) => {
  expect(() => dateOf(options as any)).toThrow(reason);
});

it('shows in the schemas', () => {
  const schemaFor = (options) => jsonSchema(hal, classFor(dateOf(options))).properties.at;
  expect([{ zone }, { format: 'unix' }].map(schemaFor)).toStrictEqual([
    { type: ['string', 'null'], format: 'date-time' },
    { type: ['integer', 'null'], description: 'A date, as seconds since 1970.' },
  ]);
});
