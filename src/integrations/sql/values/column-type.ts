/** Which SQL a database speaks. MariaDB counts as `mysql`. */
export type Dialect = 'postgres' | 'mysql' | 'sqlite' | 'other';

/**
 * What a column holds, as far as checking and comparing go. A `figure` is a point, line or circle, `spatial` is a
 * geometry as text or GeoJSON, and `other` is text that only the database can judge, such as an address or a range.
 */
export type ColumnKind =
  | 'integer'
  | 'number'
  | 'boolean'
  | 'datetime'
  | 'date'
  | 'time'
  | 'interval'
  | 'uuid'
  | 'enum'
  | 'string'
  | 'bytes'
  | 'json'
  | 'list'
  | 'hstore'
  | 'figure'
  | 'spatial'
  | 'other';

/** The type of a column, free of any ORM. */
export interface ColumnType {
  readonly dialect: Dialect;
  /** In lower case and without arguments, such as `varchar`. */
  readonly name: string;
  readonly kind: ColumnKind;
  /** The least and the greatest value of an integer. */
  readonly range?: readonly [bigint, bigint] | undefined;
  /** The members of an enum. */
  readonly values?: readonly (string | number)[] | undefined;
  /** The items of a list. */
  readonly item?: ColumnType | undefined;
  /** The type in the property's definition, which decides how a value is shown. */
  readonly declared?: unknown;
  /** Whether the ORM gives a timestamp as the database's own text, with all its digits. */
  readonly textual?: boolean | undefined;
}

const KINDS: readonly (readonly [ColumnKind, RegExp])[] = [
  ['integer', /^((unsigned big |tiny|small|medium|big)?(int(eger|\d+)?|serial)|year)$/],
  ['number', /^(float|double|real|numeric|dec|fixed|number)/],
  ['boolean', /^bool/],
  ['datetime', /^(timestamp|datetime)/],
  ['date', /^date$/],
  ['time', /^time/],
  ['interval', /^interval/],
  ['uuid', /^(uuid|uniqueidentifier)$/],
  ['string', /char|text|clob|^string$/],
  ['bytes', /^bytea$|blob$|binary$/],
  ['json', /^jsonb?$/],
  ['hstore', /^hstore$/],
  ['spatial', /^geo(metry|graphy)/],
];
const MYSQL_SPATIAL = /^(multi)?(point|linestring|polygon)$/;
const POSTGRES_BITS: Readonly<Record<string, bigint>> = { smallint: 16n, smallserial: 16n, integer: 32n, serial: 32n };

/** @param sql A type as `CREATE TABLE` spells it, such as `varchar(20)` or `int unsigned`. */
export function columnType(dialect: Dialect, sql: string): ColumnType {
  const name = sql.toLowerCase().replace(/ ?\(.*\)| unsigned$/g, '');
  const kind = kindNamed(dialect, name);
  return {
    dialect,
    name,
    kind,
    range: kind === 'integer' ? rangeOf(dialect, name) : undefined,
    item: kind === 'list' ? columnType(dialect, 'double precision') : undefined,
  };
}

/** @param name `array` for PostgreSQL's, `set` for MySQL's, and `commas` for items that are joined into one text. */
export function listType(name: 'array' | 'set' | 'commas', item: ColumnType): ColumnType {
  return { dialect: item.dialect, name, kind: 'list', item };
}

function kindNamed(dialect: Dialect, name: string): ColumnKind {
  if (dialect === 'postgres' && /^(point|line|circle)$/.test(name)) return 'figure';
  if (dialect === 'postgres' && /^(cube|vector|halfvec)$/.test(name)) return 'list';
  if (dialect === 'mysql' && MYSQL_SPATIAL.test(name)) return 'spatial';
  if (dialect === 'mysql' && name === 'bit') return 'integer';
  return KINDS.find(([, pattern]) => pattern.test(name))?.[0] ?? 'other';
}

/** Only PostgreSQL refuses to compare with a number past a small integer's range. The others check it on writing. */
function rangeOf(dialect: Dialect, name: string): readonly [bigint, bigint] {
  const half = 2n ** (((dialect === 'postgres' && POSTGRES_BITS[name]) || 64n) - 1n);
  if (dialect !== 'mysql') return [-half, half - 1n];
  // MySQL reads the year 5 as 2005.
  return name === 'year' ? [1901n, 2155n] : [name === 'bit' ? 0n : -half, 2n * half - 1n];
}
