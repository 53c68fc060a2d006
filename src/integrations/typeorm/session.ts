import type { InsertResult, QueryRunner } from 'typeorm';
import { DefinitionError, ValidationError } from '../../errors/errors.js';
import type { Target } from '../../metadata/value-type.js';
import { batchesOf } from '../../store/by-ids.js';
import { stillLinked } from '../../store/errors.js';
import { ROOT, type Change, type Database, type Session } from '../sql/database.js';
import { unfit } from '../sql/driver-errors.js';
import { NEVER } from '../sql/query/comparison.js';
import { Conditions } from '../sql/query/conditions.js';
import { setOwn } from '../sql/reader.js';
import { keyOf, type Fields, type Key } from '../sql/table.js';
import { Assignment, setLink } from './assignment.js';
import type { ColumnMetadata, EntityColumn } from './column.js';
import type { Entity, EntityRelation } from './entity.js';
import { writeFaults } from './faults.js';
import { RawSql } from './raw-sql.js';
import { removeRows } from './remove-rows.js';
import { rowCondition } from './row-condition.js';
import { EntitySelect } from './select.js';
import { isIndexedTree, Tree } from './tree.js';
import { updateRow } from './update-row.js';

/** The work of one operation on one of TypeORM's connections. Listeners and subscribers run as usual. */
export class EntitySession implements Session {
  constructor(
    private readonly database: { table(target: Target): Entity } & Database,
    private readonly runner: QueryRunner,
  ) {}

  select(entity: Entity): EntitySelect {
    return new EntitySelect(this.runner, entity, ({ target }) => this.database.table(target));
  }

  async prepare(entity: Entity): Promise<void> {
    const faults = writeFaults(entity);
    if (faults.length > 0) throw new DefinitionError(faults);
    // SQLite has no row locks. Any update takes its write lock, which keeps other processes out from here on.
    if (this.database.dialect === 'sqlite') await this.#rewrite(entity, undefined);
    await this.#tree(entity)?.lock();
  }

  async insert(entity: Entity, change: Change): Promise<Key | undefined> {
    const object = entity.metadata.create() as Fields;
    await this.#checkGeometries(entity, object, new Assignment(entity, object, 'insert').apply(change));
    const before = await this.#changeCount(entity);
    // Not `save`, which would update a row that has the chosen id.
    const result = await this.runner.manager.insert(entity.metadata.target, object);
    if (before !== undefined && before === (await this.#changeCount(entity))) return undefined;
    mendGeneratedId(entity, object, result);
    const tree = this.#tree(entity);
    await tree?.place(tree.idsOf([object]));
    return keyOf(entity, object);
  }

  async update(entity: Entity, object: Fields, change: Change): Promise<boolean> {
    if (change.values.size + change.links.size + change.reset.length === 0) return true;
    const stored = await this.#readAgain(entity, object);
    const assignment = new Assignment(entity, object, 'update').apply(change);
    await this.#checkGeometries(entity, object, assignment);
    return this.#save(entity, stored, object, assignment);
  }

  async relink(
    entity: Entity,
    object: Fields,
    relation: EntityRelation,
    added: Fields[],
    dropped: Fields[],
  ): Promise<void> {
    const related = this.database.table(relation.target);
    const { inverseRelation: owner, isManyToMany } = relation.metadata;
    if (isManyToMany || owner === undefined) {
      const junction = this.runner.manager
        .createQueryBuilder()
        .relation(entity.metadata.target, relation.property)
        .of(object);
      // TypeORM joins the rows to remove with OR, and SQLite takes no more than 1,000 of those.
      for (const batch of batchesOf(dropped, 500)) await junction.remove(batch);
      for (const batch of batchesOf(added, 5000)) await junction.add(batch);
      return;
    }
    const link = async (members: Fields[], to: Fields | null): Promise<void> => {
      for (const member of members) {
        const stored = await this.#readAgain(related, member);
        setLink(member, owner, to);
        await this.#save(related, stored, member, new Assignment(related, member, 'update'));
      }
    };
    const fate = [owner, relation.metadata]
      .map((side) => side.orphanedRowAction)
      .find((one) => one?.endsWith('delete'));
    if (fate !== undefined) await this.remove(related, dropped, fate === 'soft-delete');
    else if (dropped.length > 0 && !owner.isNullable) throw stillLinked(entity.target);
    else await link(dropped, null);
    await link(added, object);
  }

  async remove(
    entity: Entity,
    objects: Fields[],
    softly = entity.metadata.deleteDateColumn !== undefined,
  ): Promise<void> {
    const tree = softly ? undefined : this.#tree(entity);
    const children = await tree?.childrenOf(tree.idsOf(objects));
    await removeRows(this.runner, entity, objects, softly);
    await tree?.place(children ?? []);
  }

  touch(entity: Entity, object: Fields): Promise<void> {
    return this.#rewrite(entity, object);
  }

  async #save(entity: Entity, stored: Fields, object: Fields, assignment: Assignment): Promise<boolean> {
    const { changed, isCounted } = await updateRow(this.runner, entity, [stored, object], assignment);
    const tree = this.#tree(entity);
    if (changed.some((column) => column.databaseName === tree?.link.databaseName))
      await tree?.place(tree.idsOf([object]));
    return isCounted;
  }

  /** When SQLite ignores an insert, TypeORM takes the id of the last row that it did not ignore. */
  async #changeCount(entity: Entity): Promise<unknown> {
    if (this.database.dialect !== 'sqlite') return undefined;
    return (await new RawSql(this.runner, entity).run<Fields>('SELECT total_changes() AS total'))[0]?.total;
  }

