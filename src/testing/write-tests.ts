import type { Id } from '../store/store.js';
import { assertFails, assertHas, assertSame, shown } from './assertions.js';
import { ALL_TITLES, labelsOf, MISSING, MISSING_UUID, where, type AddTest } from './library.js';

const BROKEN = ['ConflictError', 'reference_conflict'] as const;

export function writeTests(test: AddTest): void {
  test('gives an inserted row with its id, defaults, relations and revision', async ({ store, Book, ids }) => {
    const title = 'Réf №1 🌊';
    const { object, revision } = await store.insert(Book, { title, author: ids.bo }, { load: { author: {} } });
    assertHas({ ...object, author: object.author?.name }, { title, pages: null, inPrint: true, author: 'Bo' });
    assertHas((await store.update(Book, object.id as Id, { pages: 1 }, { revision })).object, { title, pages: 1 });
  });

  test('updates only what is given, and never the id', async ({ store, Book, book, ids }) => {
    await store.update(Book, ids.tides, { id: MISSING, pages: null, title: undefined });
    const { object } = await book(ids.tides);
    assertHas(object, { id: ids.tides, title: 'Tides', pages: null });
    assertSame([object.author?.id, labelsOf(object)], [ids.ann, ['old', 'sea']]);
  });

  test('replaces and clears relations by id', async ({ store, Book, book, ids }) => {
    const load = { author: {}, tags: {} };
    const { object } = await store.update(Book, ids.maps, { author: ids.bo, tags: [ids.sea] }, { load });
    assertSame([object.author?.name, labelsOf(object)], ['Bo', ['sea']]);
    await store.update(Book, ids.maps, { author: null, tags: [] });
    assertHas((await book(ids.maps)).object, { author: null, tags: [] });
  });

  test('writes a relation from its mirrored side', async ({ store, Author, titles, ids }) => {
    await store.update(Author, ids.bo, { books: [ids.maps] });
    assertSame(await titles({ where: [where('author', 'eq', ids.bo)] }), ['Maps']);
    assertSame(await titles({ where: [where('author', 'eq', null)] }), ['Roads 100%', "O'Neill"]);
  });

  test('removes a row and its links, but not the rows it links to', async ({ store, Book, Tag, ids }) => {
    await store.remove(Book, ids.tides);
    assertSame([await store.find(Book, ids.tides), (await store.list(Tag)).rows.length], [null, 2]);
  });

  for (const id of [MISSING, 'abc']) {
    test(`fails to update or remove the missing row ${shown(id)}`, async ({ store, Book }) => {
      await assertFails(store.update(Book, id, { title: 'x' }), 'NotFoundError', 'row_not_found');
      await assertFails(store.remove(Book, id), 'NotFoundError', 'row_not_found');
    });
  }

  test('refuses a unique value that is taken, and says nothing of SQL', async ({ store, Author, ids }) => {
    const taken = { name: 'Cy', email: 'ann@example.org' };
    for (const write of [() => store.insert(Author, taken), () => store.update(Author, ids.bo, taken)]) {
      const { message } = await assertFails(write(), 'ConflictError', 'unique_conflict');
      assertSame(/constraint|insert|update|UQ_/i.exec(message)?.input, undefined);
    }
    assertSame(
      (await store.list(Author)).rows.map((row) => row.object.name),
      ['Ann', 'Bo'],
    );
  });

  test('changes nothing when a link leads nowhere', async ({ store, Book, book, titles, ids }) => {
    const before = await book(ids.tides);
    for (const links of [{ author: MISSING }, { author: ids.bo, tags: [ids.sea, MISSING_UUID] }]) {
      await assertFails(store.update(Book, ids.tides, { title: 'x', ...links }), ...BROKEN);
      await assertFails(store.insert(Book, { title: 'x', ...links }), ...BROKEN);
    }
    assertSame([await book(ids.tides), await titles()], [before, ALL_TITLES]);
  });

  test('refuses to remove a row that another links to', async ({ store, Author, ids }) => {
    await assertFails(store.remove(Author, ids.ann), ...BROKEN);
    assertSame((await store.find(Author, ids.ann))?.object.name, 'Ann');
  });

  test('removes several rows or none, if it has removeAll', async ({ store, Author, Book, titles, ids }) => {
    if (store.removeAll === undefined) return;
    const cy = (await store.insert(Author, { name: 'Cy' })).object.id as Id;
    await assertFails(store.removeAll(Author, [cy, ids.ann]), ...BROKEN);
    assertSame((await store.list(Author)).rows.length, 3);
    await store.removeAll(Book, [ids.tides, ids.maps, MISSING]);
    assertSame(await titles(), ['Roads 100%', "O'Neill"]);
  });
}
