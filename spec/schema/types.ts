import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import { HalSerializer, listOf } from 'represent-hal';
import { shapeFrom } from 'represent-hal/schema';
import * as v from 'valibot';
import { z } from 'zod';
import { check, type Same } from '../types/same.js';

const hal = new HalSerializer();

const BookSchema = z.object({
  id: z.int(),
  title: z.string(),
  pages: z.string().transform(Number).default(1),
  soldAt: z.date().nullable(),
  note: z.string().optional(),
  cost: z.number(),
  shelf: z.object({ since: z.date() }),
});
type Row = z.output<typeof BookSchema>;
declare const row: Row & { extra: string };

const Book = shapeFrom(BookSchema, {
  properties: {
    title: { name: 'heading' },
    cost: { hide: true },
    shelf: { embedded: true },
    label: { getter: (book) => book.title.length },
  },
});

export const plain = hal.toPlain(row, { type: Book });
check<
  Same<
    typeof plain,
    {
      id: number;
      heading: string;
      pages: number;
      soldAt: string | null;
      label: number;
      note?: string;
      _embedded: { shelf: { since: string } };
    }
  >
>();

export const read = hal.deserialize(Book, '');
check<Same<typeof read, Row>>();
export const list = hal.deserialize(
  listOf(() => Book),
  '',
);
check<Same<typeof list, Row[]>>();

export const ark = hal.toPlain({ at: new Date(), n: 1n }, { type: shapeFrom(type({ at: 'Date', n: 'bigint' })) });
check<Same<typeof ark, { at: string; n: bigint }>>();

const Valibot = shapeFrom(toStandardJsonSchema(v.object({ side: v.optional(v.picklist(['l', 'r']), 'l') })));
export const side = hal.deserialize(Valibot, '').side;
check<Same<typeof side, 'l' | 'r'>>();

const Figure = shapeFrom(
  z.discriminatedUnion('kind', [
    z.object({ kind: z.literal('circle'), radius: z.number() }),
    z.object({ kind: z.literal('square'), side: z.number() }),
  ]),
  { properties: { radius: { name: 'r' } } },
);
export const figure = hal.toPlain({ kind: 'circle', radius: 1 }, { type: Figure });
check<Same<typeof figure, { kind: 'circle'; r: number } | { kind: 'square'; side: number }>>();

shapeFrom(BookSchema, { properties: { cots: { hide: true } } }); // refused
shapeFrom(BookSchema, { properties: { cost: { hid: true } } }); // refused
shapeFrom(BookSchema, { link: [] }); // refused
shapeFrom(BookSchema, { name: 'Book', exclusionPolicy: 'none' }); // refused
shapeFrom(BookSchema, { links: [{ rel: 'self', href: (book) => book.isbn }] }); // refused
shapeFrom(z.string()); // refused
shapeFrom(v.object({})); // refused
hal.toPlain({ id: 1 }, { type: Book }); // refused
