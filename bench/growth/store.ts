import assert from 'node:assert/strict';
import { define, listOf } from 'represent-hal';
import { memoryStore, scopedStore, type Store } from 'represent-hal/store';
import { range, type GrowthCase } from './case.js';

class Shelf {
  id = 0;
  books: Book[] = [];
}
class Book {
  id = 0;
  isbn = '';
  lent = false;
  shelf?: Shelf;
  tags: Tag[] = [];
}
class Tag {
  id = 0;
  books: Book[] = [];
}
define(Shelf, { properties: { books: { type: listOf(() => Book) } } });
define(Book, { properties: { shelf: { type: () => Shelf }, tags: { type: listOf(() => Tag) } } });
define(Tag, { properties: { books: { type: listOf(() => Book) } } });

/** Each book has a shelf of its own, and the first tag. */
function library(books: number): Store {
  return memoryStore([
    { type: Shelf, mappedBy: { books: 'shelf' }, rows: range(books).map(() => ({})) },
    { type: Tag, mappedBy: { books: 'tags' }, rows: [{}, {}] },
    { type: Book, unique: ['isbn'], rows: range(books).map((id) => ({ isbn: `old ${id}`, shelf: id, tags: [1] })) },
  ]);
}

const count = async (store: Store): Promise<number> => (await store.list(Book)).rows.length;

function onLibrary(title: string, size: number, run: (store: Store, ids: number[]) => Promise<void>): GrowthCase {
  return {
    title,
    size,
    prepare(books) {
      const [store, ids] = [library(books), range(books)];
      return () => run(store, ids);
    },
  };
}

export const STORE_CASES: GrowthCase[] = [
  onLibrary('Insert rows with a `unique` property into a `memoryStore`', 900, async (store, ids) => {
    for (const id of ids) await store.insert(Book, { isbn: `new ${id}` });
    assert.equal(await count(store), ids.length * 2);
  }),
  onLibrary('Remove rows from a `memoryStore`, one at a time', 600, async (store, ids) => {
    for (const id of ids) await store.remove(Book, id);
    assert.equal(await count(store), 0);
  }),
  onLibrary('Remove them all at once', 600, async (store, ids) => {
    await store.removeAll(Book, ids);
    assert.equal(await count(store), 0);
  }),
  onLibrary('Find each row with a mirrored relation', 600, async (store, ids) => {
    for (const id of ids) assert.equal((await store.find(Shelf, id, { load: { books: {} } })).object.books[0].id, id);
  }),
  onLibrary('Update each row through a `scopedStore`', 600, async (store, ids) => {
    const scoped = scopedStore(store, (type) => (type === Book ? { lent: false } : undefined));
    for (const id of ids) assert.equal((await scoped.update(Book, id, { isbn: `${id}` })).object.isbn, `${id}`);
  }),
  onLibrary('Set the mirrored side of a many-to-many relation', 600, async (store, ids) => {
    const { object } = await store.update(Tag, 2, { books: ids }, { load: { books: {} } });
    assert.equal(object.books.length, ids.length);
  }),
];
