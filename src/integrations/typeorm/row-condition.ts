import type { ObjectLiteral } from 'typeorm';
import type { Statement } from '../sql/database.js';
import { hasKey } from '../sql/query/comparison.js';
import type { Fields } from '../sql/table.js';
import type { Entity } from './entity.js';

/**
 * The condition of an UPDATE or DELETE for one row, with its parameters. TypeORM's own would miss a row whose primary
 * key has a time with microseconds, which the object does not hold.
 */
export function rowCondition(entity: Entity, object: Fields): [sql: string, parameters: ObjectLiteral] {
  const parameters: unknown[] = [];
  const statement: Statement = {
    bind: (value) => `:key${parameters.push(value) - 1}`,
    column: (_, { name }) => entity.source.driver.escape(name),
  };
  const { primaryKey } = entity;
  const sql = hasKey(statement, '', primaryKey, [primaryKey.map((column) => column.read(object))]);
  return [sql, Object.fromEntries(parameters.map((value, at) => [`key${at}`, value]))];
}
