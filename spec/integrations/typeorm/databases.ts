import type { Extensions } from '@electric-sql/pglite';
import { DataSource, EntitySchema, type DataSourceOptions } from 'typeorm';
import { Author, Book, Shelf, Tag } from '../../store/models.js';
import { emptyDatabase, emptying, suitePackage, type Engine } from '../sql/engines.js';

export { ENGINES, type Engine } from '../sql/engines.js';

export interface TestDatabase {
  source: DataSource;
  /** Of a database that is not SQLite. */
  url: string | undefined;
  /** Every statement so far, with its parameters left out. */
  statements: string[];
  /** Another data source on the same data, as a second process would have. For SQLite it is a copy. */
  connectAgain(): Promise<DataSource>;
  empty(): Promise<void>;
  close(): Promise<void>;
}

/** The tables for the classes of the store contract. */
export function librarySchemas({ versioned = false } = {}): EntitySchema<any>[] {
  const id = { type: Number, primary: true, generated: true } as const;
  const version = versioned ? { version: { type: Number, version: true, select: false } } : {};
  return [
    new EntitySchema<any>({
      name: 'Author',
      target: Author,
      columns: { id, name: { type: String }, email: { type: String, nullable: true, unique: true }, ...version },
      relations: { books: { type: 'one-to-many', target: 'Book', inverseSide: 'author' } },
    }),
    new EntitySchema<any>({
      name: 'Book',
      target: Book,
      columns: {
        id,
        title: { type: String },
        pages: { type: Number, nullable: true },
        inPrint: { type: Boolean, name: 'in_print' },
        published: { type: Date, precision: 3, nullable: true },
        ...version,
      },
      relations: {
        author: { type: 'many-to-one', target: 'Author', inverseSide: 'books' },
        tags: { type: 'many-to-many', target: 'Tag', joinTable: true },
      },
    }),
    new EntitySchema<any>({
      name: 'Tag',
      target: Tag,
      columns: { id: { type: 'uuid', primary: true, generated: 'uuid' }, label: { type: String } },
    }),
    new EntitySchema<any>({
      name: 'Shelf',
      target: Shelf,
      columns: {
        room: { type: String, primary: true },
        number: { type: Number, primary: true },
        label: { type: String },
        ...version,
      },
    }),
  ];
}

/** How TypeORM connects to a database on a server. */
export function connectionTo(url: string): DataSourceOptions {
  return url.startsWith('mysql')
    ? { type: 'mariadb', url, driver: suitePackage('mysql2') }
    : { type: 'postgres', url, uuidExtension: 'pgcrypto' };
}

/** Makes an empty database with the tables of these entities. */
export async function startDatabase(
  engine: Engine,
  entities: EntitySchema<any>[],
  { extensions, ...overrides }: { extensions?: Extensions; type?: 'mysql' } = {},
): Promise<TestDatabase> {
  const statements: string[] = [];
  const ignore = () => {};
  const logQuery = (sql: string) => statements.push(sql);
  const logger = {
    logQuery,
    logQueryError: ignore,
    logQuerySlow: ignore,
    logSchemaBuild: ignore,
    logMigration: ignore,
    log: ignore,
  };
  const server = engine === 'SQLite' ? undefined : await emptyDatabase(engine, extensions);
  const options = (
    server ? { ...connectionTo(server.url), poolSize: server.poolSize, ...overrides } : { type: 'sqljs' }
  ) as DataSourceOptions;
  const source = await new DataSource({ ...options, entities, logger, synchronize: true }).initialize();
  const sources = [source];
  return {
    source,
    url: server?.url,
    statements,
    async connectAgain() {
      const data = server ? {} : { database: source.sqljsManager.exportDatabase() };
      // An export reopens the database, which turns foreign keys off.
      if (!server) await source.query('PRAGMA foreign_keys = ON');
      sources.push(await new DataSource({ ...options, ...data, entities } as DataSourceOptions).initialize());
      return sources.at(-1)!;
    },
    async empty() {
      const kept = source.entityMetadatas.filter(({ tableType, synchronize }) => tableType !== 'view' && synchronize);
      const runner = source.createQueryRunner();
      for (const sql of emptying(engine, [...new Set(kept.map(({ tableName }) => tableName))])) await runner.query(sql);
      await runner.release();
    },
    async close() {
      for (const one of sources) await one.destroy();
      await server?.close();
    },
  };
}
