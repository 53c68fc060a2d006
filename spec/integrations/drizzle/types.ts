import { integer, pgTable, serial, text, timestamp } from 'drizzle-orm/pg-core';
import { drizzle } from 'drizzle-orm/pglite';
import { HalSerializer, listOf } from 'represent-hal';
import { drizzleStore, tableShape } from 'represent-hal/drizzle';
import { check, type Same } from '../../types/same.js';

const tags = pgTable('tags', { id: serial().primaryKey(), label: text().notNull() });
const posts = pgTable('posts', { id: serial().primaryKey(), pin: text().notNull(), at: timestamp(), tagId: integer() });

const tag = tableShape(tags);
const post = tableShape(posts, {
  properties: {
    pin: { hide: true },
    tag: { type: () => tag, embedded: true },
    related: { type: listOf(() => tag), embedded: true },
    code: { getter: (row) => row.pin.length },
  },
});

declare const row: typeof posts.$inferSelect;
const plain = new HalSerializer().toPlain(row, { type: post });
check<Same<typeof plain.at, string | null>>();
check<Same<typeof plain.code, number>>();

const store = drizzleStore(drizzle.mock(), [tag, { type: post, via: { tag: posts.tagId } }]);
const { object } = await store.insert(post, {});
export const label: string | undefined = object.tag?.label ?? object.related?.[0]?.label;

export const hidden = plain.pin; // refused
export const wrong: number | undefined = object.tag?.label; // refused
tableShape(posts, { properties: { pni: { hide: true } } }); // refused
tableShape(posts, { properties: { pin: { hidden: true } } }); // refused
drizzleStore(drizzle.mock(), [posts]); // refused
