import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { HalSerializer } from 'represent-hal';
import { shapeFrom } from 'represent-hal/schema';
import * as v from 'valibot';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { faults } from './libraries.js';

const hal = new HalSerializer();
const patch = (schema, into, input) => hal.deserialize(shapeFrom(schema), input, { into, merge: true });
const words = (text) => text.split(',');

describe('a patch by a schema', () => {
  it('applies no default inside an object that is transformed', () => {
    const size = z.object({ w: z.int(), h: z.int().default(1) }).transform((one) => ({ ...one, area: one.w * one.h }));
    expect(patch(z.object({ size }), { size: { w: 2, h: 3, area: 6 } }, { size: { w: 5 } })).toStrictEqual({
      size: { w: 5, h: 3, area: 15 },
    });
  });

  it('puts a nested member back to its default by null', () => {
    const schema = z.object({ size: z.object({ w: z.int().optional(), h: z.int().default(1) }) });
    expect(patch(schema, { size: { w: 2, h: 3 } }, { size: { w: null, h: null } })).toStrictEqual({ size: { h: 1 } });
  });

  it.each([
    z.object({
      a: z.object({
        b: z.object({ n: z.int().transform((n) => n + 1), tags: z.string().transform(words) }).optional(),
      }),
    }),
    toStandardJsonSchema(
      v.object({
        a: v.object({
          b: v.optional(
            v.object({
              n: v.pipe(
                v.number(),
                v.transform((n) => n + 1),
              ),
              tags: v.pipe(v.string(), v.transform(words)),
            }),
          ),
        }),
      }),
    ),
  ])('leaves alone a nested member whose result is no valid input (%#)', (schema) => {
    const row = (n) => ({ a: { b: { n, tags: ['x'] } } });
    expect(patch(schema, row(1), { a: { b: { n: 5 } } })).toStrictEqual(row(6));
    expect(faults(() => patch(schema, row(1), { a: { b: { n: 'x' } } }))).toStrictEqual(['a.b.n schema']);
  });

  it('does not skip the rule of a nested object for such a member', () => {
    const inner = z.object({ n: z.int(), tags: z.string().transform(words) }).refine(({ n }) => n < 3);
    expect(() => patch(z.object({ inner }), { inner: { n: 1, tags: ['x'] } }, { inner: { n: 5 } })).toThrow(
      'not valid',
    );
  });

  it("shows Zod's rules on the whole object the stored values, and does not transform them again", () => {
    const cents = z.number().transform((euros) => euros * 100);
    const schema = z
      .object({ min: cents, max: cents, tags: z.string().transform(words) })
      .refine(({ min, max }) => min <= max, { path: ['min'] });
    const row = (min) => ({ min, max: 500, tags: ['x'] });
    expect(patch(schema, row(100), { min: 4 })).toStrictEqual(row(400));
    expect(faults(() => patch(schema, row(100), { min: 6 }))).toStrictEqual(['min schema']);
    expect(faults(() => patch(schema, row(100), { min: 'x' }))).toStrictEqual(['min schema']);
  });

  it('takes back the date that a day became', () => {
    const day = v.pipe(v.string(), v.isoDate(), v.toDate());
    const schema = toStandardJsonSchema(
      v.pipe(
        v.object({ from: day, to: day }),
        v.check(({ from, to }) => from < to),
      ),
    );
    const row = (to) => ({ from: new Date('2031-03-09'), to: new Date(to) });
    expect(patch(schema, row('2031-03-10'), { to: '2031-03-12' })).toStrictEqual(row('2031-03-12'));
    const type = shapeFrom(schema);
    expect(hal.deserialize(type, hal.serialize(row('2031-03-10'), { type }))).toStrictEqual(row('2031-03-10'));
  });

  it('keeps the stored keys of a record that it does not name', () => {
    const schema = z.object({ stock: z.partialRecord(z.enum(['a']), z.int()) });
    expect(patch(schema, { stock: { a: 1, old: 2 } }, { stock: { a: 3 } })).toStrictEqual({ stock: { a: 3, old: 2 } });
  });
});
