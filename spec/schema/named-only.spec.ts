import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { HalSerializer } from 'represent-hal';
import { shapeFrom } from 'represent-hal/schema';
import * as v from 'valibot';
import { describe, expect, it } from 'vitest';

const hal = new HalSerializer();
const valibot = (schema) => shapeFrom(toStandardJsonSchema(schema));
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
});
