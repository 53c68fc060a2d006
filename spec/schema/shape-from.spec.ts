import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { define, GenericSerializer, HalSerializer, listOf } from 'represent-hal';
import { shapeFrom } from 'represent-hal/schema';
import * as v from 'valibot';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { book, faults, libraries } from './libraries.js';

const hal = new HalSerializer();
const formats = ['json', 'xml'];

describe.each(libraries)('a shape from %s', (_, schemas) => {
  const Book = shapeFrom(schemas.book, { name: 'Book' });
  const plain = () => hal.toPlain(book(), { type: Book });

  it('writes only what the schema names, at every depth', () => {
    const row = { ...book(), cost: 'secret' };
    for (const part of [row.shelf, row.reviews[0], row.cover]) Object.assign(part, { cost: 'secret', grams: 1 });
    expect(hal.toPlain(row, { type: Book })).toStrictEqual({ ...book(), soldAt: '2031-03-09T10:00:00.000Z' });
  });

  it.each(formats)('reads back what it wrote as %s', (format) => {
    for (const serializer of [hal, new GenericSerializer({ naming: 'snake_case' })]) {
      for (const row of [book(), { ...book(), soldAt: null, note: '', tags: [], reviews: [] }]) {
        expect(serializer.deserialize(Book, serializer.serialize(row, { type: Book, format }))).toStrictEqual(row);
      }
    }
  });

  it.each(formats)('adds links, embeds, views and names in %s', (format) => {
    const Shown = shapeFrom(schemas.book, {
      links: [{ rel: 'self', href: '/books/{id}' }],
      properties: {
        title: { name: 'heading' },
        serial: { views: ['staff'] },
        reviews: { embedded: true },
        label: { getter: (row) => `#${row.id}` },
      },
    });
    const { state } = hal.toResource(book(), { type: Shown });
    expect([state.heading, state.label, state.serial, state.reviews]).toEqual(['Tides', '#7', undefined, undefined]);
    const text = hal.serialize([book()], { type: Shown, view: 'staff', format });
    expect(text).toContain('/books/7');
    expect(
      hal.deserialize(
        listOf(() => Shown),
        text,
        { view: 'staff' },
      ),
    ).toStrictEqual([book()]);
  });

  it("gives the schema's own result, with defaults and transforms", () => {
    const { pages, shelf, ...rest } = plain();
    const read = hal.deserialize(Book, { ...rest, title: ' Tides ', shelf: { rowNumber: shelf.rowNumber }, x: pages });
    expect(read).toStrictEqual({ ...book(), pages: 100, shelf: { rowNumber: 3, side: 'left' } });
    const xml = '<resource><code>EUR</code><cents>2.5</cents><count>4</count></resource>';
    expect(hal.deserialize(shapeFrom(schemas.price), xml)).toStrictEqual({
      code: 'EUR',
      cents: 250,
      count: 4,
      unit: 'each',
    });
  });

  it('reports every issue of the schema, at its path in wire names', () => {
    const snake = new HalSerializer({ naming: 'snake_case' });
    const input = { ...snake.toPlain(book(), { type: Book }), id: '7', in_print: undefined, shelf: { row_number: 10 } };
    Object.assign(input, { reviews: [{ stars: 1 }, {}], sold_at: 'soon', note: null });
    expect(faults(() => snake.deserialize(Book, input))).toStrictEqual([
      'id schema',
      'in_print required',
      'note schema',
      'reviews[1].stars required',
      'shelf.row_number schema',
      'sold_at schema',
    ]);
  });

  it('applies no default in an update, and removes by null in a patch', () => {
    const row = { ...book(), pages: undefined, note: 'old', cost: 5, shelf: { rowNumber: 3, code: 'x' } };
    const patch = { title: ' Reefs ', note: null, shelf: { rowNumber: 4 }, cover: { glossy: false } };
    expect(hal.deserialize(Book, patch, { into: row, merge: true })).toStrictEqual({
      ...book(),
      ...{ pages: undefined, note: undefined, cost: 5, title: 'Reefs' },
      ...{ shelf: { rowNumber: 4, code: 'x' }, cover: { kind: 'soft', glossy: false } },
    });
    hal.deserialize(Book, '<resource><cover><kind>hard</kind><grams>9</grams></cover></resource>', {
      into: row,
      merge: true,
    });
    expect([row.cover, row.tags]).toStrictEqual([{ kind: 'hard', grams: 9 }, ['12']]);
  });

  it('transforms only what an update gives, whatever the other values are', () => {
    const Price = shapeFrom(schemas.price);
    for (const code of ['EUR', 'from before the rule']) {
      const row = { code, cents: 250, count: 4, unit: 'box' };
      expect(hal.deserialize(Price, { count: '5' }, { into: row })).toStrictEqual({
        code,
        cents: 250,
        count: 5,
        unit: 'box',
      });
      expect(faults(() => hal.deserialize(Price, { cents: 'x', unit: 'bag' }, { into: row }))).toEqual([
        'cents schema',
      ]);
      expect(row.unit).toBe('box');
    }
  });

  it('judges an update by its outcome', () => {
    const row = { from: 1, to: 5, key: 'k' };
    expect(faults(() => hal.deserialize(shapeFrom(schemas.span), { from: 9 }, { into: row }))).toEqual(['to schema']);
  });

  it('neither asks for nor takes what input may not set', () => {
    const Price = shapeFrom(schemas.price, { properties: { code: { readOnly: true }, unit: { hide: true } } });
    const input = { code: 'EUR', unit: 'crate', cents: 2, count: '1' };
    expect(hal.deserialize(Price, input)).toStrictEqual({ cents: 200, count: 1, unit: 'each' });
    const Span = shapeFrom(schemas.span, { properties: { key: { hide: true } } });
    expect(hal.deserialize(Span, { from: 1, to: 2, key: 'k' })).toStrictEqual({ from: 1, to: 2 });
    expect(faults(() => hal.deserialize(Span, { from: 3, to: 2 }))).toStrictEqual(['to schema']);
  });

  it.each(formats)('takes a union as its root in %s', (format) => {
    const Shape = shapeFrom(schemas.shape, {
      links: [{ rel: 'self', href: '/shapes/{id}' }],
      properties: { kind: { name: 'type' }, radius: { name: 'r' } },
    });
    const rows = [
      { kind: 'circle', id: 1, radius: 2 },
      { kind: 'tile', id: 2, side: 3 },
    ];
    const text = hal.serialize(
      rows.map((row) => ({ radius: 0, side: 0, ...row })),
      { type: Shape, format },
    );
    expect(
      hal.deserialize(
        listOf(() => Shape),
        text,
      ),
    ).toStrictEqual(rows);
    expect(hal.serialize(rows[0], { type: Shape })).toBe(
      '{"type":"circle","id":1,"r":2,"_links":{"self":{"href":"/shapes/1"}}}',
    );
    expect(hal.deserialize(Shape, { r: 5 }, { into: rows[0] })).toStrictEqual({ kind: 'circle', id: 1, radius: 5 });
    expect(() => hal.serialize({ kind: 'blob', id: 3 }, { type: Shape })).toThrow(/kind/);
  });

  it.each(formats)('keeps to the schema in tuples, records and other unions in %s', (format) => {
    const Mixed = shapeFrom(schemas.mixed);
    const make = (more) => ({
      pair: ['a', { x: 1, ...more }],
      either: { y: true, ...more },
      byName: { b: { n: 2, ...more } },
      anything: { free: 'form' },
    });
    const text = hal.serialize(make({ cost: 'secret' }), { type: Mixed, format });
    expect(text).not.toContain('secret');
    expect(hal.deserialize(Mixed, text)).toStrictEqual(make());
  });

  it('applies its definition, and each transform once, where a schema contains itself', () => {
    const Folder = shapeFrom(schemas.folder, { properties: { pin: { hide: true } } });
    const tree = { name: 'a', pin: '1', children: [{ name: 'b', pin: '2', children: [] }] };
    expect(hal.toPlain(tree, { type: Folder })).toStrictEqual({ name: 'a', children: [{ name: 'b', children: [] }] });
    expect(hal.deserialize(Folder, tree)).toStrictEqual({ name: 'a!', children: [{ name: 'b!', children: [] }] });
  });
});

