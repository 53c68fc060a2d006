import { assertHas, assertSame, shown } from './assertions.js';
import { labelsOf, MISSING, MISSING_UUID, PUBLISHED, type AddTest } from './library.js';

export function findTests(test: AddTest): void {
  test('gives an instance with typed values', async ({ store, Book, ids }) => {
    const object = (await store.find(Book, ids.tides))?.object;
    assertHas(object, { id: ids.tides, title: 'Tides', pages: 200, inPrint: true, published: new Date(PUBLISHED) });
    assertSame(object?.constructor, typeof Book === 'function' ? Book : Object);
  });

  test('takes an integer id as text, and a UUID', async ({ store, Book, Tag, ids }) => {
    assertSame((await store.find(Book, String(ids.maps)))?.object.title, 'Maps');
    assertSame(String(ids.sea).replace(/[\da-f]/g, '0'), MISSING_UUID.replace(/\d/g, '0'));
    assertSame((await store.find(Tag, ids.sea))?.object.label, 'sea');
  });

  for (const id of [MISSING, 'abc', '1.5', '01', '1x', '1 OR 1=1', '99999999999999999999', 3_000_000_000, 'a/b?c']) {
    test(`gives null for the integer id ${shown(id)}`, async ({ store, Book }) => {
      assertSame(await store.find(Book, id), null);
    });
  }

  for (const id of [MISSING_UUID, 'not-a-uuid', 7]) {
    test(`gives null for the UUID ${shown(id)}`, async ({ store, Tag }) => assertSame(await store.find(Tag, id), null));
  }

  test('gives objects that are not the stored ones', async ({ book, ids }) => {
    const { object } = await book(ids.tides);
    object.title = 'Changed';
    object.published?.setUTCFullYear(1999);
    assertHas((await book(ids.tides)).object, { title: 'Tides', published: new Date(PUBLISHED) });
  });

  test('loads relations at any depth', async ({ store, Author, Book, ids }) => {
    const books = (await store.find(Author, ids.ann, { load: { books: { tags: {} } } }))?.object.books;
    assertSame(
      books?.map((one) => [one.title, labelsOf(one)]),
      [
        ['Tides', ['old', 'sea']],
        ['Maps', ['old']],
      ],
    );
    assertSame(books?.[0]?.constructor, typeof Book === 'function' ? Book : Object);
  });
}
