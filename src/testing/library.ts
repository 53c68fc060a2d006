import type { Target } from '../metadata/value-type.js';
import type { Criterion, Id, Operator, Query, Row, Store, Values } from '../store/store.js';
import type { Author, Book, ContractModels, Shelf, Tag } from './models.js';

export const MISSING = 987_654;
export const MISSING_UUID = '00000000-0000-4000-8000-000000000000';
export const PUBLISHED = '2020-02-03T04:05:06.789Z';
export const ALL_TITLES = ['Tides', 'Maps', 'Roads 100%', "O'Neill"];

/** A store with the rows that each test starts from. */
export interface Library {
  readonly store: Store;
  readonly Author: Target<Author>;
  readonly Book: Target<Book>;
  readonly Tag: Target<Tag>;
  readonly Shelf: Target<Shelf>;
  readonly ids: Readonly<Record<'ann' | 'bo' | 'sea' | 'old' | 'tides' | 'maps', Id>>;
  titles(query?: Query): Promise<string[]>;
  /** A book that must exist, with its author and its tags. */
  book(id: Id): Promise<Row<Book>>;
}

/** Adds one test of the contract. */
export type AddTest = (name: string, run: (library: Library) => Promise<void>) => void;

export async function stock(store: Store, models: ContractModels): Promise<Library> {
  const { Author, Book, Tag, Shelf } = models as Pick<Library, keyof ContractModels>;
  const add = async (target: Target<{ id?: Id }>, values: Values): Promise<Id> =>
    (await store.insert(target, values)).object.id as Id;
  const ann = await add(Author, { name: 'Ann', email: 'ann@example.org' });
  const bo = await add(Author, { name: 'Bo' });
  const sea = await add(Tag, { label: 'sea' });
  const old = await add(Tag, { label: 'old' });
  const tides = await add(Book, {
    title: 'Tides',
    pages: 200,
    published: new Date(PUBLISHED),
    author: ann,
    tags: [sea, old],
  });
  const maps = await add(Book, { title: 'Maps', pages: 90, inPrint: false, author: ann, tags: [old] });
  await add(Book, { title: 'Roads 100%', pages: 200, author: bo });
  await add(Book, { title: "O'Neill" });
  return {
    ...{ store, Author, Book, Tag, Shelf, ids: { ann, bo, sea, old, tides, maps } },
    titles: async (query) => (await store.list(Book, query)).rows.map((row) => row.object.title),
    async book(id) {
      const row = await store.find(Book, id, { load: { author: {}, tags: {} } });
      if (row === null) throw new Error(`The store does not find the book with the id ${id}.`);
      return row;
    },
  };
}

export function where(property: string, operator: Operator, value: unknown): Criterion {
  return { property, operator, value };
}

export function labelsOf({ tags }: Book): string[] | undefined {
  return tags?.map((tag) => tag.label).sort();
}
