import { NO_VALUE } from '../../../metadata/scalars.js';
import { attempted } from '../../../store/state/private-state.js';
import type { Column } from '../table.js';
import type { ColumnKind, ColumnType } from '../values/column-type.js';
import { likeProperty } from '../values/conversion.js';
import { fit, isInstance } from '../values/fit.js';
import { transformed } from '../values/storable.js';
import { parsed } from '../values/structures.js';

/** Turns a column's SQL, or a parameter's, into SQL that can be compared and sorted. */
export interface Spelling {
  column(sql: string): string;
  parameter(sql: string, operand: unknown): string;
}

const STRUCTURED: readonly ColumnKind[] = ['json', 'list', 'bytes', 'interval', 'hstore', 'figure', 'spatial'];

/** PostgreSQL cannot order these, and has no `=` for them or one that compares only their size. */
const WITHOUT_EQUALITY = /^(point|line|lseg|box|path|polygon|circle|xml|jsonpath|hstore)$/;

const same = (sql: string): string => sql;
const both = (spell: (sql: string) => string): Spelling => ({ column: spell, parameter: spell });

/** The column's values that a criterion's value can mean. Text from a URL may be the JSON of a structured value. */
export function operandsOf(column: Column, value: unknown): unknown[] {
  if (value === undefined || typeof value === 'function') return [];
  const { kind, name } = column.type;
  const json = typeof value === 'string' && (STRUCTURED.includes(kind) || name === 'bit') ? parsed(value) : [];
  const isStructure = typeof json[0] === 'object';
  const meanings = kind === 'json' ? [value, ...json] : isStructure ? json : [value];
  return meanings
    .map((one) => {
      const meant = likeProperty(column, one);
      const made = meant === NO_VALUE ? NO_VALUE : withoutNoise(column, meant, transformed(column, meant));
      const fitted = made === NO_VALUE ? NO_VALUE : fit(column.type, made);
      // The driver has its own way with an instance that the application's conversion gives.
      return fitted === NO_VALUE && column.transform && isInstance(made) ? made : fitted;
    })
    .filter((operand) => operand !== NO_VALUE && operand !== null);
}

/** 19.99 euros times 100 are a little less than the 1999 cents that are shown as them. */
function withoutNoise({ restore }: Column, value: unknown, made: unknown): unknown {
  if (!restore || typeof made !== 'number') return made;
  const round = Number(made.toPrecision(15));
  return attempted(() => restore(round)).includes(value) ? round : made;
}

/** How to spell a column and its parameters, so that the database compares the values that a response shows. */
export function spellingOf({ type, hasDefault }: Column): Spelling {
  if (type.dialect === 'postgres') return postgresSpelling(type);
  if (type.dialect === 'mysql') return mysqlSpelling(type);
  if (type.dialect !== 'sqlite') return both(same);
  if (type.kind === 'json' && type.name !== 'blob') return both((sql) => `json(${sql})`);
  if (type.kind === 'integer' && type.name === 'blob') return both((sql) => `CAST(${sql} AS integer)`);
  // SQLite compares times as text, and writes its own without the milliseconds that a parameter has.
  const ownTime = type.name === 'datetime' && hasDefault;
  return { column: ownTime ? (sql) => `strftime('%Y-%m-%d %H:%M:%f', ${sql})` : same, parameter: same };
}

function postgresSpelling({ kind, name, item }: ColumnType): Spelling {
  const brackets = name === 'array' ? '[]' : '';
  const inner = name === 'array' && item ? item.name : name;
  if (inner === 'json') return both((sql) => `CAST(${sql} AS jsonb${brackets})`);
  if (kind === 'spatial') {
    return { column: (sql) => `CAST(ST_AsGeoJSON(${sql}) AS jsonb)`, parameter: (sql) => `CAST(${sql} AS jsonb)` };
  }
  if (!WITHOUT_EQUALITY.test(inner)) return both(same);
  return both((sql) => `CAST(CAST(${sql} AS ${inner}${brackets}) AS text)`);
}

function mysqlSpelling({ kind, name }: ColumnType): Spelling {
  if (name === 'json') return both((sql) => `JSON_EXTRACT(${sql}, '$')`);
  if (kind === 'spatial') {
    return { column: (sql) => `ST_AsText(${sql})`, parameter: (sql) => `ST_AsText(ST_GeomFromText(${sql}))` };
  }
  // A float is shown with six digits, and equals no double that is written with them.
  if (name === 'float') return both((sql) => `(CONCAT(${sql}) + 0e0)`);
  if ((kind !== 'integer' && kind !== 'number') || /^(double|real)/.test(name)) return both(same);
  // Compared with text, a number would lose all but a double's digits.
  const exact = (sql: string, operand: unknown): string =>
    typeof operand === 'number'
      ? sql
      : `CAST(${sql} AS DECIMAL(65, ${String(operand).split('.')[1]?.slice(0, 30).length ?? 0}))`;
  return { column: same, parameter: exact };
}
