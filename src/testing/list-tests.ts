import type { Criterion, Operator, Query } from '../store/store.js';
import { assertSame, shown } from './assertions.js';
import { ALL_TITLES, labelsOf, PUBLISHED, where, type AddTest } from './library.js';

const FILTERS: readonly (readonly [string, Operator, unknown, string[]])[] = [
  ['title', 'eq', "O'Neill", ["O'Neill"]],
  ['title', 'eq', "x' OR '1'='1", []],
  ['pages', 'eq', 200, ['Tides', 'Roads 100%']],
  ['pages', 'eq', null, ["O'Neill"]],
  ['inPrint', 'eq', false, ['Maps']],
  ['published', 'eq', new Date(PUBLISHED), ['Tides']],
  ['pages', 'ne', 200, ['Maps', "O'Neill"]],
  ['pages', 'ne', null, ['Tides', 'Maps', 'Roads 100%']],
  ['pages', 'lt', 200, ['Maps']],
  ['pages', 'lte', 90, ['Maps']],
  ['pages', 'gt', 90, ['Tides', 'Roads 100%']],
  ['published', 'gte', new Date('2020-01-01T00:00:00Z'), ['Tides']],
  ['title', 'in', ['Maps', 'Tides', 'None'], ['Tides', 'Maps']],
  ['title', 'in', [], []],
  ['title', 'contains', 'AP', ['Maps']],
  ['title', 'contains', '%', ['Roads 100%']],
  ['title', 'contains', '_', []],
  ['author', 'eq', null, ["O'Neill"]],
  ['author.name', 'eq', 'Bo', ['Roads 100%']],
  ['pages', 'eq', 'many', []],
];

const PAGES: readonly (readonly [Query, string[]])[] = [
  [{ limit: 2 }, ['Tides', 'Maps']],
  [{ limit: 2, offset: 2 }, ['Roads 100%', "O'Neill"]],
  [{ limit: 2, offset: 1 }, ['Maps', 'Roads 100%']],
  [{ offset: 3 }, ["O'Neill"]],
  [{ limit: 2, offset: 8 }, []],
  [{ limit: 0 }, []],
];

export function listTests(test: AddTest): void {
  test('gives all rows by id, and no total unless asked', async ({ store, Book, titles }) => {
    assertSame([await titles(), (await store.list(Book)).total], [ALL_TITLES, undefined]);
  });

  for (const [property, operator, value, expected] of FILTERS) {
    test(`filters by ${property} ${operator} ${shown(value)}`, async ({ titles }) => {
      assertSame(await titles({ where: [where(property, operator, value)] }), expected);
    });
  }

  test('filters by the id of a relation, and by several criteria at once', async ({ titles, ids }) => {
    const meeting = (...criteria: Criterion[]): Promise<string[]> => titles({ where: criteria });
    assertSame(await meeting(where('author', 'eq', ids.ann)), ['Tides', 'Maps']);
    assertSame(await meeting(where('tags', 'eq', ids.sea)), ['Tides']);
    assertSame(await meeting(where('author', 'eq', ids.ann), where('pages', 'gt', 100)), ['Tides']);
  });

  test('sorts by several keys, with null smallest and ties by id', async ({ titles }) => {
    assertSame(await titles({ sort: [{ property: 'pages' }] }), ["O'Neill", 'Maps', 'Tides', 'Roads 100%']);
    const sort = [{ property: 'pages', descending: true }, { property: 'title' }];
    assertSame(await titles({ sort }), ['Roads 100%', 'Tides', 'Maps', "O'Neill"]);
  });

  for (const [page, expected] of PAGES) {
    test(`pages by ${shown(page)} and counts all rows`, async ({ store, Book }) => {
      const { rows, total } = await store.list(Book, { ...page, count: true, load: { tags: {} } });
      assertSame([rows.map((row) => row.object.title), total], [expected, 4]);
    });
  }

  test('counts each matching row once', async ({ store, Book, ids }) => {
    const query = { where: [where('tags', 'in', [ids.sea, ids.old])], limit: 1, count: true };
    assertSame((await store.list(Book, query)).total, 2);
  });

  test('loads an empty relation as null or an empty array', async ({ store, Book }) => {
    const { rows } = await store.list(Book, { load: { author: {}, tags: {} } });
    assertSame(
      rows.map(({ object }) => [object.author && object.author.name, labelsOf(object)]),
      [
        ['Ann', ['old', 'sea']],
        ['Ann', ['old']],
        ['Bo', []],
        [null, []],
      ],
    );
  });
}
