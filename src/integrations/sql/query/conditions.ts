import { firstStep } from '../../../store/criteria.js';
import { invalidQuery } from '../../../store/errors.js';
import { idValues, isId } from '../../../store/ids.js';
import type { Criterion, Sort } from '../../../store/store.js';
import { ROOT, type Database, type Select } from '../database.js';
import { associationAt, columnNamed, type Association, type Column, type Key, type Table } from '../table.js';
import { isInstance } from '../values/fit.js';
import { comparison, hasKey, NEVER } from './comparison.js';
import { spellingOf } from './operands.js';

/** Adds criteria and order to a query. Only to-one relations are joined, so each row stays one row. */
export class Conditions {
  readonly #joins = new Map<string, string>();
  #aliases = 0;

  constructor(
    private readonly database: Database,
    private readonly table: Table,
    private readonly select: Select,
  ) {}

  where(criteria: readonly Criterion[]): void {
    for (const criterion of criteria) this.select.where(`(${this.#condition(this.table, ROOT, criterion)})`);
  }

  among(keys: readonly Key[]): void {
    this.select.where(`(${hasKey(this.select, ROOT, this.table.key, keys)})`);
  }

  sort(keys: readonly Sort[]): void {
    const { table } = this;
    const directions = new Map<Column, boolean>();
    for (const { property, descending = false } of keys) {
      const association = associationAt(table, property);
      if (association?.columns.length === 0) throw invalidQuery(table.target, property, 'cannot be sorted by');
      for (const column of association?.columns ?? [columnNamed(table, property)]) {
        if (!directions.has(column)) directions.set(column, descending);
      }
    }
    for (const column of table.key) if (!directions.has(column)) directions.set(column, false);
    for (const [column, descending] of directions) this.orderBy(ROOT, column, descending);
  }

  orderBy(alias: string, column: Column, descending: boolean): void {
    // PostgreSQL alone takes null for the largest value.
    const explicit = this.database.dialect === 'postgres' && column.nullable;
    const nulls = explicit ? (descending ? 'NULLS LAST' : 'NULLS FIRST') : undefined;
    this.select.orderBy(spellingOf(column).column(this.select.column(alias, column)), descending, nulls);
  }

  #condition(table: Table, alias: string, criterion: Criterion): string {
    const [head, rest] = firstStep(criterion);
    const association = associationAt(table, head);
    if (association === undefined) {
      return comparison(this.select, alias, columnNamed(table, criterion.property), criterion);
    }
    const related = this.database.table(association.target);
    if (!association.many) {
      const joined = this.#join(alias, association);
      return rest ? this.#condition(related, joined, rest) : this.#compareId(related, joined, criterion);
    }
    if (rest || (criterion.operator !== 'eq' && criterion.operator !== 'in')) {
      throw invalidQuery(table.target, head, "is a to-many relation, which only takes ids with 'eq' or 'in'");
    }
    const member = this.#alias();
    return this.select.hasMember(table, alias, association, member, `(${this.#compareId(related, member, criterion)})`);
  }

  #compareId(table: Table, alias: string, criterion: Criterion): string {
    const { operator, value } = criterion;
    const first = table.key[0] as Column;
    if (table.key.length === 1 || value === null) return comparison(this.select, alias, first, criterion);
    if (operator !== 'eq' && operator !== 'ne' && operator !== 'in') return NEVER;
    const ids = operator === 'in' ? (value as unknown[]) : [value];
    const keys = ids.flatMap((id) => keysFor(table, id));
    const among = hasKey(this.select, alias, table.key, keys);
    if (operator === 'ne') return `CASE WHEN ${among} THEN 1 ELSE 0 END = 0`;
    return ids.includes(null) ? `${among} OR ${this.select.column(alias, first)} IS NULL` : among;
  }

  #join(alias: string, association: Association): string {
    const path = `${alias}.${association.property}`;
    let joined = this.#joins.get(path);
    if (joined === undefined) {
      this.#joins.set(path, (joined = this.#alias()));
      this.select.join(alias, association, joined);
    }
    return joined;
  }

  #alias(): string {
    return `t${this.#aliases++}`;
  }
}

/** The key that an id spells, or none if it is no id of this table. */
export function keysFor(table: Table, id: unknown): Key[] {
  // A transformer may make an object of an id.
  if (table.key.length === 1 && table.key[0]?.transform && isInstance(id)) return [[id]];
  const values = isId(id) ? idValues(table.target, id) : undefined;
  return values ? [table.key.map(({ property }) => values[property])] : [];
}
