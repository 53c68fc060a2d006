import { is, sql, SQL, type Column as DrizzleColumn } from 'drizzle-orm';
import { makePgArray, PgArray } from 'drizzle-orm/pg-core';
import { toScalar } from '../../metadata/scalars.js';
import type { Column, Fields } from '../sql/table.js';
import { columnType, listType, type ColumnType, type Dialect } from '../sql/values/column-type.js';
import { propertyOf } from './constraints.js';

const SAFE = BigInt(Number.MAX_SAFE_INTEGER);

/** A column of a Drizzle table. */
export class TableColumn implements Column {
  readonly property: string;
  readonly name: string;
  readonly type: ColumnType;
  readonly nullable: boolean;
  readonly hasDefault: boolean;
  readonly transform: Column['transform'];
  readonly restore: Column['restore'];

  /** @param declared The type in the property's definition. */
  constructor(
    readonly source: DrizzleColumn,
    dialect: Dialect,
    declared?: unknown,
  ) {
    this.property = propertyOf(source);
    this.name = source.name;
    this.type = { ...typeOf(source, dialect), declared };
    this.nullable = !source.notNull;
    this.hasDefault = source.hasDefault;
    this.transform = source.dataType === 'custom' ? (value) => source.mapToDriverValue(value) : undefined;
    this.restore = this.transform && ((value) => source.mapFromDriverValue(value));
  }

  /** Whether the database alone gives it a value. */
  get isComputed(): boolean {
    return this.source.generated !== undefined || this.source.generatedIdentity?.type === 'always';
  }

  /** Whether the database counts it up for each new row. */
  get isCounter(): boolean {
    const { source, type } = this;
    return (
      type.kind === 'integer' &&
      source.hasDefault &&
      source.default === undefined &&
      !source.defaultFn &&
      !source.onUpdateFn
    );
  }

  encode(value: unknown): unknown {
    // Drizzle would round a time to the seconds that are stored, which is right for a write only.
    if (value instanceof Date && Reflect.get(this.source, 'mode') === 'timestamp') return value.getTime() / 1000;
    return this.transform ? value : driverValue(this.source, this.type, value);
  }

  read(object: Fields): unknown {
    return object[this.property];
  }

  /** SQL for a value that fits the column, or for one that was read from it. */
  parameter(value: unknown): SQL {
    if (value === null || is(value, SQL)) return sql`${value}`;
    return sql`${this.transform ? sql.param(value, this.source) : sql.param(driverValue(this.source, this.type, value))}`;
  }

  /** SQL that selects the column's value. Drivers round large integers, and may or may not parse JSON. */
  selection(column: string): string {
    return this.#isSelectedAsText() ? `CAST(${column} AS ${this.type.dialect === 'mysql' ? 'CHAR' : 'text'})` : column;
  }

  /** The property's value for what `selection` gave. */
  decode(raw: unknown): unknown {
    if (raw === null) return null;
    if (!this.#isSelectedAsText()) return this.source.mapFromDriverValue(raw);
    return this.type.kind === 'json' ? JSON.parse(String(raw)) : BigInt(String(raw));
  }

  #isSelectedAsText(): boolean {
    const { dataType } = this.source;
    return dataType === 'bigint' || (dataType === 'json' && this.type.kind === 'json');
  }
}

/** A column's mode decides what it holds for the application, which its SQL type may not tell. */
function typeOf(column: DrizzleColumn, dialect: Dialect): ColumnType {
  if (is(column, PgArray)) return listType('array', typeOf(column.baseColumn, dialect));
  const type = columnType(dialect, column.getSQLType());
  const { dataType, enumValues } = column;
  if (enumValues?.length) return { ...type, kind: 'enum', values: enumValues };
  switch (dataType) {
    case 'boolean':
      return { ...type, kind: 'boolean' };
    case 'bigint':
      // SQLite would make a float of a larger one.
      return { ...(dialect === 'sqlite' ? columnType(dialect, 'bigint') : type), name: type.name, kind: 'integer' };
    case 'number':
      return type.range ? { ...type, range: [clamped(type.range[0]), clamped(type.range[1])] } : type;
    case 'date':
      return type.kind === 'date' ? type : { ...type, kind: 'datetime' };
    case 'string':
      return { ...type, kind: type.kind === 'bytes' ? 'string' : type.kind, textual: true };
    case 'json':
    case 'array':
      if (type.kind === 'figure' || type.kind === 'spatial') return { ...type, kind: 'figure' };
      return dataType === 'json' ? { ...type, kind: 'json' } : type;
    case 'custom':
      // What a custom type makes of a value is for the driver and the database to judge, unless it is plain data.
      return ['integer', 'number', 'boolean', 'string', 'bytes', 'uuid'].includes(type.kind)
        ? type
        : { ...type, kind: 'other' };
    default:
      return type;
  }
}

function driverValue(column: DrizzleColumn, type: ColumnType, value: unknown): unknown {
  if (type.kind === 'date') return toScalar('date', value);
  if (typeof value === 'string' && (type.kind === 'figure' || type.name === 'array')) return value;
  return is(column, PgArray) ? makePgArray(itemValues(column, type, value)) : column.mapToDriverValue(value);
}

function itemValues({ baseColumn }: { baseColumn: DrizzleColumn }, type: ColumnType, items: unknown): unknown[] {
  const { item = type } = type;
  return (items as unknown[]).map((one) => {
    if (one === null) return null;
    return is(baseColumn, PgArray) ? itemValues(baseColumn, item, one) : driverValue(baseColumn, item, one);
  });
}

/** A number holds no integer past these exactly. */
function clamped(bound: bigint): bigint {
  return bound < -SAFE ? -SAFE : bound > SAFE ? SAFE : bound;
}
