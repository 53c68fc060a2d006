import { definitionOf } from '../metadata/registry.js';
import type { Target, ValueType } from '../metadata/value-type.js';
import { invalidQuery } from './errors.js';
import { isId } from './ids.js';
import type { Id, Relation, Store, Values } from './store.js';

/** The relations of a class in a store. */
export function relationsOf(store: Pick<Store, 'knows' | 'relations'>, target: Target): readonly Relation[] {
  return store.relations?.(target) ?? declaredRelations(target).filter((relation) => store.knows(relation.target));
}

/** The relation of this name, which must exist. */
export function relationNamed(store: Pick<Store, 'knows' | 'relations'>, target: Target, property: string): Relation {
  const relations = relationsOf(store, target);
  const relation = relations.find((candidate) => candidate.property === property);
  if (relation !== undefined) return relation;
  const known = relations.map((candidate) => candidate.property).join(', ') || 'none';
  throw invalidQuery(target, property, `is not a relation. Known relations: ${known}`);
}

/** The properties declared as a class or a list of one. Hidden ones count: a store keeps what the wire never shows. */
export function declaredRelations(target: Target): Relation[] {
  return Object.entries(definitionOf(target)?.properties ?? {}).flatMap(([property, { type }]) => {
    const item = itemType(type);
    const related = item ?? type;
    return typeof related === 'function' ? { property, target: related(), many: item !== undefined } : [];
  });
}

/** What a relation's value holds, as an array: its ids when written, its objects when loaded. */
export function membersOf<Member = Record<string, unknown>>(value: unknown): Member[] {
  if (value === null || value === undefined) return [];
  return Array.isArray(value) || value instanceof Set ? [...value] : [value as Member];
}

/** Drops what is undefined, and moves each foreign key to its relation, so that a link is written in one way only. */
export function givenValues(values: Values, relations: readonly Relation[]): Map<string, unknown> {
  const given = new Map(Object.entries(values).filter(([, value]) => value !== undefined));
  for (const { property, foreignKey } of relations) {
    if (foreignKey === undefined || !given.has(foreignKey)) continue;
    given.set(property, given.get(property) ?? given.get(foreignKey));
    given.delete(foreignKey);
  }
  return given;
}

/** The distinct ids that a write gives for a relation. */
export function linkedIds(target: Target, relation: Relation, value: unknown): Id[] {
  const ids = membersOf<unknown>(value);
  if ((value !== null && relation.many !== Array.isArray(value)) || !ids.every(isId)) {
    throw invalidQuery(target, relation.property, `takes ${relation.many ? 'an array of ids' : 'an id or null'}`);
  }
  return [...new Map(ids.map((id) => [String(id), id])).values()];
}

function itemType(type: ValueType | undefined): ValueType | undefined {
  return typeof type === 'object' && (type.kind === 'list' || type.kind === 'set') ? type.item : undefined;
}
