import type { Values } from '../store/store.js';
import { assertFails, assertSame } from './assertions.js';
import type { AddTest, Library } from './library.js';

const STALE = ['StaleRevisionError', 'stale_revision'] as const;

const RACES: Readonly<Record<string, (writer: number, ids: Library['ids']) => Values>> = {
  'different values': (writer) => ({ pages: writer }),
  'the values it has': () => ({ pages: 200 }),
  'only a relation': (writer, { sea }) => ({ tags: writer % 2 ? [sea] : [] }),
};

export function revisionTests(test: AddTest): void {
  test('stay the same until the row is written', async ({ store, Author, Book, ids }) => {
    const revision = (await store.find(Book, ids.tides))?.revision;
    await store.update(Author, ids.bo, { name: 'Bob' });
    assertSame([typeof revision, (await store.find(Book, ids.tides))?.revision], ['string', revision]);
  });

  test('let a write through once', async ({ store, Book, ids: { tides } }) => {
    const revision = (await store.find(Book, tides))?.revision;
    const next = await store.update(Book, tides, { pages: 1 }, { revision });
    await assertFails(store.update(Book, tides, { pages: 2 }, { revision }), ...STALE);
    await assertFails(store.remove(Book, tides, { revision }), ...STALE);
    assertSame((await store.find(Book, tides))?.object.pages, 1);
    await store.remove(Book, tides, { revision: next.revision });
  });

  for (const [what, valuesOf] of Object.entries(RACES)) {
    test(`let one of 50 writers of ${what} win`, async ({ store, Book, ids }) => {
      const revision = (await store.find(Book, ids.tides))?.revision;
      const writes = Array.from({ length: 50 }, (_, writer) =>
        store.update(Book, ids.tides, valuesOf(writer, ids), { revision }),
      );
      const results = await Promise.allSettled(writes);
      const winners = results.flatMap((result) => (result.status === 'fulfilled' ? result.value : []));
      const stale = results.filter(
        (result) => result.status === 'rejected' && result.reason?.code === 'stale_revision',
      );
      assertSame({ winners: winners.length, stale: stale.length }, { winners: 1, stale: 49 });
      assertSame((await store.find(Book, ids.tides))?.object.pages, winners[0]?.object.pages);
    });
  }
}
