import dayjs from 'dayjs';
import Decimal from 'decimal.js';
import { DateTime, Duration } from 'luxon';
import mongoose from 'mongoose';
import { Temporal } from 'temporal-polyfill';
import { describe, expect, it } from 'vitest';
import { define, GenericSerializer, HalSerializer, listOf } from 'represent-hal';
import { jsonSchema } from 'represent-hal/describe';
import { failureOf } from '../failure.js';

const hal = new HalSerializer();
const { ObjectId, Decimal128, UUID } = mongoose.Types;
const { Long } = mongoose.mongo;
const ID = '64b7f0c2a1d3e4f5a6b7c8d9';
const UUID_TEXT = '09190f70-3d30-11e5-8814-0f4df9a59c41';
const AT_TOKYO = '2031-03-09T01:02:03.000+09:00';
class Playlist extends Array {}
class Tags extends Set {}
class Prices extends Map {}
const bytes = (...items) => Uint8Array.from(items);

/** A value, another of its kind, its declared form, and its undeclared form where that differs. */
const VALUES: [string, any, any, unknown, unknown?][] = [
  ['Decimal', new Decimal('20.75'), new Decimal(0), '20.75'],
  ['a clone of Decimal', new (Decimal.clone())('1e-30'), new Decimal(0), '1e-30'],
  ['ObjectId', new ObjectId(ID), new ObjectId(), ID],
  ['UUID', new UUID(UUID_TEXT), new UUID(), UUID_TEXT],
  ['Decimal128', new Decimal128('1.50'), new Decimal128('0'), '1.50', { $numberDecimal: '1.50' }],
  ['Long', Long.fromString('9007199254740993'), Long.ZERO, 9007199254740993n],
  ['URL', new URL('https://example.org/a?b=1&c'), new URL('https://example.org'), 'https://example.org/a?b=1&c'],
  ['PlainDate', Temporal.PlainDate.from('2031-03-09'), Temporal.PlainDate.from('2000-01-01'), '2031-03-09'],
  [
    'Instant',
    Temporal.Instant.from('2031-03-09T01:02:03.000000004Z'),
    new Temporal.Instant(0n),
    '2031-03-09T01:02:03.000000004Z',
  ],
  ['Duration', Temporal.Duration.from('P1DT2H'), new Temporal.Duration(), 'P1DT2H'],
  [
    'ZonedDateTime',
    new Temporal.ZonedDateTime(0n, 'Asia/Tokyo'),
    new Temporal.ZonedDateTime(0n, 'UTC'),
    '1970-01-01T09:00:00+09:00[Asia/Tokyo]',
  ],
  ['a DateTime of Luxon', DateTime.fromISO(AT_TOKYO, { setZone: true }), DateTime.utc(2000), AT_TOKYO],
  ['a Duration of Luxon', Duration.fromISO('P1DT2H'), Duration.fromMillis(0), 'P1DT2H'],
  ['Day.js', dayjs(5), dayjs(0), '1970-01-01T00:00:00.005Z'],
  ['Buffer', Buffer.from([0, 255]), Buffer.alloc(1), 'AP8=', { type: 'Buffer', data: [0, 255] }],
  ['a Buffer of one byte', Buffer.from([12]), Buffer.alloc(2), 'DA==', { type: 'Buffer', data: [12] }],
  ['an empty Buffer', Buffer.alloc(0), Buffer.alloc(1), '', { type: 'Buffer', data: [] }],
  ['Uint8Array', bytes(9, 8), bytes(1), 'CQg=', [9, 8]],
  ['a Uint8Array of one byte', bytes(255), bytes(), '/w==', [255]],
  ['an empty Uint8Array', bytes(), bytes(1), '', []],
  ['bytes whose base64 is digits', bytes(215, 109, 248), bytes(), '1234', [215, 109, 248]],
  ['Int16Array', Int16Array.of(-3), new Int16Array(2), [-3]],
  ['Float32Array', Float32Array.of(0.5, 2), new Float32Array(), [0.5, 2]],
  ['BigInt64Array', BigInt64Array.of(2n ** 62n), new BigInt64Array(), [2n ** 62n]],
  ['ArrayBuffer', bytes(9, 8).buffer, new ArrayBuffer(0), 'CQg='],
  ['DataView', new DataView(bytes(9, 8).buffer), new DataView(new ArrayBuffer(0)), 'CQg='],
  ['Set', new Set(['a']), new Set(), ['a']],
  ['Map', new Map([['a', 'b']]), new Map(), { a: 'b' }],
  ['a subclass of Array', Playlist.from(['a', 'b']), new Playlist(), ['a', 'b']],
  ['a subclass of Set', new Tags(['a', 'b']), new Tags(), ['a', 'b']],
  ['a subclass of Map', new Prices([['a', 'b']]), new Prices(), { a: 'b' }],
];

const declaring = (type) => define(class Box {}, { properties: { value: { type } } }) as any;
const boxOf = (Box, value) => Object.assign(new Box(), { value });

