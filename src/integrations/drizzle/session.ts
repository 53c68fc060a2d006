import { and, is, or, sql, SQL } from 'drizzle-orm';
import type { Target } from '../../metadata/value-type.js';
import { batchesOf } from '../../store/by-ids.js';
import { stillLinked } from '../../store/errors.js';
import type { Change, Session, Statement } from '../sql/database.js';
import { hasKey } from '../sql/query/comparison.js';
import { keyOf, type Fields, type Key } from '../sql/table.js';
import { TableColumn } from './column.js';
import { numbered, query, type Connection } from './connection.js';
import { propertyOf, type ForeignKey } from './constraints.js';
import type { MappedTable, TableRelation } from './mapped-table.js';
import { holderOf, pairsOf } from './path.js';
import { assignments, rowValues } from './row-values.js';
import { TableSelect } from './select.js';
import { SqlText } from './sql-text.js';

/** The values of some columns in one row. */
type Match = ReadonlyMap<TableColumn, unknown>;

/** SQLite takes no more than 1,000 conditions in a row. */
const BATCH = 500;

/** The work of one operation on one of Drizzle's connections. */
export class TableSession implements Session {
  constructor(
    private readonly connection: Connection,
    private readonly tables: ReadonlyMap<Target, MappedTable>,
  ) {}

  select(table: MappedTable): TableSelect {
    return new TableSelect(this.connection, table, (target) => this.tables.get(target) as MappedTable);
  }

  async insert(table: MappedTable, change: Change): Promise<Key | undefined> {
    const { key, version, source, dialect } = table;
    const values = rowValues(table, change);
    if (version && !version.hasDefault) values.set(version, 1);
    if (dialect !== 'mysql') {
      const fields = numbered(key.map((column) => spelled(column, sql`${column.source}`)));
      const [row] = await this.connection
        .insert(source)
        .values([assignments(values)])
        .returning(fields);
      return row && key.map((column, at) => column.decode(row[`field${at}`]));
    }
    // MySQL returns no rows, so a key must be known beforehand, or be the one that it counts up.
    for (const column of key.filter((one) => one.hasDefault && !one.isCounter && !values.has(one))) {
      const fallback: unknown = column.source.default ?? column.source.defaultFn?.();
      values.set(column, is(fallback, SQL) ? await this.#evaluate(column, fallback) : fallback);
    }
    await this.connection.insert(source).values([assignments(values)]);
    const counted = key.find((column) => column.isCounter && !values.get(column));
    if (counted) values.set(counted, await this.#evaluate(counted, sql`LAST_INSERT_ID()`));
    return key.map((column) => values.get(column));
  }

  async update(table: MappedTable, object: Fields, change: Change): Promise<boolean> {
    const values = rowValues(table, change, object);
    return values.size === 0 || this.#write(table, object, assignments(values));
  }

  async relink(
    table: MappedTable,
    object: Fields,
    { path, target }: TableRelation,
    added: Fields[],
    dropped: Fields[],
  ): Promise<void> {
    if (path.holder === 'junction') {
      const linkTo = (member: Fields): Match =>
        new Map([...pointing(table, path.key, object), ...pointing(table, path.onward, member)]);
      await this.#unlink(path.key, dropped.map(linkTo));
      for (const links of batchesOf(added.map(linkTo), BATCH)) {
        await this.connection.insert(holderOf(path.key)).values(links.map(assignments));
      }
      return;
    }
    const related = this.tables.get(target) as MappedTable;
    const owner = related.associations.find(
      (one) => one.path.holder === 'own' && one.path.key === path.key,
    ) as TableRelation;
    if (dropped.length > 0 && !owner.columns.some((column) => column.nullable)) throw stillLinked(table.target);
    for (const [members, to] of [
      [dropped, null],
      [added, object],
    ] as const) {
      const change = { values: new Map(), links: new Map([[owner, to]]), reset: [] };
      for (const member of members) await this.update(related, member, change);
    }
  }

  async remove(table: MappedTable, objects: Fields[]): Promise<void> {
    const paths = [...this.tables.values()].flatMap(({ associations }) => associations.map(({ path }) => path));
    const keys = new Set(paths.flatMap((path) => (path.holder === 'junction' ? [path.key, path.onward] : [])));
    for (const key of [...keys].filter(({ to }) => to[0]?.table === table.source)) {
      await this.#unlink(
        key,
        objects.map((object) => pointing(table, key, object)),
      );
    }
    for (const batch of batchesOf(objects, BATCH)) {
      await this.connection.delete(table.source).where(rowCondition(table, batch));
    }
  }

  async touch(table: MappedTable, object: Fields): Promise<void> {
    // Drizzle would stamp the columns that have `$onUpdate`, unless they are given a value.
    const writable = table.columns.filter((column) => !column.isComputed);
    const kept = writable.filter((column, at) => at === 0 || column.source.onUpdateFn);
    await this.#write(
      table,
      object,
      Object.fromEntries(kept.map(({ property, source }) => [property, sql`${source}`])),
    );
  }

  async #write(table: MappedTable, object: Fields, values: Record<string, SQL>): Promise<boolean> {
    const { version, source, dialect } = table;
    const raised = version && { [version.property]: sql`COALESCE(${version.source}, 0) + 1` };
    const update = this.connection
      .update(source)
      .set({ ...values, ...raised })
      .where(rowCondition(table, [object]));
    if (dialect !== 'mysql') return (await update.returning(numbered([sql`1`]))).length > 0;
    // MySQL's triggers cannot pass over a row.
    await update;
    return true;
  }

  async #unlink(key: ForeignKey, links: Match[]): Promise<void> {
    for (const condition of anyOfEach(links)) await this.connection.delete(holderOf(key)).where(condition);
  }

  async #evaluate(column: TableColumn, expression: SQL): Promise<unknown> {
    const [row] = await query(this.connection, [spelled(column, expression)], sql`DUAL`);
    return column.decode(row?.[0]);
  }
}

/** The selection of an expression that has a column's type. */
function spelled(column: TableColumn, expression: SQL): SQL {
  const [before = '', after = ''] = column.selection('?').split('?');
  return sql`${sql.raw(before)}${expression}${sql.raw(after)}`;
}

/** The condition of an UPDATE or DELETE for the rows of these objects. */
function rowCondition(table: MappedTable, objects: readonly Fields[]): SQL {
  const text = new SqlText();
  const statement: Statement = {
    bind: (value) => text.bind(value),
    column: (_, { source }: TableColumn) => text.part(sql`${source}`),
  };
  const keys = objects.map((object) => keyOf(table, object));
  return text.spell(hasKey(statement, '', table.key, keys));
}

/** The values with which a key of a junction leads to an object. */
function pointing({ dialect }: MappedTable, key: ForeignKey, object: Fields): Match {
  return new Map(pairsOf(key).map(([from, to]) => [new TableColumn(from, dialect), object[propertyOf(to)]]));
}

/** Conditions that together hold for the rows which have one of these matches. */
function anyOfEach(matches: readonly Match[]): SQL[] {
  const holds = (match: Match): SQL | undefined =>
    and(...[...match].map(([column, value]) => sql`${column.source} = ${column.parameter(value)}`));
  return batchesOf(matches, BATCH).flatMap((batch) => or(...batch.map(holds)) ?? []);
}
