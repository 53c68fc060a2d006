import type { EntityMetadata } from 'typeorm';
import { isRecord } from '../../data/members.js';
import { ValidationError, type Issue } from '../../errors/errors.js';
import { NO_VALUE } from '../../metadata/scalars.js';
import { sameValue } from '../../store/copy.js';
import { invalidQuery } from '../../store/errors.js';
import { assignState } from '../../store/state/object-state.js';
import type { Change } from '../sql/database.js';
import { refused, unfit } from '../sql/driver-errors.js';
import { setOwn } from '../sql/reader.js';
import type { Fields } from '../sql/table.js';
import { isUnchanged, storable } from '../sql/values/storable.js';
import { parsed } from '../sql/values/structures.js';
import { EntityColumn, type ColumnMetadata } from './column.js';
import type { Entity, EntityRelation, RelationMetadata } from './entity.js';

type EmbeddedMetadata = EntityMetadata['embeddeds'][number];

/** Puts the values of one write on an entity's object, each checked against its column. */
export class Assignment {
  /** The columns that were given a new value. */
  readonly assigned = new Set<ColumnMetadata>();
  /** The columns that are to get a default which only the database can work out. */
  readonly defaulted = new Set<ColumnMetadata>();
  /** The properties that were given a value and are no column. */
  readonly unmapped = new Set<string>();
  readonly #issues: Issue[] = [];

  constructor(
    private readonly entity: Entity,
    private readonly object: Fields,
    private readonly mode: 'insert' | 'update',
  ) {}

  /** @throws ValidationError with every value that a column does not take. */
  apply({ values, links, reset }: Change): this {
    const { entity, object } = this;
    for (const [property, value] of values) {
      if (entity.metadata.hasRelationWithPropertyPath(property)) {
        throw invalidQuery(entity.target, property, 'cannot take this value');
      }
      this.#set(object, property, property, value);
    }
    for (const [association, related] of links) setLink(object, (association as EntityRelation).metadata, related);
    for (const property of reset) {
      for (const column of this.#columnsAt(property)) this.#reset(column);
    }
    if (this.#issues.length > 0) throw new ValidationError(this.#issues);
    if (this.mode === 'insert') {
      // A field's initial value, such as `total = 0`, must not stand in for one that the database makes.
      for (const column of entity.metadata.columns) {
        const isMade = column.isGenerated || column.isVersion || column.asExpression !== undefined;
        if (isMade && !this.assigned.has(column)) column.setEntityValue(object, undefined);
      }
    }
    return this;
  }

  #set(holder: Fields, name: string, path: string, value: unknown): void {
    const column = this.entity.column(path);
    const embedded = this.entity.metadata.findEmbeddedWithPropertyPath(path);
    const relation = this.entity.metadata.findRelationWithPropertyPath(path);
    if (relation) this.#setInnerLink(relation, value);
    else if (column) this.#setColumn(column, value);
    else if (embedded) this.#setEmbedded(holder, embedded, value);
    // A setter or a listener may make a column's value of it.
    else if (name !== '__proto__') {
      if (!sameValue(holder[name], value)) this.unmapped.add(path);
      assignState(holder, { [name]: value });
    }
  }

  #setColumn(column: EntityColumn, value: unknown): void {
    const { metadata, property } = column;
    const isWritable = this.#isWritable(metadata);
    const isNew = this.mode === 'insert';
    if (metadata.isVersion || metadata.isVirtualProperty) return;
    if (!(isNew && isWritable) && isUnchanged(column, column.read(this.object), value)) return;
    if (isNew && value === null && (!isWritable || metadata.isGenerated)) return;
    const stored = storable(column, value);
    // An earlier time of change comes from an old copy of the row, and would keep TypeORM from stamping the new one.
    if (!isNew && metadata.isUpdateDate && stored instanceof Date && stored < (column.read(this.object) as Date))
      return;
    if (!isWritable) this.#issues.push(refused(this.entity, property, isNew ? 'cannot be set' : 'cannot be changed'));
    else if (stored === NO_VALUE || isMisread(column, stored)) this.#issues.push(unfit(this.entity, property));
    else this.#write(metadata, stored);
  }

