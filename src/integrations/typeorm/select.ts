import type { ObjectLiteral, QueryRunner, SelectQueryBuilder } from 'typeorm';
import { membersOf } from '../../store/relations.js';
import { MEMBER, ROOT, type Fetch, type Select } from '../sql/database.js';
import { keyOf, type Fields, type Key } from '../sql/table.js';
import { dialectOf, type EntityColumn } from './column.js';
import type { Entity, EntityRelation } from './entity.js';

/** A query on TypeORM's builder, which leaves out rows that were removed softly and rows of other subclasses. */
export class EntitySelect implements Select {
  readonly #builder: SelectQueryBuilder<ObjectLiteral>;
  #parameters = 0;

  constructor(
    private readonly runner: QueryRunner,
    private readonly entity: Entity,
    private readonly entityOf: (association: EntityRelation) => Entity,
  ) {
    this.#builder = runner.manager.createQueryBuilder<ObjectLiteral>(entity.metadata.target, ROOT);
  }

  bind(value: unknown): string {
    const name = `n${this.#parameters++}`;
    this.#builder.setParameter(name, value);
    return `:${name}`;
  }

  column(alias: string, { metadata }: EntityColumn): string {
    const { driver } = this.entity.source;
    if (metadata.isVirtualProperty && metadata.query) return `(${metadata.query(driver.escape(alias))})`;
    return `${driver.escape(alias)}.${driver.escape(metadata.databaseName)}`;
  }

  join(alias: string, { property }: EntityRelation, joined: string): void {
    this.#builder.leftJoin(`${alias}.${property}`, joined);
  }

  hasMember(entity: Entity, alias: string, { property }: EntityRelation, member: string, condition: string): string {
    const owner = `${member}_owner`;
    const same = entity.key.map((column) => `${this.column(owner, column)} = ${this.column(alias, column)}`);
    const members = this.#builder
      .subQuery()
      .select('1')
      .from(entity.metadata.target, owner)
      .innerJoin(`${owner}.${property}`, member)
      .where([...same, condition].join(' AND '));
    return `EXISTS ${members.getQuery()}`;
  }

  where(condition: string): void {
    this.#builder.andWhere(condition);
  }

  orderBy(sql: string, descending: boolean, nulls: 'NULLS FIRST' | 'NULLS LAST' | undefined): void {
    this.#builder.addOrderBy(sql, descending ? 'DESC' : 'ASC', nulls);
  }

  async rows({ extra, limit, offset, lock }: Fetch): Promise<{ object: Fields; extra: unknown[] }[]> {
    const builder = this.#builder.limit(limit).offset(offset);
    extra.forEach((sql, at) => builder.addSelect(sql, `extra${at}`));
    // The weaker lock lets others link to the row meanwhile, so two rows that are linked to each other do not deadlock.
    if (lock) builder.setLock(dialectOf(this.entity.source) === 'postgres' ? 'for_no_key_update' : 'pessimistic_write');
    const { entities, raw } = await builder.getRawAndEntities();
    return entities.map((object, row) => ({
      object: this.entity.present(object),
      extra: extra.map((_, at) => raw[row][`extra${at}`]),
    }));
  }

  async count(): Promise<number> {
    const { total } = await this.#builder.select('COUNT(*)', 'total').getRawOne();
    return Number(total);
  }

  async members(association: EntityRelation): Promise<[Key, Fields][]> {
    const { entity } = this;
    const related = this.entityOf(association);
    const keyColumns = new Set([...entity.metadata.primaryColumns, ...entity.key.map((column) => column.metadata)]);
    const owners = await this.#builder
      .select([...keyColumns].map((column) => `${ROOT}.${column.propertyPath}`))
      .innerJoinAndSelect(`${ROOT}.${association.property}`, MEMBER)
      // The owners here are ids only, which a load listener does not expect.
      .callListeners(false)
      .getMany();
    const pairs = owners.flatMap((owner) => {
      const members = membersOf(association.metadata.getEntityValue(owner));
      const key = keyOf(entity, entity.present(owner));
      return members.map((member): [Key, Fields] => [key, related.present(member)]);
    });
    await this.runner.broadcaster.broadcast(
      'Load',
      related.metadata,
      pairs.map(([, member]) => member),
    );
    return pairs;
  }
}
