import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import mongoose from 'mongoose';
import { HalSerializer } from 'represent-hal';
import { shapeFrom } from 'represent-hal/schema';
import * as v from 'valibot';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';

const hal = new HalSerializer();
const valibot = (schema) => shapeFrom(toStandardJsonSchema(schema));
const zod = (value) => shapeFrom(z.object({ value }));
const ark = (value) => shapeFrom(type({ value }));
const A = z.object({ a: z.int() });
const row = { a: 1, cost: 'secret' };

describe('what a schema names', () => {
  it.each(['json', 'xml'])("is found behind Valibot's required, nonNullable and nonNullish in %s", (format) => {
    const part = v.object({ a: v.number() });
    const tree = v.lazy(() =>
      v.object({
        ...v.required(v.partial(v.object({ one: part, at: v.date() }))).entries,
        two: v.nonNullable(v.nullable(v.required(v.partial(part)))),
        kids: v.nonNullish(v.nullish(v.set(tree))),
      }),
    );
    const make = (held, kids) => ({ one: held, at: new Date(0), two: held, kids: new Set(kids) });
    const type = valibot(tree);
    const text = hal.serialize(make(row, [make(row, [])]), { type, format });
    expect(text).not.toContain('secret');
    expect(hal.deserialize(type, text)).toStrictEqual(make({ a: 1 }, [make({ a: 1 }, [])]));
  });

  const kind = (name) => z.object({ meta: z.object({ kind: z.literal(name) }) });
  const id = '64b7f0c2a1d3e4f5a6b7c8d9';

  it.each([
    [zod(z.union([z.object({ a: z.string(), cost: z.string().optional() }), A])), row, { a: 1 }],
    [
      zod(z.union([kind('x').extend({ cost: z.string() }), kind('y')])),
      { ...row, meta: { kind: 'y' } },
      { meta: { kind: 'y' } },
    ],
    [zod(z.union([z.array(z.string()), z.array(A)])), [row], [{ a: 1 }]],
    [ark(type('string[]').or(type({ a: 'number' }).array())), [row], [{ a: 1 }]],
    [zod(z.union([A, z.record(z.string(), z.string())])), { b: 'c' }, { b: 'c' }],
    [zod(z.union([A, z.record(z.string(), z.unknown())])), row, { a: 1 }],
    [zod(z.union([A, z.string()])), new mongoose.Types.ObjectId(id), id],
  ])('is that of the option of a union whose types fit (%#)', (shape, value, written) => {
    expect(hal.toPlain({ value }, { type: shape })).toStrictEqual({ value: written });
    expect(hal.deserialize(shape, { value: written })).toStrictEqual({ value: written });
  });

  const same = A.transform((value) => value);
  const keyed = z.partialRecord(z.enum(['a']), z.int());

  it.each([
    [zod(z.record(z.enum(['a']), z.int())), row, { a: 1 }],
    [zod(z.array(z.record(z.string(), keyed))), [{ b: row }], [{ b: { a: 1 } }]],
    [zod(z.tuple([keyed])), [row], [{ a: 1 }]],
    [valibot(v.object({ value: v.record(v.picklist(['a']), v.number()) })), row, { a: 1 }],
    [ark({ '[/^a/]': 'number' }), row, { a: 1 }],
    [ark('object'), { b: 'c' }, { b: 'c' }],
    [zod(z.tuple([z.int()])), [1, row], [1]],
    [valibot(v.object({ value: v.tuple([v.number()]) })), [1, row], [1]],
    [zod(z.tuple([z.int()], z.unknown())), [1, 'b'], [1, 'b']],
    [zod(z.tuple([same])), [row], [{ a: 1 }]],
    [zod(z.object({}).catchall(same)), { b: row }, { b: { a: 1 } }],
    [zod(A.and(z.record(z.string(), z.int()))), { a: 1, b: 2 }, { a: 1, b: 2 }],
    [zod(A.extend({ cost: z.never().optional() })), row, { a: 1 }],
    [zod(A.extend({ cost: z.undefined().optional() })), row, { a: 1 }],
  ])('is all that is written of records, tuples and members that cannot be (%#)', (shape, value, written) => {
    expect(hal.toPlain({ value }, { type: shape })).toStrictEqual({ value: written });
    expect(hal.deserialize(shape, { value: written })).toStrictEqual({ value: written });
  });

  it('converts XML for what unknown input is piped into', () => {
    expect(hal.deserialize(zod(z.unknown().pipe(A)), '<resource><value><a>1</a></value></resource>')).toStrictEqual({
      value: { a: 1 },
    });
  });

  it('is no object, in a union of scalars', () => {
    expect(() => hal.serialize({ value: row }, { type: zod(z.union([z.string(), z.int()])) })).toThrow(
      'Row.value holds an object where its schema has none.',
    );
  });

  it('stays hidden wherever the schema contains itself', () => {
    const Folder = z.object({
      a: z.int(),
      cost: z.string().optional(),
      get parent() {
        return z.union([z.string(), Folder]).optional();
      },
      get kids() {
        return z.array(Folder).optional();
      },
    });
    const shape = shapeFrom(Folder.describe('A folder'), {
      properties: { cost: { hide: true }, a: { readOnly: true } },
    });
    const open = shapeFrom(Folder, { properties: { cost: { hide: true } } });
    expect(hal.deserialize(open, { ...row, parent: row })).toStrictEqual({ a: 1, parent: { a: 1 } });
    expect(hal.toPlain({ ...row, parent: row, kids: [row] }, { type: shape })).toStrictEqual({
      a: 1,
      parent: { a: 1 },
      kids: [{ a: 1 }],
    });
  });
});
