import type { ObjectLiteral, QueryRunner } from 'typeorm';
import { ValidationError } from '../../errors/errors.js';
import { sameValue } from '../../store/copy.js';
import { refused } from '../sql/driver-errors.js';
import type { Fields } from '../sql/table.js';
import type { Assignment } from './assignment.js';
import { dialectOf, type ColumnMetadata } from './column.js';
import type { Entity } from './entity.js';
import { rowCondition } from './row-condition.js';

/** What `updateRow` did. */
export interface Updated {
  readonly changed: readonly ColumnMetadata[];
  /** False if the database counted no row for the statement. */
  readonly isCounted: boolean;
}

/**
 * Writes the columns in which an object differs from the stored one, with the events that `save` has.
 * `save` itself rewrites every column that it reads as an object, which rounds a geometry, and breaks trees.
 *
 * @param stored A second object of the same row, whose to-one relations hold their ids.
 */
export async function updateRow(
  runner: QueryRunner,
  entity: Entity,
  [stored, object]: readonly [stored: Fields, object: Fields],
  { assigned, defaulted, unmapped }: Pick<Assignment, 'assigned' | 'defaulted' | 'unmapped'>,
): Promise<Updated> {
  const { metadata } = entity;
  const isChanged = (column: ColumnMetadata): boolean => {
    const differs = (transform: boolean): boolean =>
      !sameValue(column.getEntityValue(object, transform), column.getEntityValue(stored, transform));
    if (column.isVirtualProperty || !column.isUpdate || column.getEntityValue(object) === undefined) return false;
    // A transformer that encrypts gives another result each time, and one for value objects alone sees their state.
    return assigned.has(column) || (differs(false) && differs(true));
  };
  const announce = (event: 'BeforeUpdate' | 'AfterUpdate', changed: ColumnMetadata[]): Promise<void> => {
    const relations = new Set(changed.flatMap((column) => column.relationMetadata ?? []));
    const columns = changed.filter((column) => !column.isVirtual);
    return runner.broadcaster.broadcast(event, entity.metadataOf(object), object, stored, columns, [...relations]);
  };
  const first = metadata.columns.filter(isChanged);
  // `save` would stop at no changed column, and so drop a new password that a listener is to hash into one.
  if (first.length + unmapped.size === 0) return { changed: [], isCounted: true };
  await announce('BeforeUpdate', first);
  const changed = metadata.columns.filter(isChanged);
  const moved = entity.key.find((column) => changed.includes(column.metadata));
  if (moved) throw new ValidationError([refused(entity, moved.property, 'is part of the id and cannot be changed')]);
  const values: ObjectLiteral = {};
  for (const column of changed) {
    const holder = (column.embeddedMetadata?.parentPropertyNames ?? []).reduce(
      (outer, name) => (outer[name] ??= {}),
      values,
    );
    const value: unknown = column.isVirtual
      ? column.relationMetadata?.getEntityValue(object)
      : column.getEntityValue(object);
    holder[column.propertyName] = value === null && defaulted.has(column) ? () => defaultOf(entity, column) : value;
  }
  let isCounted = true;
  if (changed.length > 0) {
    const update = runner.manager.createQueryBuilder().update(metadata.target).set(values);
    update
      .where(...rowCondition(entity, stored))
      .updateEntity(false)
      .callListeners(false);
    isCounted = (await update.execute()).affected !== 0;
  }
  await announce('AfterUpdate', changed);
  return { changed, isCounted };
}

function defaultOf({ source }: Entity, column: ColumnMetadata): string {
  if (dialectOf(source) !== 'sqlite') return 'DEFAULT';
  return column.default === undefined || column.default === null
    ? 'NULL'
    : String(source.driver.normalizeDefault(column));
}
