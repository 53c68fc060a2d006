import { define } from '../metadata/registry.js';
import { listOf, type Target } from '../metadata/value-type.js';

/** Has a generated integer id and a unique e-mail address. Its books mirror `Book.author`. */
export class Author {
  id?: number;
  name = '';
  email: string | null = null;
  books?: Book[];
}

/** Has a generated integer id. It holds the links to its author and its tags. */
export class Book {
  id?: number;
  title = '';
  pages: number | null = null;
  inPrint = true;
  published: Date | null = null;
  author?: Author | null;
  tags?: Tag[];
}

/** Has a generated UUID. */
export class Tag {
  id?: string;
  label = '';
}

/** Has a composite id, whose parts the caller chooses. */
export class Shelf {
  room = '';
  number = 0;
  label = '';
}

define(Author, {
  name: 'Author',
  properties: {
    id: { type: 'integer', readOnly: true },
    name: { type: 'string' },
    email: { type: 'string' },
    books: { type: listOf(() => Book), embedded: true },
  },
});
define(Book, {
  name: 'Book',
  properties: {
    id: { type: 'integer', readOnly: true },
    title: { type: 'string' },
    pages: { type: 'integer' },
    inPrint: { type: 'boolean' },
    published: { type: 'datetime' },
    author: { type: () => Author, embedded: true },
    tags: { type: listOf(() => Tag), embedded: true },
  },
});
define(Tag, { name: 'Tag', properties: { id: { type: 'string', readOnly: true }, label: { type: 'string' } } });
define(Shelf, {
  name: 'Shelf',
  id: ['room', 'number'],
  properties: { room: { type: 'string' }, number: { type: 'integer' }, label: { type: 'string' } },
});

/** The classes that `storeContract` keeps in a store, unless it is given others. */
export const contractModels = { Author, Book, Tag, Shelf } as const;

/** Classes or shapes with the properties of those in `contractModels`. */
export type ContractModels = { readonly [Name in keyof typeof contractModels]: Target };
