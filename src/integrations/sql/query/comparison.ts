import { NO_VALUE, toScalar } from '../../../metadata/scalars.js';
import type { Criterion } from '../../../store/store.js';
import type { Statement } from '../database.js';
import type { Column, Key } from '../table.js';
import type { ColumnKind } from '../values/column-type.js';
import { likeProperty } from '../values/conversion.js';
import { DAY, fit } from '../values/fit.js';
import { transformed } from '../values/storable.js';
import { operandsOf, spellingOf } from './operands.js';

export const NEVER = '1 = 0';

const SIGNS = { lt: '<', lte: '<=', gt: '>', gte: '>=' } as const;
const TEXTUAL: readonly ColumnKind[] = ['string', 'enum', 'uuid', 'date', 'time', 'other'];

/** One column of one query. */
interface Subject {
  readonly column: Column;
  readonly sql: string;
  parameter(operand: unknown): string;
}

/** The SQL for a criterion on a column. Values go in as parameters. */
export function comparison(
  statement: Statement,
  alias: string,
  column: Column,
  criterion: Omit<Criterion, 'property'>,
): string {
  const { operator, value } = criterion;
  const plain = statement.column(alias, column);
  if (operator === 'contains') return containing(statement, plain, column, value);
  const spelling = spellingOf(column);
  const parameter = (operand: unknown): string => spelling.parameter(statement.bind(column.encode(operand)), operand);
  const subject = { column, sql: spelling.column(plain), parameter };
  if (operator !== 'eq' && operator !== 'ne' && operator !== 'in') return ordered(subject, operator, value);
  const values = operator === 'in' ? (value as unknown[]) : [value];
  const operands = values.flatMap((one) => (one === null ? [] : operandsOf(column, one)));
  const among = equalToAny(subject, operands);
  if (operator !== 'ne') return values.includes(null) ? `${among} OR ${plain} IS NULL` : among;
  // MariaDB compares with text that it cannot read as with null.
  return value === null ? `${plain} IS NOT NULL` : `CASE WHEN ${among} THEN 1 ELSE 0 END = 0`;
}

/** The condition that columns hold one of these keys. A write names its row by it too, so it meets what was read. */
export function hasKey(statement: Statement, alias: string, columns: readonly Column[], keys: readonly Key[]): string {
  const compare = (at: number, value: unknown[]): string =>
    `(${comparison(statement, alias, columns[at] as Column, { operator: 'in', value })})`;
  if (columns.length === 1) return compare(0, keys.flat());
  return anyOf(keys.map((key) => `(${key.map((part, at) => compare(at, [part])).join(' AND ')})`));
}

/** Joins conditions as a balanced tree, since SQLite takes no more than 1,000 levels. */
function anyOf(conditions: readonly string[]): string {
  if (conditions.length <= 1) return conditions[0] ?? NEVER;
  const half = conditions.length >> 1;
  return `(${anyOf(conditions.slice(0, half))} OR ${anyOf(conditions.slice(half))})`;
}

function equalToAny(subject: Subject, operands: readonly unknown[]): string {
  const { column, sql, parameter } = subject;
  const { kind, name, dialect, declared } = column.type;
  if (operands.length === 0) return NEVER;
  // Where a number stands for a flag, all but 0 are shown as true.
  const isFlag = kind === 'boolean' || (kind === 'integer' && declared === 'boolean');
  if (isFlag && dialect === 'mysql') return anyOf(operands.map((flag) => `${sql} ${flag ? '<>' : '='} 0`));
  // MariaDB's IN does not compare JSON as its = does.
  if (name === 'json') return anyOf(operands.map((one) => `${sql} = ${parameter(one)}`));
  if (operands.every((one) => nextShown(column, one) === undefined)) {
    return `${sql} IN (${operands.map(parameter).join(', ')})`;
  }
  return anyOf(operands.map((one) => `(${bounded(subject, 'gte', one)} AND ${bounded(subject, 'lte', one)})`));
}

function ordered(subject: Subject, operator: keyof typeof SIGNS, value: unknown): string {
  if (value === null) return NEVER;
  const { column, sql } = subject;
  const operand = operandsOf(column, value).at(-1);
  if (operand !== undefined) return bounded(subject, operator, operand);
  // The column cannot hold the value, yet its own values may be less or greater.
  const { kind } = column.type;
  const isTime = kind === 'datetime' || kind === 'date';
  if (!isTime && kind !== 'integer' && kind !== 'number') return NEVER;
  const meant = likeProperty(column, value);
  const made = meant === NO_VALUE ? NO_VALUE : transformed(column, meant);
  const point = toScalar(isTime ? 'datetime' : kind === 'integer' && isWhole(made) ? 'bigint' : 'number', made);
  if (point === NO_VALUE) return NEVER;
  const below = operator.startsWith('l');
  const number = Number(point);
  const isTiny = kind === 'number' && Math.abs(number) < 1;
  const nearest = isTime ? NO_VALUE : fit(column.type, isTiny ? 0 : Math.floor(number));
  if (nearest !== NO_VALUE) {
    const isAbove = Number(nearest) > number;
    return bounded(subject, below ? (isAbove ? 'lt' : 'lte') : isAbove ? 'gte' : 'gt', nearest);
  }
  const isHuge = number > Number(column.type.range?.[0] ?? 0);
  return isHuge === below ? `${sql} IS NOT NULL` : NEVER;
}

function isWhole(value: unknown): boolean {
  return toScalar('bigint', value) !== NO_VALUE;
}

function bounded({ column, sql, parameter }: Subject, operator: keyof typeof SIGNS, operand: unknown): string {
  const next = nextShown(column, operand);
  if (next && operator === 'lte') return `${sql} < ${parameter(next)}`;
  if (next && operator === 'gt') return `${sql} >= ${parameter(next)}`;
  return `${sql} ${SIGNS[operator]} ${parameter(operand)}`;
}

/** A column may hold microseconds, while a response shows milliseconds or a day. This is where the next one begins. */
function nextShown({ type }: Column, operand: unknown): Date | undefined {
  if (type.kind !== 'datetime' || !(operand instanceof Date)) return undefined;
  const step = type.declared === 'date' ? DAY : type.dialect === 'sqlite' ? 0 : 1;
  const next = fit(type, new Date(operand.getTime() + step));
  return step > 0 && next instanceof Date ? next : undefined;
}

function containing(statement: Statement, sql: string, { type }: Column, value: unknown): string {
  const text = fit({ ...type, kind: 'string' }, value);
  if (!TEXTUAL.includes(type.kind) || typeof text !== 'string') return NEVER;
  const held = type.dialect === 'postgres' ? `CAST(${sql} AS text)` : sql;
  return `LOWER(${held}) LIKE LOWER(${statement.bind(`%${text.replace(/[!%_[]/g, '!$&')}%`)}) ESCAPE '!'`;
}
