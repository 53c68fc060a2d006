import { joinId } from '../../metadata/ids.js';
import { NO_VALUE, toScalar } from '../../metadata/scalars.js';
import { SCALAR_TYPES, type Target } from '../../metadata/value-type.js';
import { copyOf } from '../copy.js';
import { compare, firstStep, testOf } from '../criteria.js';
import { invalidQuery } from '../errors.js';
import { idProperties } from '../ids.js';
import { relationNamed } from '../relations.js';
import { assignState, objectWith } from '../state/object-state.js';
import type { Criterion, Load, Query, Row } from '../store.js';
import { byId, type Entry } from './entry.js';
import type { Tables } from './tables.js';

/** The entries that meet a query, in its order. */
export function select(tables: Tables, target: Target, { where = [], sort = [] }: Query): Entry[] {
  const tests = where.map((criterion) => entryTest(tables, target, criterion));
  for (const { property } of sort) {
    if (!isSortable(tables, target, property)) throw invalidQuery(target, property, 'cannot be sorted by');
  }
  const candidates = namedById(tables, target, where) ?? tables.entries(target);
  return candidates
    .filter((entry) => tests.every((test) => test(entry)))
    .sort((a, b) => {
      for (const { property, descending } of sort) {
        const order = compare(a.valueAt(property), b.valueAt(property));
        if (order) return descending ? -order : order;
      }
      return byId(a, b);
    });
}

function isSortable(tables: Tables, target: Target, property: string): boolean {
  const relation = tables.relation(target, property);
  return !relation?.many && !relation?.mappedBy && !property.includes('.');
}

/** A new object for an entry, with the relations of `load`. */
export function rowOf<T>(tables: Tables, entry: Entry, load: Load = {}): Row<T> {
  const object = objectWith(entry.type, copyOf(Object.fromEntries(entry.values)));
  for (const relation of tables.relations(entry.type)) {
    const { property } = relation;
    if (Object.hasOwn(load, property)) {
      const others = entry.related(relation).sort(byId);
      const objects = others.map((other) => rowOf(tables, other, load[property]).object);
      assignState(object, { [property]: relation.many ? objects : (objects[0] ?? null) });
    } else if (object[property] !== undefined) object[property] = undefined;
  }
  return { object: object as T, revision: entry.revision };
}

export function checkLoad(tables: Tables, target: Target, load: Load = {}): void {
  for (const [property, nested] of Object.entries(load)) {
    checkLoad(tables, relationNamed(tables, target, property).target, nested);
  }
}

/** The entries whose ids the criteria name, where looking them up is less work than a scan. */
function namedById(tables: Tables, target: Target, where: readonly Criterion[]): Entry[] | undefined {
  let ids: unknown[][] = [[]];
  for (const key of idProperties(target)) {
    const named = where.find(({ property, operator }) => property === key && (operator === 'eq' || operator === 'in'));
    if (!named) return undefined;
    const values = named.operator === 'in' ? (named.value as unknown[]) : [named.value];
    if (ids.length * values.length > tables.of(target).entries.size) return undefined;
    // A criterion's value is converted to the kind that a row holds, so `'07'` names the row 7.
    const kinds = values.flatMap((value) => SCALAR_TYPES.map((kind) => toScalar(kind, value)));
    const spellings = [...new Set(kinds)].filter((value) => value !== NO_VALUE);
    ids = ids.flatMap((parts) => spellings.map((part) => [...parts, part]));
  }
  return [...new Set(ids.flatMap((parts) => tables.entry(target, parts.length > 1 ? joinId(parts) : parts[0]) ?? []))];
}

/** The test takes undefined for the row behind a null relation, whose properties are all null. */
function entryTest(tables: Tables, target: Target, criterion: Criterion): (entry: Entry | undefined) => boolean {
  const [head, rest] = firstStep(criterion);
  const relation = rest ? relationNamed(tables, target, head) : tables.relation(target, head);
  const matches = testOf(criterion);
  if (relation === undefined) return (entry) => matches(entry?.values.get(head));
  const related = (entry: Entry | undefined): Entry[] => entry?.related(relation) ?? [];
  if (relation.many) {
    if (rest || (criterion.operator !== 'eq' && criterion.operator !== 'in')) {
      throw invalidQuery(target, head, "is a to-many relation, which only takes ids with 'eq' or 'in'");
    }
    return (entry) => related(entry).some((other) => matches(other.id));
  }
  if (rest === undefined) return (entry) => matches(related(entry).sort(byId)[0]?.id);
  const test = entryTest(tables, relation.target, rest);
  return (entry) => test(related(entry).sort(byId)[0]);
}
