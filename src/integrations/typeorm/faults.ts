import { displayName } from '../../metadata/registry.js';
import type { ColumnMetadata } from './column.js';
import type { Entity } from './entity.js';
import { isIndexedTree } from './tree.js';

/** A sentence for each reason why the rows of an entity could not be read right. */
export function readFaults(entity: Entity): string[] {
  const name = displayName(entity.target);
  const faults = entity.metadata.columns
    .filter(({ isArray, isSelect, type }) => isArray && isSelect && type === Boolean)
    .map(
      ({ propertyPath }) => `TypeORM reads the array ${name}.${propertyPath} as one flag. Give it the type 'boolean'.`,
    );
  if (!isPartOfPrimaryKey(entity)) return faults;
  const primary = entity.metadata.primaryColumns.map((column) => `'${column.propertyPath}'`).join(', ');
  return [...faults, `The id of ${name} is only a part of its primary key. Put 'id: [${primary}]' in its definition.`];
}

/** A sentence for each reason why they could not be written right. */
export function writeFaults({ target, isView, root }: Entity): string[] {
  if (isView) return [`${displayName(target)} is a view entity, which cannot be written. Give its routes only GET.`];
  if (!isIndexedTree(root) || root.treeParentRelation?.joinColumns.length === 1) return [];
  return [`${displayName(target)} is a tree, which can only be written if one column holds the link to the parent.`];
}

/** Whether several rows may have one id. An id outside the primary key may be unique without TypeORM knowing. */
function isPartOfPrimaryKey({ metadata, key }: Entity): boolean {
  const columns = key.map((column) => column.metadata);
  if (!columns.every((column) => column.isPrimary) || columns.some((column) => column.isGenerated)) return false;
  const indices = metadata.indices.filter((index) => index.isUnique);
  const uniques: ColumnMetadata[][] = [
    metadata.primaryColumns,
    ...[...metadata.uniques, ...indices].map((one) => one.columns),
  ];
  return !uniques.some((unique) => unique.every((column) => columns.includes(column)));
}
