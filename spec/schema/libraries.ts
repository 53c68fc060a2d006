import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import * as v from 'valibot';
import { z } from 'zod';

/** The same schemas in each library. */
const zod = {
  book: z.object({
    id: z.int(),
    title: z.string().trim().min(2),
    pages: z.int().min(1).default(100),
    inPrint: z.boolean(),
    state: z.enum(['draft', 'sold']),
    soldAt: z.date().nullable(),
    serial: z.bigint(),
    note: z.string().optional(),
    tags: z.array(z.string()),
    shelf: z.object({ rowNumber: z.int().max(9), side: z.string().default('left') }),
    reviews: z.array(z.object({ stars: z.number() })),
    cover: z.discriminatedUnion('kind', [
      z.object({ kind: z.literal('hard'), grams: z.number() }),
      z.object({ kind: z.literal('soft'), glossy: z.boolean() }),
    ]),
  }),
  shape: z.discriminatedUnion('kind', [
    z.object({ id: z.int(), kind: z.literal('circle'), radius: z.number() }),
    z.object({ id: z.int(), kind: z.literal(['square', 'tile']), side: z.number() }),
  ]),
  price: z.object({
    code: z.string().regex(/^[A-Z]{3}$/),
    cents: z.number().transform((euros) => euros * 100),
    count: z.string().transform(Number),
    unit: z.string().default('each'),
  }),
  span: z
    .object({ from: z.number(), to: z.number(), key: z.string() })
    .refine(({ from, to }) => from <= to, { path: ['to'], message: 'is too early' }),
  mixed: z.object({
    pair: z.tuple([z.string(), z.object({ x: z.number() })]),
    either: z.union([z.number(), z.object({ y: z.boolean() })]),
    byName: z.record(z.string(), z.object({ n: z.number() })),
    anything: z.unknown(),
  }),
  folder: z.object({
    name: z.string().transform((name) => `${name}!`),
    pin: z.string().optional(),
    get children() {
      return z.array(zod.folder);
    },
  }),
};

const arktype = {
  book: type({
    id: 'number.integer',
    title: type('string.trim').to('string >= 2'),
    pages: 'number.integer >= 1 = 100',
    inPrint: 'boolean',
    state: "'draft' | 'sold'",
    soldAt: 'Date | null',
    serial: 'bigint',
    'note?': 'string',
    tags: 'string[]',
    shelf: { rowNumber: 'number.integer <= 9', side: "string = 'left'" },
    reviews: type({ stars: 'number' }).array(),
    cover: type({ kind: "'hard'", grams: 'number' }).or({ kind: "'soft'", glossy: 'boolean' }),
  }),
  shape: type({ id: 'number.integer', kind: "'circle'", radius: 'number' }).or({
    id: 'number.integer',
    kind: "'square' | 'tile'",
    side: 'number',
  }),
  price: type({
    code: /^[A-Z]{3}$/,
    cents: type('number').pipe((euros) => euros * 100),
    count: 'string.numeric.parse',
    unit: "string = 'each'",
  }),
  span: type({ from: 'number', to: 'number', key: 'string' }).narrow(
    ({ from, to }, context) => from <= to || context.reject({ path: ['to'], message: 'is too early' }),
  ),
  mixed: type({
    pair: ['string', { x: 'number' }],
    either: type('number').or({ y: 'boolean' }),
    byName: { '[string]': { n: 'number' } },
    anything: 'unknown',
  }),
  folder: type({ name: type('string').pipe((name) => `${name}!`), 'pin?': 'string', children: 'this[]' }),
};

const integer = v.pipe(v.number(), v.integer());
const folder = v.object({
  name: v.pipe(
    v.string(),
    v.transform((name) => `${name}!`),
  ),
  pin: v.optional(v.string()),
  children: v.array(v.lazy(() => folder)),
});
const valibot = {
  book: v.object({
    id: integer,
    title: v.pipe(v.string(), v.trim(), v.minLength(2)),
    pages: v.optional(v.pipe(integer, v.minValue(1)), 100),
    inPrint: v.boolean(),
    state: v.picklist(['draft', 'sold']),
    soldAt: v.nullable(v.date()),
    serial: v.bigint(),
    note: v.optional(v.string()),
    tags: v.array(v.string()),
    shelf: v.object({ rowNumber: v.pipe(integer, v.maxValue(9)), side: v.optional(v.string(), 'left') }),
    reviews: v.array(v.object({ stars: v.number() })),
    cover: v.variant('kind', [
      v.object({ kind: v.literal('hard'), grams: v.number() }),
      v.object({ kind: v.literal('soft'), glossy: v.boolean() }),
    ]),
  }),
  shape: v.variant('kind', [
    v.object({ id: integer, kind: v.literal('circle'), radius: v.number() }),
    v.object({ id: integer, kind: v.picklist(['square', 'tile']), side: v.number() }),
  ]),
  price: v.object({
    code: v.pipe(v.string(), v.regex(/^[A-Z]{3}$/)),
    cents: v.pipe(
      v.number(),
      v.transform((euros) => euros * 100),
    ),
    count: v.pipe(v.string(), v.transform(Number)),
    unit: v.optional(v.string(), 'each'),
  }),
  span: v.pipe(
    v.object({ from: v.number(), to: v.number(), key: v.string() }),
    v.forward(
      v.check(({ from, to }) => from <= to, 'is too early'),
      ['to'],
    ),
  ),
  mixed: v.object({
    pair: v.tuple([v.string(), v.object({ x: v.number() })]),
    either: v.union([v.number(), v.object({ y: v.boolean() })]),
    byName: v.record(v.string(), v.object({ n: v.number() })),
    anything: v.unknown(),
  }),
  folder,
};

export const libraries = Object.entries({
  zod,
  arktype,
  valibot: Object.fromEntries(Object.entries(valibot).map(([name, schema]) => [name, toStandardJsonSchema(schema)])),
});

export const book = () => ({
  id: 7,
  title: 'Tides',
  pages: 320,
  inPrint: false,
  state: 'sold',
  soldAt: new Date('2031-03-09T10:00:00Z'),
  serial: 9007199254740993n,
  tags: ['12'],
  shelf: { rowNumber: 3, side: 'right' },
  reviews: [{ stars: 4.5 }],
  cover: { kind: 'soft', glossy: true },
});

/** The path and code of each issue that a call throws. */
export function faults(read) {
  try {
    read();
  } catch (error) {
    if (!error.issues) throw error;
    return error.issues.map(({ path, code }) => `${path} ${code}`).sort();
  }
  return [];
}
