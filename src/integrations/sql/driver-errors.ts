import { RepresentError, ValidationError, type Issue } from '../../errors/errors.js';
import { displayName } from '../../metadata/registry.js';
import { StoreError, stillLinked, storeUnavailable, valueTaken, writeConflict } from '../../store/errors.js';
import type { Database } from './database.js';
import type { Table } from './table.js';

/** The members that the drivers for PostgreSQL, MySQL and SQLite give their errors. */
interface DriverError {
  readonly code?: unknown;
  readonly errno?: unknown;
  readonly sqlState?: unknown;
  readonly message?: unknown;
  readonly where?: unknown;
  readonly column?: unknown;
  readonly column_name?: unknown;
}

/** Why a statement failed. After a `collision` the whole transaction may be tried again. */
export type Failure =
  'unique' | 'link' | 'null' | 'value' | 'view' | 'collision' | 'lock timeout' | 'unavailable' | 'no xmin' | 'unknown';

/** For each failure: SQLSTATEs and the codes of Node, MySQL's numbers, and SQLite's messages, which have no code. */
const SIGNS: readonly (readonly [Failure, code: RegExp, errnos: readonly number[], message?: RegExp])[] = [
  ['unique', /^(23505|23P01)$/, [1062, 1586], /UNIQUE constraint/],
  ['link', /^(23503|23001)$/, [1216, 1217, 1451, 1452], /FOREIGN KEY constraint/],
  ['null', /^23502$/, [1048, 1364], /NOT NULL constraint/],
  ['collision', /^(40001|40P01|SQLITE_BUSY\w*)$/, [1020, 1213], /database is locked/],
  ['lock timeout', /^55P03$/, [1205]],
  ['view', /^$/, [1288, 1348, 1393, 1394, 1395, 1423, 1471], /^cannot modify .* because it is a view/],
  [
    'value',
    /^(2[23]\w{3}|44000|54000|54001|P0001|45000|SQLITE_CONSTRAINT\w*)$/,
    [1118, 1265, 1267, 1270, 1271, 1300, 1366, 1369, 1644, 3037, 3140, 3157, 3819, 3988, 4025, 4079],
    /CHECK constraint|datatype mismatch|malformed JSON/,
  ],
  [
    'unavailable',
    /^(08\w{3}|57P0[123]|53300|E(CONN\w+|PIPE|TIMEDOUT|NOTFOUND|HOSTUNREACH|NETUNREACH|AI_AGAIN)|PROTOCOL_CONN\w+|CONNECT\w+)$/,
    [1040, 1053, 1927],
    /^Connection terminated|connection error and is not queryable|in closed state|^Pool is closed|^timeout exceeded/,
  ],
];

export function failureOf(cause: object): Failure {
  const { code, errno, sqlState, message, where } = cause as DriverError;
  const text = String(message);
  if (code === '42703' && text.includes('xmin')) return 'no xmin';
  // PostgreSQL has these codes for other faults too, which no caller has brought about.
  if (/^(0A000|55000|42809)$/.test(String(code)) && /\bview\b|FOR NO KEY UPDATE/.test(text)) return 'view';
  if (code === '42501' && text.includes('violates row-level security')) return 'value';
  // A message with a code may quote a value, which could be any of the words that are looked for.
  const hasState = sqlState !== undefined || /^[\dA-Z]{2}\w\d\w$/.test(String(code));
  const sign =
    SIGNS.find(([, , errnos]) => sqlState !== undefined && errnos.includes(Number(errno))) ??
    SIGNS.find(([, , , words]) => !hasState && words?.test(text)) ??
    SIGNS.find(([, codes]) => codes.test(String(code)) || codes.test(String(sqlState)));
  if (sign) return sign[0];
  // PostgreSQL's extensions have no common code for text that they cannot read. Its context then names the parameter.
  return /portal.* \$\d/.test(String(where)) || /GeoJSON|geometry/i.test(code === 'XX000' ? text : '')
    ? 'value'
    : 'unknown';
}

/** The error to throw for a driver's, whose message may quote SQL, values and hosts. */
export function publicError(table: Table, cause: object, writing: boolean): RepresentError {
  const { target } = table;
  const name = displayName(target);
  const failure = failureOf(cause);
  switch (failure) {
    case 'unique':
      return valueTaken(target, cause);
    case 'link':
      return stillLinked(target, cause);
    case 'collision':
    case 'lock timeout':
      return writeConflict(target, cause);
    case 'unavailable':
      return storeUnavailable(cause);
    case 'null': {
      const path = propertyNamedIn(table, cause);
      return invalid(
        cause,
        path ? lacking(table, path) : { path, code: 'required', message: `${name} lacks a value.` },
      );
    }
    case 'value':
      if (writing) return invalid(cause, unfit(table, propertyNamedIn(table, cause)));
      return new StoreError('invalid_query', `The database cannot compare ${name} with this value.`, { cause });
    default:
      if (failure === 'view' && writing) {
        return invalid(cause, refused(table, '', 'is kept in a view that does not take this write'));
      }
      return new StoreError('store_failed', `The database failed on ${name}.`, { cause });
  }
}

/** For a value that a column cannot hold. The path is empty where the database does not say which. */
export function unfit(table: Table, path: string): Issue {
  return refused(table, path, 'has a value that the database does not accept');
}

export function refused({ target }: Table, path: string, predicate: string): Issue {
  return { path, code: 'rejected', message: `${displayName(target)}${path && '.'}${path} ${predicate}.` };
}

/** For a write that a trigger, a rule or a row policy has passed over without an error. */
export function skipped(table: Table): ValidationError {
  return new ValidationError([refused(table, '', 'was left as it is by the database')]);
}

export function lacking(table: Table, path: string): Issue {
  return { ...refused(table, path, 'must have a value'), code: 'required' };
}

function propertyNamedIn({ columns }: Table, { column, column_name, message }: DriverError): string {
  const quoted =
    /^(?:Column|Field) '(.+?)'|column (?:'|`.*`\.`)(\w+)['`] at row \d+$|NULL constraint failed: .*\.(.+)$/;
  const name = column ?? column_name ?? quoted.exec(String(message))?.slice(1).find(Boolean);
  return columns.find((one) => one.name === name)?.property ?? '';
}

function invalid(cause: object, issue: Issue): ValidationError {
  return Object.defineProperty(new ValidationError([issue]), 'cause', { value: cause });
}

/** Whether a query failed because the database could not read one of its parameters. */
export function isUnreadable(database: Database, error: unknown): boolean {
  const cause = database.driverError(error);
  return cause !== undefined && failureOf(cause) === 'value';
}
