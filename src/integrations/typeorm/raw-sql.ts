import type { EntityMetadata, ObjectLiteral, QueryRunner } from 'typeorm';
import type { ColumnMetadata } from './column.js';
import type { Entity } from './entity.js';

/** SQL of our own on an entity's connection. It runs no listeners and stamps no dates. */
export class RawSql {
  constructor(
    private readonly runner: QueryRunner,
    private readonly entity: Entity,
  ) {}

  table({ tablePath }: EntityMetadata = this.entity.metadata): string {
    return tablePath
      .split('.')
      .map((part) => this.entity.source.driver.escape(part))
      .join('.');
  }

  column({ databaseName }: ColumnMetadata): string {
    return this.entity.source.driver.escape(databaseName);
  }

  /** What a column holds for an object, as a parameter. */
  valueOf(column: ColumnMetadata, object: ObjectLiteral): unknown {
    return this.entity.source.driver.preparePersistentValue(column.getEntityValue(object), column);
  }

  /** @param parameters Named `:name` in the SQL, or `:...name` for a list. */
  run<Row = unknown>(sql: string, parameters: ObjectLiteral = {}): Promise<Row[]> {
    const { driver } = this.entity.source;
    // TypeORM 0.3 needs a third argument, which later versions ignore.
    const [text, values] = Reflect.apply(driver.escapeQueryWithParameters, driver, [sql, parameters, {}]);
    return this.runner.query(text, values);
  }
}
