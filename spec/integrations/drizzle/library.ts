import { listOf, type Shape } from 'represent-hal';
import { tableShape } from 'represent-hal/drizzle';
import { buildersFor, type Engine } from './databases.js';

/** The tables and shapes for the models of the store contract. */
export function libraryFor(engine: Engine, versioned = false) {
  const { table, id, uuidKey, text, integer, boolean, moment, primaryKey } = buildersFor(engine);
  const version = () => (versioned ? { version: integer().notNull().default(1) } : {});
  const authors = table('authors', { id: id(), name: text().notNull(), email: text().unique(), ...version() });
  const tags = table('tags', { id: uuidKey(), label: text().notNull(), ...version() });
  const books = table('books', {
    id: id(),
    title: text().notNull(),
    pages: integer(),
    inPrint: boolean().notNull().default(true),
    published: moment(),
    authorId: integer().references(() => authors.id),
    ...version(),
  });
  const tagKey = engine === 'PostgreSQL' ? buildersFor(engine).uuid : text;
  const bookTags = table(
    'book_tags',
    {
      bookId: integer()
        .notNull()
        .references(() => books.id),
      tagId: tagKey()
        .notNull()
        .references(() => tags.id),
    },
    (own: any) => [primaryKey({ columns: [own.bookId, own.tagId] })],
  );
  const shelves = table(
    'shelves',
    { room: text().notNull(), number: integer().notNull(), label: text(), ...version() },
    (own: any) => [primaryKey({ columns: [own.room, own.number] })],
  );
  const Author: Shape<any> = tableShape(authors, {
    name: 'Author',
    properties: { books: { type: listOf(() => Book), embedded: true } },
  });
  const Tag: Shape<any> = tableShape(tags, { name: 'Tag' });
  const Book: Shape<any> = tableShape(books, {
    name: 'Book',
    properties: { author: { type: () => Author, embedded: true }, tags: { type: listOf(() => Tag), embedded: true } },
  });
  const models = { Author, Book, Tag, Shelf: tableShape(shelves, { name: 'Shelf' }) };
  const entries = Object.values(models).map((type) => (versioned ? { type, version: 'version' } : type));
  return { schema: { authors, tags, books, bookTags, shelves }, models, entries };
}
