import { sql, type SQL, type Table } from 'drizzle-orm';
import { attempted } from '../../store/state/private-state.js';
import type { Fields } from '../sql/table.js';
import type { SchemaSource } from './schema.js';

type Rows = PromiseLike<Fields[]>;

/** MySQL has no `returning`. */
type Write = PromiseLike<unknown> & { returning(fields: Record<string, SQL>): Rows };

/** The part of a Drizzle database, or of one of its transactions, that is alike in all three dialects. */
export interface Connection {
  readonly _: SchemaSource;
  /** The driver's client or pool. A transaction has none. */
  readonly $client?: object;
  /** Only with SQLite. */
  readonly resultKind?: 'sync' | 'async';
  select(fields: Record<string, SQL>): { from(source: SQL): Rows & { $withCache?(use: false): Rows } };
  insert(table: Table): { values(rows: Record<string, SQL>[]): Write };
  update(table: Table): { set(values: Record<string, SQL>): { where(condition: SQL): Write } };
  delete(table: Table): { where(condition: SQL): PromiseLike<unknown> };
  transaction<Result>(work: (connection: Connection) => Promise<Result>, config?: object): Promise<Result>;
  /** Only with SQLite. */
  run(statement: SQL): unknown;
}

/** Runs a query, and gives each row as a list of the driver's values. `source` is all that follows FROM. */
export async function query(connection: Connection, fields: readonly SQL[], source: SQL): Promise<unknown[][]> {
  const select = connection.select(numbered(fields)).from(source);
  // A cache would not know which tables the text names, and a revision must be the present one.
  return (await (select.$withCache?.(false) ?? select)).map((row) => Object.values(row));
}

export function numbered(fields: readonly SQL[]): Record<string, SQL> {
  return Object.fromEntries(fields.map((field, at) => [`field${at}`, field]));
}

export async function transaction<Result>(
  connection: Connection,
  work: (inner: Connection) => Promise<Result>,
): Promise<Result> {
  // SQLite has no row locks, so a write takes the database's lock before it reads.
  if (connection.resultKind !== 'sync')
    return connection.transaction(work, connection.resultKind && { behavior: 'immediate' });
  // A synchronous driver's own transaction would end at the first `await`.
  connection.run(sql`begin immediate`);
  try {
    const result = await work(connection);
    connection.run(sql`commit`);
    return result;
  } catch (error) {
    // After some errors SQLite has rolled back already, and says so with another.
    attempted(() => connection.run(sql`rollback`));
    throw error;
  }
}
