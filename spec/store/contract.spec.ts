import { scopedStore, type Store } from 'represent-hal/store';
import { storeContract as published } from 'represent-hal/testing';
import { expect, it } from 'vitest';
import { libraryInMemory, Shelf, storeContract, where } from './contract.js';
import { scopeContract } from './scope-contract.js';

const everyRow = () => scopedStore(libraryInMemory(), (type) => [where(type === Shelf ? 'number' : 'id', 'ne', 0)]);

storeContract('the memory store', libraryInMemory, { compositeIds: true });
storeContract('a scope that every row is in', everyRow, { compositeIds: true });
scopeContract('the memory store', libraryInMemory);

it.each<[string, (store: Store) => Partial<Store>, string]>([
  [
    'ignores revisions',
    (store) => ({ update: (type, id, values) => store.update(type, id, values) }),
    'let a write through once',
  ],
  [
    'ignores criteria',
    (store) => ({ list: (type, query) => store.list(type, { ...query, where: [] }) }),
    'filters by pages eq 200',
  ],
  ['removes nothing', () => ({ remove: async () => {} }), 'remove only the rows that are named'],
])('fails a store that %s', async (_, flaw, test) => {
  const tests = new Map<string, () => Promise<void>>();
  const open = (store = libraryInMemory()) => ({ ...store, ...flaw(store) });
  published('a flawed store', open, { describe: (_name, body) => body(), it: (name, body) => tests.set(name, body) });
  await expect(tests.get(test)!()).rejects.toThrow(/^Expected .+, but got/);
});

it("asks for the runner's functions where they are not global", () => {
  expect(() => published('a store', libraryInMemory)).toThrow('pass { describe, it }');
});
