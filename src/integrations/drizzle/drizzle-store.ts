import { is } from 'drizzle-orm';
import { MySqlDatabase } from 'drizzle-orm/mysql-core';
import { PgDatabase } from 'drizzle-orm/pg-core';
import { BaseSQLiteDatabase } from 'drizzle-orm/sqlite-core';
import { DefinitionError } from '../../errors/errors.js';
import { anything, keys, recordOf, text } from '../../metadata/rules.js';
import type { Shape } from '../../metadata/value-type.js';
import type { Store } from '../../store/store.js';
import { sqlStore } from '../sql/sql-store.js';
import type { Dialect } from '../sql/values/column-type.js';
import type { Connection } from './connection.js';
import { TableDatabase } from './database.js';
import type { DrizzleTable } from './mapped-table.js';

/** Options of `drizzleStore`. */
export interface DrizzleStoreOptions {
  /**
   * Keys the revisions. Outside PostgreSQL, processes that share a database need the same one for tables that have no
   * `version`. Default: a random key for this client.
   */
  readonly secret?: string | undefined;
}

const entryRule = keys({ type: anything, version: text, via: recordOf(anything) });
const optionsRule = keys({ secret: text });

/**
 * A store over the tables of shapes that `tableShape` has made, on PostgreSQL, MySQL, MariaDB or SQLite.
 *
 * @param db What `drizzle()` gives.
 * @throws DefinitionError for an id or a relation that the tables do not have.
 * @example const store = drizzleStore(db, [user, { type: post, version: 'revision' }]);
 */
export function drizzleStore(
  db: { readonly select: unknown; readonly transaction: unknown },
  shapes: readonly (Shape | DrizzleTable)[],
  options: DrizzleStoreOptions = {},
): Store {
  const dialect = dialectOf(db);
  if (!Array.isArray(shapes)) throw new DefinitionError('drizzleStore() takes a list of shapes after the database.');
  const entries = shapes.map((shape): DrizzleTable => ('type' in Object(shape) ? shape : { type: shape }));
  const mistakes: string[] = [];
  const reportIn = (place: string) => (steps: readonly unknown[], predicate: string) =>
    void mistakes.push(
      `${steps.length > 0 ? `'${steps.join('.')}' in ${place}` : `The object for ${place}`} of drizzleStore() ${predicate}.`,
    );
  entries.forEach((entry, at) => entryRule(entry, [], reportIn(`entry ${at}`)));
  optionsRule(options, [], reportIn('the options'));
  if (mistakes.length > 0) throw new DefinitionError(mistakes);
  return sqlStore(new TableDatabase(db as Connection, dialect, entries), options.secret);
}

function dialectOf(db: unknown): Dialect {
  if (is(db, PgDatabase)) return 'postgres';
  if (is(db, MySqlDatabase)) return 'mysql';
  if (is(db, BaseSQLiteDatabase)) return 'sqlite';
  throw new DefinitionError('drizzleStore() takes the database that drizzle() gives, for PostgreSQL, MySQL or SQLite.');
}
