import { aliasedTableColumn, sql, type Column as DrizzleColumn, type Table } from 'drizzle-orm';
import type { Target } from '../../metadata/value-type.js';
import { MEMBER, ROOT, type Fetch, type Select } from '../sql/database.js';
import type { Fields, Key } from '../sql/table.js';
import type { TableColumn } from './column.js';
import { query, type Connection } from './connection.js';
import type { ForeignKey } from './constraints.js';
import type { MappedTable, TableRelation } from './mapped-table.js';
import { holderOf, pairsOf } from './path.js';
import { SqlText } from './sql-text.js';

/** A table to join, and the condition for it. */
type Step = [table: string, on: string];

/** A query that is put together as text. */
export class TableSelect implements Select {
  readonly #text = new SqlText();
  readonly #joins: string[] = [];
  readonly #conditions: string[] = [];
  readonly #order: string[] = [];

  constructor(
    private readonly connection: Connection,
    private readonly table: MappedTable,
    private readonly tableOf: (target: Target) => MappedTable,
  ) {}

  bind(value: unknown): string {
    return this.#text.bind(value);
  }

  column(alias: string, { source }: TableColumn): string {
    return this.#name(alias, source);
  }

  join(alias: string, relation: TableRelation, joined: string): void {
    this.#joins.push(...this.#steps(alias, relation, joined).map(([table, on]) => `LEFT JOIN ${table} ON ${on}`));
  }

  hasMember(_table: MappedTable, alias: string, relation: TableRelation, member: string, condition: string): string {
    const steps = this.#steps(alias, relation, member);
    const conditions = [...steps.map(([, on]) => on), condition].join(' AND ');
    return `EXISTS (SELECT 1 FROM ${steps.map(([table]) => table).join(', ')} WHERE ${conditions})`;
  }

  where(condition: string): void {
    this.#conditions.push(condition);
  }

  orderBy(text: string, descending: boolean, nulls: string | undefined): void {
    this.#order.push(`${text} ${descending ? 'DESC' : 'ASC'} ${nulls ?? ''}`);
  }

  async rows({ extra, limit, offset, lock }: Fetch): Promise<{ object: Fields; extra: unknown[] }[]> {
    const { selected, dialect } = this.table;
    // The weaker lock lets others link to the row meanwhile, so two rows that are linked to each other do not deadlock.
    const locking = lock ? (dialect === 'postgres' ? 'FOR NO KEY UPDATE' : 'FOR UPDATE') : '';
    const paging = limit === undefined ? '' : `LIMIT ${limit} OFFSET ${offset ?? 0}`;
    const rows = await this.#run([...this.#selections(ROOT, selected), ...extra], `${paging} ${locking}`);
    return rows.map((row) => ({ object: objectOf(selected, row), extra: row.slice(selected.length) }));
  }

  async count(): Promise<number> {
    return Number((await this.#run(['COUNT(*)'], ''))[0]?.[0]);
  }

  async members(relation: TableRelation): Promise<[Key, Fields][]> {
    const { key } = this.table;
    const { selected } = this.tableOf(relation.target);
    this.#joins.push(...this.#steps(ROOT, relation, MEMBER).map(([table, on]) => `JOIN ${table} ON ${on}`));
    const rows = await this.#run([...this.#selections(MEMBER, selected), ...this.#selections(ROOT, key)], '');
    return rows.map((row) => [
      key.map((column, at) => column.decode(row[selected.length + at])),
      objectOf(selected, row),
    ]);
  }

  #steps(alias: string, { path, target }: TableRelation, joined: string): Step[] {
    const on = (key: ForeignKey, holder: string, held: string): string =>
      pairsOf(key)
        .map(([from, to]) => `${this.#name(holder, from)} = ${this.#name(held, to)}`)
        .join(' AND ');
    const related = this.#aliased(this.tableOf(target).source, joined);
    if (path.holder !== 'junction') {
      return [[related, path.holder === 'own' ? on(path.key, alias, joined) : on(path.key, joined, alias)]];
    }
    const junction = `${joined}_link`;
    return [
      [this.#aliased(holderOf(path.key), junction), on(path.key, junction, alias)],
      [related, on(path.onward, junction, joined)],
    ];
  }

  #run(fields: readonly string[], ending: string): Promise<unknown[][]> {
    const where = this.#conditions.length > 0 ? `WHERE ${this.#conditions.join(' AND ')}` : '';
    const order = this.#order.length > 0 ? `ORDER BY ${this.#order.join(', ')}` : '';
    const source = [this.#aliased(this.table.source, ROOT), ...this.#joins, where, order, ending].join(' ');
    return query(
      this.connection,
      fields.map((field) => this.#text.spell(field)),
      this.#text.spell(source),
    );
  }

  #selections(alias: string, columns: readonly TableColumn[]): string[] {
    return columns.map((column) => column.selection(this.column(alias, column)));
  }

  #name(alias: string, column: DrizzleColumn): string {
    return this.#text.part(sql`${aliasedTableColumn(column, alias)}`);
  }

  #aliased(table: Table, alias: string): string {
    return this.#text.part(sql`${table} ${sql.identifier(alias)}`);
  }
}

function objectOf(columns: readonly TableColumn[], row: readonly unknown[]): Fields {
  return Object.fromEntries(columns.map((column, at) => [column.property, column.decode(row[at])]));
}
