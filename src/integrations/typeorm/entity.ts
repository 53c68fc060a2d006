import type { DataSource, EntityMetadata, EntityTarget, ObjectLiteral } from 'typeorm';
import { DefinitionError } from '../../errors/errors.js';
import { definitionOf, displayName } from '../../metadata/registry.js';
import { NO_VALUE, toScalar } from '../../metadata/scalars.js';
import type { Target } from '../../metadata/value-type.js';
import { unknownClass } from '../../store/errors.js';
import { idProperties } from '../../store/ids.js';
import { declaredRelations } from '../../store/relations.js';
import { setOwn } from '../sql/reader.js';
import type { Association, Fields, Table } from '../sql/table.js';
import { fit } from '../sql/values/fit.js';
import { EntityColumn, type ColumnMetadata } from './column.js';

export type RelationMetadata = EntityMetadata['relations'][number];

/** A relation with TypeORM's view of it. */
export interface EntityRelation extends Association {
  readonly metadata: RelationMetadata;
}

/** A class or shape together with its TypeORM metadata. */
export class Entity implements Table {
  readonly metadata: EntityMetadata;
  /** Of the class whose table this one shares, which may be itself. */
  readonly root: EntityMetadata;
  readonly name: string;
  readonly isView: boolean;
  readonly key: readonly EntityColumn[];
  /** What names a row in a write. The id may not do, since a row that was removed softly may have it too. */
  readonly primaryKey: readonly EntityColumn[];
  readonly version: EntityColumn | undefined;
  readonly columns: readonly EntityColumn[];
  readonly associations: readonly EntityRelation[];
  readonly properties: readonly string[];
  readonly #own: ReadonlyMap<string, EntityColumn>;
  /** The columns that hold a flag or a number in another form than their property is declared with. */
  readonly #disguised: readonly EntityColumn[];

  constructor(
    readonly source: DataSource,
    readonly target: Target,
  ) {
    if (!isEntity(source, target)) throw unknownClass(target);
    const metadata = (this.metadata = source.getMetadata(entityKey(target)));
    const declared = definitionOf(target)?.properties ?? {};
    const wrap = (column: ColumnMetadata): EntityColumn => {
      const { type, serialize } = declared[column.propertyPath] ?? {};
      return new EntityColumn(source, column, serialize ? undefined : type);
    };
    const own = metadata.columns.filter((column) => !column.isVirtual).map(wrap);
    this.#own = new Map(own.map((column) => [column.property, column]));
    this.#disguised = own.filter(
      ({ type }) => type.kind === 'integer' && (type.declared === 'boolean' || type.name === 'bit'),
    );
    this.root = rootOf(metadata);
    this.name = metadata.tablePath;
    this.isView = metadata.tableType === 'view';
    this.key = idProperties(target).map((property) => this.column(property) ?? this.#lacking(property));
    this.primaryKey = metadata.primaryColumns.map((column) => this.column(column.propertyPath) ?? wrap(column));
    this.version = metadata.versionColumn && wrap(metadata.versionColumn);
    this.columns = this.root.columns.filter((column) => !column.isVirtualProperty).map(wrap);
    const related = new Map(declaredRelations(target).map((relation) => [relation.property, relation.target]));
    this.associations = metadata.relations.flatMap((relation) => {
      const candidates = [relation.inverseEntityMetadata.target, related.get(relation.propertyPath)];
      const other = candidates.find((one): one is Target => typeof one !== 'string' && isEntity(source, one));
      return other === undefined || relation.embeddedMetadata
        ? []
        : { ...associationOf(relation, other, wrap), isOf: ownersOf(metadata, relation) };
    });
    const selected = own.filter((column) => column.metadata.isSelect && !this.#isRelation(column.property));
    this.properties = [...new Set(selected.map(({ property }) => property.replace(/\..*/, '')))];
  }

  column(property: string): EntityColumn | undefined {
    return this.#own.get(property);
  }

  keeps(property: string): boolean {
    const { metadata } = this;
    if (this.column(property)) return !this.column(property)?.metadata.isVirtualProperty;
    const isMapped = this.#isRelation(property) || metadata.hasEmbeddedWithPropertyPath(property);
    return (
      isMapped ||
      this.#isListenedTo() ||
      (typeof this.target === 'function' && hasSetter(this.target.prototype, property))
    );
  }

  /** That of an object's own class. A base class has the listeners of all its subclasses, also those that the object lacks. */
  metadataOf(object: object): EntityMetadata {
    return this.metadata.childEntityMetadatas.find(({ target }) => target === object.constructor) ?? this.metadata;
  }

  /** Makes an object that TypeORM has read into one that the store gives. */
  present(object: ObjectLiteral): Fields {
    // A field's initial value, such as `owner = null`, would pass for stored data.
    for (const { propertyName, embeddedMetadata } of this.metadata.relations) {
      if (!embeddedMetadata && propertyName in object) setOwn(object, propertyName, undefined);
    }
    for (const column of this.metadata.columns) {
      if (!column.isSelect && column.getEntityValue(object) !== undefined) column.setEntityValue(object, undefined);
    }
    for (const column of this.#disguised) undisguise(column, object);
    return object;
  }

  /** A listener may make a column's value of any field, as a hash is made of a password. */
  #isListenedTo(): boolean {
    const { beforeInsertListeners, beforeUpdateListeners, inheritanceTree, target } = this.metadata;
    const hears = (wanted: unknown): boolean =>
      [undefined, Object, target, ...inheritanceTree].some((one) => one === wanted);
    return (
      beforeInsertListeners.length + beforeUpdateListeners.length > 0 ||
      this.source.subscribers.some((one) => (one.beforeInsert || one.beforeUpdate) && hears(one.listenTo?.()))
    );
  }

  #isRelation(property: string): boolean {
    return this.metadata.hasRelationWithPropertyPath(property);
  }

