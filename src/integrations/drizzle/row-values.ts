import { is, SQL } from 'drizzle-orm';
import { ValidationError, type Issue } from '../../errors/errors.js';
import { definitionOf } from '../../metadata/registry.js';
import { NO_VALUE } from '../../metadata/scalars.js';
import type { Change } from '../sql/database.js';
import { refused, unfit } from '../sql/driver-errors.js';
import { columnNamed, type Fields } from '../sql/table.js';
import { isUnchanged, storable } from '../sql/values/storable.js';
import type { TableColumn } from './column.js';
import { propertyOf } from './constraints.js';
import type { MappedTable, TableRelation } from './mapped-table.js';
import { pairsOf } from './path.js';

/**
 * The columns that a write sets, each with a value that fits it or with SQL.
 *
 * @param held The row as it is stored, or undefined for a new one.
 * @throws ValidationError with every value that a column does not take.
 */
export function rowValues(table: MappedTable, change: Change, held?: Fields): Map<TableColumn, unknown> {
  const values = new Map<TableColumn, unknown>();
  const issues: Issue[] = [];
  for (const [column, value] of givenIn(table, change)) {
    const { property } = column;
    const isSame = held
      ? isUnchanged(column, column.read(held), value)
      : value === null && (column.isComputed || column.isCounter);
    if (isSame || column === table.version) continue;
    const stored = storable(column, value);
    if (column.isComputed) issues.push(refused(table, property, held ? 'cannot be changed' : 'cannot be set'));
    else if (held && table.key.includes(column))
      issues.push(refused(table, property, 'is part of the id and cannot be changed'));
    else if (stored === NO_VALUE) issues.push(unfit(table, property));
    else values.set(column, stored);
  }
  if (issues.length > 0) throw new ValidationError(issues);
  for (const column of change.reset.flatMap((property) => table.column(property) ?? [])) {
    const fallback = defaultOf(column);
    const isKept =
      fallback === undefined || column === table.version || isUnchanged(column, held && column.read(held), fallback);
    if (!isKept) values.set(column, fallback);
  }
  return values;
}

/** The values as Drizzle's builders take them. */
export function assignments(values: ReadonlyMap<TableColumn, unknown>): Record<string, SQL> {
  return Object.fromEntries([...values].map(([column, value]) => [column.property, column.parameter(value)]));
}

function givenIn(table: MappedTable, { values, links }: Change): Map<TableColumn, unknown> {
  const declared = definitionOf(table.target)?.properties ?? {};
  const given = new Map<TableColumn, unknown>();
  for (const [property, value] of values) {
    // A declared property need not be a column: a hook may have made one's value of it.
    if (table.column(property) || !Object.hasOwn(declared, property))
      given.set(columnNamed(table, property) as TableColumn, value);
  }
  for (const [relation, related] of links) {
    for (const [from, to] of pairsOf((relation as TableRelation).path.key)) {
      const column = table.columnFor(from);
      // A key that shares a column with the id, such as a tenant's, is cleared by its other columns.
      const isShared = related === null && relation.columns.length > 1 && table.key.includes(column);
      if (!isShared) given.set(column, related && related[propertyOf(to)]);
    }
  }
  return given;
}

/** Undefined for a value that was made when the row was, such as its time of creation, which is not made again. */
function defaultOf(column: TableColumn): unknown {
  const { source, type } = column;
  if (!source.hasDefault) return column.isComputed ? undefined : null;
  if (source.default !== undefined && !is(source.default, SQL)) return source.default;
  return type.kind === 'list' || type.kind === 'json' ? (source.default ?? source.defaultFn?.()) : undefined;
}
