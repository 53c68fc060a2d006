import { getTableColumns, is, type Column, type Table } from 'drizzle-orm';
import { getTableConfig as mysqlConfig, MySqlTable } from 'drizzle-orm/mysql-core';
import { getTableConfig as postgresConfig, PgTable } from 'drizzle-orm/pg-core';
import { getTableConfig as sqliteConfig, SQLiteTable } from 'drizzle-orm/sqlite-core';
import { DefinitionError } from '../../errors/errors.js';
import type { Dialect } from '../sql/values/column-type.js';

/** Columns of one table that hold the values of columns of another, in the same order. */
export interface ForeignKey {
  readonly from: readonly Column[];
  readonly to: readonly Column[];
}

/** What a table declares beside its columns. */
export interface Constraints {
  readonly dialect: Dialect;
  /** With its schema, if it has one. */
  readonly name: string;
  readonly primaryKey: readonly Column[];
  /** Asked late, since a foreign key may name a table that is declared further down. */
  foreignKeys(): ForeignKey[];
}

interface Config {
  readonly name: string;
  readonly schema?: string | undefined;
  readonly columns: readonly Column[];
  readonly primaryKeys: readonly { readonly columns: readonly Column[] }[];
  readonly foreignKeys: readonly { reference(): { columns: readonly Column[]; foreignColumns: readonly Column[] } }[];
}

export function constraintsOf(table: Table): Constraints {
  const [dialect, { name, schema, columns, primaryKeys, foreignKeys }] = configOf(table);
  return {
    dialect,
    name: schema === undefined ? name : `${schema}.${name}`,
    primaryKey: primaryKeys[0]?.columns.map(original) ?? columns.filter((column) => column.primary),
    foreignKeys: () =>
      foreignKeys
        .map((key) => key.reference())
        .map((key) => ({ from: key.columns.map(original), to: key.foreignColumns.map(original) })),
  };
}

/** The property of a column on the rows of its table. */
export function propertyOf(column: Column): string {
  const entry = Object.entries(getTableColumns(column.table)).find(([, one]) => one.name === column.name);
  return entry?.[0] ?? column.name;
}

/** The callback that declares a table's constraints is given stand-ins for its columns. */
function original(column: Column): Column {
  return getTableColumns(column.table)[propertyOf(column)] ?? column;
}

function configOf(table: Table): [Dialect, Config] {
  if (is(table, PgTable)) return ['postgres', postgresConfig(table)];
  if (is(table, MySqlTable)) return ['mysql', mysqlConfig(table)];
  if (is(table, SQLiteTable)) return ['sqlite', sqliteConfig(table)];
  throw new DefinitionError('tableShape() takes a table that pgTable, mysqlTable or sqliteTable has made.');
}