  #lacking(property: string): never {
    const problem = `${displayName(this.target)} has no column '${property}'`;
    const primary = this.metadata.primaryColumns.map((column) => `'${column.propertyPath}'`).join(', ');
    const hint = primary && ` Its primary key is ${this.metadata.hasMultiplePrimaryKeys ? `[${primary}]` : primary}.`;
    throw new DefinitionError(
      `${problem}. Name the property that identifies a row with 'id' in its definition.${hint}`,
    );
  }
}

export function isEntity(source: DataSource, target: unknown): boolean {
  return target !== undefined && source.hasMetadata(entityKey(target as Target));
}

/** MySQL gives a `bit` as bytes and a `tinyint` as a number, whatever the property is declared as. */
function undisguise(column: EntityColumn, object: Fields): void {
  const { declared } = column.type;
  const number = fit(column.type, column.read(object));
  if (number === null || number === NO_VALUE) return;
  if (declared === 'boolean') column.metadata.setEntityValue(object, number !== 0);
  else if (declared === 'integer' || declared === 'number' || declared === 'bigint') {
    column.metadata.setEntityValue(object, toScalar(declared === 'bigint' ? 'bigint' : 'integer', number));
  }
}

function hasSetter(prototype: object | null, property: string): boolean {
  if (prototype === null) return false;
  const member = Object.getOwnPropertyDescriptor(prototype, property);
  return member ? member.set !== undefined : hasSetter(Object.getPrototypeOf(prototype), property);
}

/** TypeORM lists the relations of all subclasses with their base class. */
function ownersOf({ childEntityMetadatas }: EntityMetadata, { propertyPath }: RelationMetadata): Association['isOf'] {
  const lacking = childEntityMetadatas.filter((child) => !child.hasRelationWithPropertyPath(propertyPath));
  return lacking.length > 0 ? (object) => !lacking.some(({ target }) => target === object.constructor) : undefined;
}

function rootOf(metadata: EntityMetadata): EntityMetadata {
  return metadata.tableType === 'entity-child' ? rootOf(metadata.parentEntityMetadata) : metadata;
}

/** Takes what was assigned to a lazy relation from where TypeORM's accessor keeps it. */
function detachLazy(object: ObjectLiteral, property: string): void {
  if (Object.getOwnPropertyDescriptor(object, property)?.writable) return;
  const [value, promise] = [`__${property}__`, `__promise_${property}__`];
  setOwn(object, property, object[promise] ?? object[value]);
  for (const key of [value, promise, `__has_${property}__`]) delete object[key];
}

/** A shape stands for the entity schema of the same name. */
function entityKey(target: Target): EntityTarget<ObjectLiteral> {
  return typeof target === 'function' ? target : target.name;
}

function associationOf(
  metadata: RelationMetadata,
  target: Target,
  wrap: (column: ColumnMetadata) => EntityColumn,
): EntityRelation {
  const joins = metadata.isWithJoinColumn ? metadata.joinColumns : [];
  const [join] = joins;
  const holdsId = joins.length === 1 && join?.referencedColumn?.propertyPath === idProperties(target).join();
  const named = holdsId && !join.isVirtual && join.propertyPath !== metadata.propertyPath;
  return {
    property: metadata.propertyPath,
    target,
    many: metadata.isOneToMany || metadata.isManyToMany,
    mappedBy: metadata.isOwning ? undefined : metadata.inverseRelation?.propertyPath,
    foreignKey: named ? join.propertyPath : undefined,
    columns: joins.map(wrap),
    metadata,
    detach: metadata.isLazy ? (object) => detachLazy(object, metadata.propertyName) : undefined,
  };
}
