import type { DataSource, EntityMetadata } from 'typeorm';
import type { Column, Fields } from '../sql/table.js';
import { columnType, listType, type ColumnType, type Dialect } from '../sql/values/column-type.js';

export type ColumnMetadata = EntityMetadata['columns'][number];

const SQLITE = ['sqlite', 'sqljs', 'better-sqlite3', 'capacitor', 'cordova', 'expo', 'nativescript', 'react-native'];
const MYSQL = ['mysql', 'mariadb', 'aurora-mysql'];

export function dialectOf({ options: { type } }: DataSource): Dialect {
  if (type === 'postgres' || type === 'aurora-postgres') return 'postgres';
  return MYSQL.includes(type) ? 'mysql' : SQLITE.includes(type) ? 'sqlite' : 'other';
}

/** A column together with its TypeORM metadata. */
export class EntityColumn implements Column {
  readonly property: string;
  readonly name: string;
  readonly type: ColumnType;
  readonly nullable: boolean;
  readonly hasDefault: boolean;
  readonly transform: Column['transform'];
  readonly restore: Column['restore'];
  /** The metadata without its transformer, for values that have been through it. */
  readonly #bare: ColumnMetadata;

  /** @param declared The type in the property's definition. */
  constructor(
    private readonly source: DataSource,
    readonly metadata: ColumnMetadata,
    declared: unknown,
  ) {
    const transformers = [metadata.transformer ?? []].flat();
    this.property = metadata.propertyPath;
    this.name = metadata.databaseName;
    this.type = { ...typeOf(source, metadata), declared: transformers.length > 0 ? undefined : declared };
    this.nullable = metadata.isNullable;
    this.hasDefault = metadata.default !== undefined || metadata.isGenerated;
    this.transform =
      transformers.length > 0 ? (value) => transformers.reduce((made, one) => one.to(made), value) : undefined;
    this.restore = this.transform && ((value) => transformers.reduceRight((made, one) => one.from(made), value));
    this.#bare = Object.create(metadata, { transformer: { value: undefined } });
  }

  encode(value: unknown): unknown {
    return this.source.driver.preparePersistentValue(value, this.#bare);
  }

  read(object: Fields): unknown {
    return this.metadata.getEntityValue(object);
  }
}

function typeOf(source: DataSource, column: ColumnMetadata): ColumnType {
  const dialect = dialectOf(source);
  const named = columnType(dialect, source.driver.normalizeType(column));
  const type: ColumnType = column.enum
    ? { ...named, kind: 'enum', values: column.enum }
    : [Boolean, 'bool', 'boolean'].some((one) => one === column.type)
      ? { ...named, kind: 'boolean' }
      : ['simple-json', 'json', 'jsonb'].some((one) => one === column.type)
        ? { ...named, kind: 'json' }
        : named;
  if (column.type === 'simple-array') return listType('commas', type);
  if (column.type === 'set') return listType('set', type);
  return column.isArray ? listType(dialect === 'sqlite' ? 'commas' : 'array', type) : type;
}