  /** The value replaces the stored one, so a member that it lacks is cleared. Those that were never read are kept. */
  #setEmbedded(holder: Fields, embedded: EmbeddedMetadata, value: unknown): void {
    const { propertyName, propertyPath } = embedded;
    if (value !== null && !isRecord(value)) return void this.#issues.push(unfit(this.entity, propertyPath));
    const inner = (holder[propertyName] ??= embedded.create()) as Fields;
    const members = [...embedded.columns, ...embedded.embeddeds].map((member) => member.propertyName);
    for (const name of new Set([...Object.keys(value ?? {}), ...members])) {
      const path = `${propertyPath}.${name}`;
      const given = value?.[name];
      if (given !== undefined) this.#set(inner, name, path, given);
      else if (value === null || this.mode === 'update') {
        for (const column of this.#columnsAt(path).filter(({ metadata }) => this.#isClearable(metadata))) {
          this.#setColumn(column, null);
        }
      }
    }
  }

  /** A relation inside an embedded value takes null, the related row or its key. TypeORM would put anything into SQL. */
  #setInnerLink(relation: RelationMetadata, value: unknown): void {
    const joins = relation.isWithJoinColumn ? relation.joinColumns : [];
    const related: Fields = {};
    const takes = ({ referencedColumn: column }: ColumnMetadata): boolean => {
      if (column === undefined || (!isRecord(value) && joins.length > 1)) return false;
      const part: unknown = isRecord(value) ? column.getEntityValue(value) : value;
      const stored = storable(new EntityColumn(this.entity.source, column, undefined), part ?? undefined);
      column.setEntityValue(related, stored);
      return stored !== NO_VALUE;
    };
    if (joins.length > 0 && (value === null || joins.every(takes))) {
      setLink(this.object, relation, value === null ? null : related);
    } else this.#issues.push(unfit(this.entity, relation.propertyPath));
  }

  #reset(column: EntityColumn): void {
    const { metadata } = column;
    if (!this.#isClearable(metadata)) return;
    const fallback: unknown = metadata.default ?? null;
    const isLiteral = typeof fallback !== 'function' && typeof fallback !== 'object' && !column.transform;
    if (isLiteral && column.type.kind !== 'json' && storable(column, fallback) !== NO_VALUE) {
      this.#setColumn(column, fallback);
    } else if (fallback !== null || column.read(this.object) !== null) {
      this.defaulted.add(metadata);
      this.#write(metadata, null);
    }
  }

  #write(column: ColumnMetadata, value: unknown): void {
    this.assigned.add(column);
    column.setEntityValue(this.object, value);
  }

  #columnsAt(path: string): EntityColumn[] {
    const { metadata } = this.entity;
    const paths = metadata.findEmbeddedWithPropertyPath(path)?.columnsFromTree.map((one) => one.propertyPath) ?? [path];
    return paths.flatMap((one) => this.entity.column(one) ?? []);
  }

  #isWritable(column: ColumnMetadata): boolean {
    return column.asExpression === undefined && (this.mode === 'insert' ? column.isInsert : column.isUpdate);
  }

  /** Leaving a value out does not clear one that TypeORM or the database keeps up. */
  #isClearable(column: ColumnMetadata): boolean {
    const isKept = column.isGenerated || column.isPrimary || column.isVersion || column.isDiscriminator;
    const isStamp = column.isCreateDate || column.isUpdateDate || column.isDeleteDate;
    return this.#isWritable(column) && column.isSelect && !isKept && !isStamp && !column.isVirtualProperty;
  }
}

/** MySQL's driver parses JSON and TypeORM parses a string once more, so the string `"5"` would come back as a number. */
function isMisread({ type, transform }: EntityColumn, value: unknown): boolean {
  return (
    type.dialect === 'mysql' &&
    type.name === 'json' &&
    !transform &&
    typeof value === 'string' &&
    parsed(value).length > 0
  );
}

/** Sets a to-one relation, and the plain properties that share its columns. */
export function setLink(object: Fields, relation: RelationMetadata, related: Fields | null): void {
  relation.setEntityValue(object, related);
  if (relation.isLazy && !relation.embeddedMetadata) setOwn(object, relation.propertyName, related);
  for (const column of relation.joinColumns) {
    if (column.isVirtual || column.propertyName === relation.propertyName) continue;
    column.setEntityValue(object, related && column.referencedColumn?.getEntityValue(related));
  }
}