describe.each(VALUES)('%s', (_, value, other, declared, undeclared = declared) => {
  const Declared = declaring(() => value.constructor);
  class Undeclared {
    value = other;
  }

  it.each([
    ['as a declared type', Declared, declared, value],
    ['as an initial value', Undeclared, undeclared, other],
  ])('survives a round trip %s', (_, Box, form, like) => {
    const box = boxOf(Box, value);
    expect(hal.toPlain(box)).toStrictEqual({ value: form });
    for (const serializer of [hal, new GenericSerializer()]) {
      for (const options of [{}, { format: 'xml' }, { format: 'xml', typed: true }] as const) {
        const read: any = serializer.deserialize(Box, serializer.serialize(box, options));
        expect(read.value.constructor).toBe(like.constructor);
        expect(hal.toPlain(read)).toStrictEqual({ value: form });
      }
    }
  });

  it('survives a round trip in a list', () => {
    const Box = declaring(listOf(() => value.constructor));
    const read: any = hal.deserialize(Box, hal.serialize(boxOf(Box, [value, value])));
    expect(read.value.map((one) => one.constructor)).toStrictEqual([value.constructor, value.constructor]);
  });
});

it.each([
  [Decimal, 'pw-1'],
  [ObjectId, 'pw-123456789'],
  [URL, 'pw-1'],
  [Temporal.PlainDate, '2031-02-30'],
  [Long, '9223372036854775808'],
  [Buffer, 'pw-1!'],
  [Buffer, [256]],
  [Int8Array, [128]],
  [Float32Array, [1e300]],
  [URL, { href: 'pw-1' }],
])('refuses what is no %o, without quoting it', (type, value) => {
  const { issues, message } = failureOf(() =>
    hal.deserialize(
      declaring(() => type),
      { value },
    ),
  );
  expect(issues.map(({ path }) => path)).toStrictEqual(['value']);
  expect(message).not.toContain('pw-1');
});

it('reads declared bytes that an earlier release wrote by their indexes', () => {
  expect(
    hal.deserialize<any>(
      declaring(() => Uint8Array),
      { value: { 0: 9, 1: 8 } },
    ).value,
  ).toStrictEqual(bytes(9, 8));
});

it('refuses to write another kind of object as a declared value', () => {
  const failure = failureOf(() =>
    hal.serialize(
      boxOf(
        declaring(() => URL),
        new Decimal(1),
      ),
    ),
  );
  expect(failure.message).toBe("Box.value is declared 'URL' but holds another kind of object.");
});

it("prefers the application's handler", () => {
  const own = new HalSerializer({ handlers: [{ type: URL, serialize: (url: URL) => url.host }] });
  expect(
    own.toPlain(
      boxOf(
        declaring(() => URL),
        new URL('https://example.org/a'),
      ),
    ),
  ).toStrictEqual({ value: 'example.org' });
});

it('describes bytes and URLs', () => {
  const schemaFor = (type) =>
    jsonSchema(
      hal,
      declaring(() => type),
    ).properties.value;
  expect(schemaFor(Buffer)).toStrictEqual({ type: ['string', 'null'], contentEncoding: 'base64' });
  expect(schemaFor(URL)).toStrictEqual({ type: ['string', 'null'], format: 'uri' });
});

describe.each(['json', 'xml'] as const)('in %s', (format) => {
  it('an update of plain data keeps the values beside the change', () => {
    const meta = (note) => ({
      note,
      count: 1,
      none: [{}, new Map()],
      at: new Date(0),
      thumb: Buffer.of(1),
      tags: new Set(['a']),
      rates: new Map([['a', new Decimal('1.5')]]),
      pages: [
        { note, scan: bytes(2), lines: [7] },
        { note: 'same', link: new URL('https://example.org/') },
      ],
    });
    class Album {
      meta = meta('old');
    }
    define(Album, {});
    const input = hal.serialize(Object.assign(new Album(), { meta: meta('new') }), { format });
    expect(hal.deserialize(Album, input, { into: new Album() }).meta).toStrictEqual(meta('new'));
  });

  it('a declared subclass of Date comes back as that class, or is refused', () => {
    class Moment extends Date {}
    class Day extends Date {
      constructor(year = 2000) {
        super(Date.UTC(year));
      }
    }
    const holder = (type) =>
      define(
        class Holder {
          at;
        },
        { properties: { at: { type: () => type } } },
      );
    const [WithMoment, WithDay] = [holder(Moment), holder(Day)];
    const input = hal.serialize(Object.assign(new WithMoment(), { at: new Moment(5) }), { format });
    expect(input).toContain('1970-01-01T00:00:00.005Z');
    expect(hal.deserialize(WithMoment, input).at).toStrictEqual(new Moment(5));
    expect(hal.deserialize(WithMoment, input).at).toBeInstanceOf(Moment);
    expect(() => hal.deserialize(WithDay, input)).toThrow('Holder.at');
    expect(() => hal.deserialize(WithMoment, input.replace('01-01', '02-30'))).toThrow('ISO 8601');
  });
});