describe('shapeFrom', () => {
  const Person = z.object({ id: z.int(), age: z.number().transform((age) => age + 1), token: z.string() });

  it('leaves a property with a shape of its own to that shape', () => {
    const Author = shapeFrom(Person, {
      links: [{ rel: 'self', href: '/p/{id}' }],
      properties: { token: { hide: true } },
    });
    const Post = shapeFrom(z.object({ author: Person }), {
      properties: { author: { embedded: true, type: () => Author } },
    });
    const text = hal.serialize({ author: { id: 1, age: 30, token: 't' } }, { type: Post });
    expect(text).toBe('{"_embedded":{"author":{"id":1,"age":30,"_links":{"self":{"href":"/p/1"}}}}}');
    expect(hal.deserialize(Post, text)).toStrictEqual({ author: { id: 1, age: 31 } });
    expect(faults(() => hal.deserialize(Post, {}))).toStrictEqual(['author required']);
  });

  it.each([
    z.object({ s: z.set(z.object({ a: z.date() })), m: z.map(z.number(), z.bigint()), u: z.instanceof(URL) }),
    toStandardJsonSchema(
      v.object({ s: v.set(v.object({ a: v.date() })), m: v.map(v.number(), v.bigint()), u: v.instance(URL) }),
    ),
  ])('knows sets, maps and classes, which JSON Schema does not (%#)', (schema) => {
    const type = shapeFrom(schema);
    const make = (more) => ({
      s: new Set([{ a: new Date(0), ...more }]),
      m: new Map([[1, 2n]]),
      u: new URL('https://a.example/'),
    });
    const text = hal.serialize(make({ cost: 1 }), { type });
    expect(text).toBe('{"s":[{"a":"1970-01-01T00:00:00.000Z"}],"m":{"1":2},"u":"https://a.example/"}');
    expect(hal.deserialize(type, text)).toStrictEqual(make());
  });

  it('follows intersections, strict objects and a transform of the whole', () => {
    const Both = shapeFrom(z.object({ a: z.number() }).and(z.object({ b: z.boolean() })));
    expect(hal.deserialize(Both, '<resource><a>1</a><b>false</b></resource>')).toStrictEqual({ a: 1, b: false });
    const Strict = shapeFrom(z.strictObject({ inner: z.strictObject({ a: z.number() }) }));
    const input = { inner: { a: 1, b: 2 }, c: 3, _links: {} };
    expect(faults(() => hal.deserialize(Strict, input))).toEqual(['c unknown_property', 'inner.b unknown_property']);
    const Whole = shapeFrom(z.object({ a: z.number() }).transform(({ a }) => ({ a, twice: a * 2 })));
    expect(hal.deserialize(Whole, { a: 2 })).toStrictEqual({ a: 2, twice: 4 });
    expect(hal.serialize({ a: 2, cost: 1 }, { type: Whole })).toBe('{"a":2}');
  });

  it('refuses to write what a transform has reshaped, until a schema names the result', () => {
    const renamed = z.object({ a_b: z.int() }).transform((row) => ({ aB: row.a_b }));
    const advice = /has no 'a_b'.*Pipe the transform/;
    expect(() => hal.serialize({ aB: 1 }, { type: shapeFrom(renamed) })).toThrow(advice);
    expect(() => hal.serialize({ x: { aB: 1 } }, { type: shapeFrom(z.object({ x: renamed })) })).toThrow(advice);
    const Piped = shapeFrom(renamed.pipe(z.object({ aB: z.int() })));
    expect(hal.serialize({ ...hal.deserialize(Piped, { a_b: 1 }), cost: 2 }, { type: Piped })).toBe('{"aB":1}');
  });

  it.each(formats)('reads back a null embed and an empty list of them in %s', (format) => {
    const part = z.object({ x: z.int() });
    const properties = { one: { embedded: true }, many: { embedded: true } };
    const type = shapeFrom(z.object({ one: part.nullable(), many: z.array(part) }), { properties });
    const row = { one: null, many: [] };
    expect(hal.deserialize(type, hal.serialize(row, { type, format }))).toStrictEqual(row);
  });

  it('shows a row only its own variant, where a boolean tells them apart', () => {
    const type = shapeFrom(
      z.union([z.object({ ok: z.literal(true), a: z.int() }), z.object({ ok: z.literal(false), b: z.int() })]),
    );
    const text = hal.serialize({ ok: false, a: 1, b: 2 }, { type, format: 'xml' });
    expect(text).not.toContain('<a>');
    expect(hal.deserialize(type, text)).toStrictEqual({ ok: false, b: 2 });
  });

  it("keeps hidden what an instance's class hides, and out of messages what the shape hides", () => {
    class Card {
      pin = 'secret';
      label = 'a';
    }
    define(Card, { properties: { pin: { hide: true } } });
    const card = z.object({ pin: z.string(), label: z.string() });
    const type = shapeFrom(z.object({ one: card, pair: z.tuple([card]) }));
    expect(hal.serialize({ one: new Card(), pair: [new Card()] }, { type })).toBe(
      '{"one":{"label":"a"},"pair":[{"label":"a"}]}',
    );
    const Telling = shapeFrom(
      card.refine(() => false, { error: ({ input }) => JSON.stringify(input) }),
      { properties: { pin: { hide: true } } },
    );
    expect(() => hal.deserialize(Telling, { label: 'b' }, { into: { pin: 'secret', label: 'a' } })).toThrow(
      /^Row is not valid\.$/,
    );
  });

  it('enforces the constraints that the definition adds', () => {
    const type = shapeFrom(z.object({ n: z.int() }), { properties: { n: { maximum: 5 } } });
    expect(faults(() => hal.deserialize(type, { n: 6 }))).toStrictEqual(['n too_large']);
  });

  it.each([
    [() => shapeFrom({}), 'takes a Standard Schema'],
    [() => shapeFrom(v.object({})), 'toStandardJsonSchema()'],
    [() => shapeFrom(z.array(Person)), 'the schema of an object'],
    [() => shapeFrom(Person, { properties: { tokn: { hide: true } } }), 'properties.tokn is not in the schema'],
    [() => shapeFrom(Person, { exclusionPolicy: 'none' }), 'exclusionPolicy cannot be declared'],
    [() => hal.check(shapeFrom(Person, { properties: { token: { hid: true } } })), 'hid'],
    [() => hal.deserialize(shapeFrom(z.object({ a: z.string().refine(async () => true) })), { a: '' }), 'asynchronous'],
  ])('refuses a mistake (%#)', (make, message) => {
    expect(make).toThrow(
      expect.objectContaining({ name: 'DefinitionError', message: expect.stringContaining(message) }),
    );
  });
});
