import type { QueryRunner } from 'typeorm';
import type { Fields } from '../sql/table.js';
import type { Entity } from './entity.js';
import { rowCondition } from './row-condition.js';

/** Removes rows, with the events that TypeORM has for it. */
export async function removeRows(
  { manager, broadcaster }: QueryRunner,
  entity: Entity,
  objects: Fields[],
  softly: boolean,
): Promise<void> {
  const { metadata } = entity;
  if (!entity.primaryKey.some(({ type }) => type.kind === 'datetime')) {
    // TypeORM joins the ids with OR, and SQLite takes no more than 1,000 of those.
    const options = { transaction: false, chunk: 500 };
    if (softly) await manager.softRemove(metadata.target, objects, options);
    else await manager.remove(metadata.target, objects, options);
    return;
  }
  // TypeORM passes over a row that it does not find by the exact time.
  for (const object of objects) {
    const builder = manager.createQueryBuilder();
    const removal = softly ? builder.softDelete().from(metadata.target) : builder.delete().from(metadata.target);
    await broadcaster.broadcast(
      softly ? 'BeforeSoftRemove' : 'BeforeRemove',
      entity.metadataOf(object),
      object,
      object,
    );
    await removal
      .where(...rowCondition(entity, object))
      .callListeners(false)
      .execute();
    await broadcaster.broadcast(softly ? 'AfterSoftRemove' : 'AfterRemove', entity.metadataOf(object), object, object);
  }
}
