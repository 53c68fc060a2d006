import { idOf } from '../store/ids.js';
import type { Id } from '../store/store.js';
import { assertFails, assertHas, assertSame, shown } from './assertions.js';
import type { AddTest, Library } from './library.js';

const SHELVES = [
  { room: 'west', number: 2, label: 'w2' },
  { room: 'east, 5%', number: 10, label: 'e10' },
  { room: 'west', number: 10, label: 'w10' },
  { room: 'east, 5%', number: 2, label: 'e2' },
];

interface Shelves extends Library {
  at(room: string, number: number): Id;
  labels(): Promise<string[]>;
}

export function compositeIdTests(add: AddTest): void {
  const test = (name: string, run: (shelves: Shelves) => Promise<void>): void =>
    add(name, async (library) => {
      const { store, Shelf } = library;
      for (const values of SHELVES) assertHas((await store.insert(Shelf, values)).object, values);
      await run({
        ...library,
        at: (room, number) => idOf(Shelf, { room, number }) as Id,
        labels: async () => (await store.list(Shelf)).rows.map((row) => row.object.label),
      });
    });

  test('find one row, and order rows part by part', async ({ store, Shelf, at, labels }) => {
    assertHas((await store.find(Shelf, at('east, 5%', 2)))?.object, { room: 'east, 5%', number: 2, label: 'e2' });
    assertSame(await labels(), ['e2', 'e10', 'w2', 'w10']);
  });

  for (const id of ['west', 'west,3', 'west,x', 'west,02', 'west,2,2']) {
    test(`find no row for ${shown(id)}`, async ({ store, Shelf }) => assertSame(await store.find(Shelf, id), null));
  }

  test('update one row, and no part of its id', async ({ store, Shelf, at, labels }) => {
    const { object } = await store.update(Shelf, at('west', 2), { number: 3, label: 'new' });
    assertSame([object.number, await labels()], [2, ['e2', 'e10', 'new', 'w10']]);
  });

  test('are unique as a whole', async ({ store, Shelf }) => {
    await assertFails(store.insert(Shelf, { room: 'west', number: 2, label: 'x' }), 'ConflictError', 'unique_conflict');
  });

  test('remove only the rows that are named', async ({ store, Shelf, at, labels }) => {
    const ids = [at('west', 2), at('east, 5%', 10)];
    if (store.removeAll) await store.removeAll(Shelf, ids);
    else for (const id of ids) await store.remove(Shelf, id);
    await store.remove(Shelf, at('west', 10));
    assertSame(await labels(), ['e2']);
  });
}