  /** A second object of a row, in which each to-one relation is an object with the id, as subscribers expect it. */
  async #readAgain(entity: Entity, object: Fields): Promise<Fields> {
    const select = this.select(entity);
    new Conditions(this.database, entity, select).among([keyOf(entity, object)]);
    const joins = entity.associations.flatMap((association) => association.columns as EntityColumn[]);
    const extra = joins.map((column) => select.column(ROOT, column));
    const [row] = await select.rows({
      extra,
      limit: undefined,
      offset: undefined,
      lock: this.database.dialect !== 'sqlite',
    });
    if (row === undefined) throw stillLinked(entity.target);
    for (const { metadata: relation, columns } of entity.associations) {
      const held = columns.map((column) => row.extra[joins.indexOf(column as EntityColumn)]);
      const related: Fields = {};
      relation.joinColumns.slice(0, held.length).forEach(({ referencedColumn: column }, at) => {
        column?.setEntityValue(related, entity.source.driver.prepareHydratedValue(held[at], column));
      });
      if (held.length > 0) setOwn(row.object, relation.propertyName, held.includes(null) ? null : related);
    }
    return row.object;
  }

  /** MariaDB stores null, with no error, for text that is no geometry. */
  async #checkGeometries(entity: Entity, object: Fields, { assigned }: Assignment): Promise<void> {
    const sql = new RawSql(this.runner, entity);
    for (const column of this.database.dialect === 'mysql' ? assigned : []) {
      const text = entity.column(column.propertyPath)?.type.kind === 'spatial' ? sql.valueOf(column, object) : null;
      if (typeof text !== 'string') continue;
      const rows = await sql.run('SELECT 1 FROM DUAL WHERE ST_GeomFromText(:text) IS NULL', { text });
      if (rows.length > 0) throw new ValidationError([unfit(entity, column.propertyPath)]);
    }
  }

  /** An update that changes nothing but the version. Without an object it matches no row. */
  async #rewrite(entity: Entity, object: Fields | undefined): Promise<void> {
    const sql = new RawSql(this.runner, entity);
    const { versionColumn, columns } = entity.metadata;
    const writable = columns.filter((one) => !one.isGenerated && !one.asExpression && !one.isVirtualProperty);
    const name = sql.column(versionColumn ?? writable[0] ?? (columns[0] as ColumnMetadata));
    const [condition, parameters] = object ? rowCondition(entity, object) : [NEVER];
    const value = versionColumn ? `COALESCE(${name}, 0) + 1` : name;
    await sql.run(`UPDATE ${sql.table()} SET ${name} = ${value} WHERE ${condition}`, parameters);
  }

  #tree(entity: Entity): Tree | undefined {
    return isIndexedTree(entity.root) ? new Tree(this.runner, entity) : undefined;
  }
}

/** MySQL's driver gives a large id as text, to which TypeORM appends a digit, and one from 2^63 on as negative. */
function mendGeneratedId({ metadata, source }: Entity, object: Fields, { raw }: InsertResult): void {
  const column = metadata.columns.find((one) => one.isGenerated && one.generationStrategy === 'increment');
  const id: unknown = raw?.insertId;
  if (column === undefined || (typeof id !== 'string' && !(Number(id) < 0))) return;
  const exact = column.unsigned ? BigInt.asUintN(64, BigInt(String(id))) : id;
  column.setEntityValue(object, source.driver.prepareHydratedValue(String(exact), column));
}
