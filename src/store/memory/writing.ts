import { definitionOf } from '../../metadata/registry.js';
import type { Target } from '../../metadata/value-type.js';
import { copyOf } from '../copy.js';
import { brokenLink, invalidQuery, stillLinked, valueTaken } from '../errors.js';
import { idOf, idProperties, isId } from '../ids.js';
import { givenValues, linkedIds } from '../relations.js';
import { instantiate, type State } from '../state/object-state.js';
import type { Id, Relation, Values } from '../store.js';
import { Entry } from './entry.js';
import { newRevision, newUuid } from './random.js';
import { settled } from './settled.js';
import type { Tables } from './tables.js';

// Each write makes all its checks before its first change, and never waits in between: that is its transaction.

export function insertEntry(tables: Tables, target: Target, values: Values): Entry {
  const table = tables.of(target);
  const parts = idPartsIn(tables, target, values);
  const id = idOf(target, parts) as Id;
  if (table.entries.has(String(id))) throw valueTaken(target);
  const defaults = Object.entries(instantiate(target)).filter(([name]) => !tables.relation(target, name));
  const entry = new Entry(id, target);
  entry.values = new Map([...defaults, ...Object.entries(copyOf(parts))]);
  updateEntry(tables, entry, values);
  table.entries.set(String(id), entry);
  if (Number.isSafeInteger(Number(id))) table.lastId = Math.max(table.lastId, Number(id));
  return entry;
}

export function updateEntry(tables: Tables, entry: Entry, values: Values): void {
  const changes: State = {};
  const links = new Map<Relation, Entry[]>();
  for (const [property, value] of givenValues(values, [])) {
    if (idProperties(entry.type).includes(property)) continue;
    if (property === '__proto__') throw invalidQuery(entry.type, property, 'cannot be written');
    const relation = tables.relation(entry.type, property);
    if (relation) links.set(relation, linkedEntries(tables, entry.type, relation, value));
    else changes[property] = copyOf(value);
  }
  const next = new Map(Object.entries(settled(entry.type, Object.fromEntries(entry.values), changes)));
  for (const { property } of tables.relations(entry.type)) next.delete(property);
  const valueAt = (property: string): unknown => {
    const relation = tables.relation(entry.type, property);
    if (!relation) return next.get(property);
    return links.has(relation) ? links.get(relation)?.[0]?.id : entry.valueAt(property);
  };
  if (tables.of(entry.type).indexes.some((index) => index.isTaken(entry, valueAt))) throw valueTaken(entry.type);
  entry.values = next;
  for (const [relation, others] of links) {
    if (relation.mappedBy === undefined) entry.relink(relation.property, others);
    else writeMirror(tables, entry, relation, others);
  }
  touch(tables, entry);
}

export function removeEntries(tables: Tables, target: Target, entries: readonly Entry[]): void {
  const gone = new Set(entries);
  const links = [...gone].flatMap((entry) =>
    [...entry.incoming].flatMap(([property, holders]) => [...holders].map((holder) => ({ holder, property, entry }))),
  );
  if (links.some(({ holder, property }) => !gone.has(holder) && !tables.relation(holder.type, property)?.many)) {
    throw stillLinked(target);
  }
  for (const { holder, property, entry } of links) holder.unlink(property, entry);
  const table = tables.of(target);
  for (const entry of gone) {
    for (const property of [...entry.outgoing.keys()]) entry.relink(property, []);
    for (const index of table.indexes) index.delete(entry);
    table.entries.delete(String(entry.id));
  }
}

function linkedEntries(tables: Tables, target: Target, relation: Relation, value: unknown): Entry[] {
  return linkedIds(target, relation, value).map((id) => {
    const other = tables.entry(relation.target, id);
    if (other === undefined) throw brokenLink(target, relation.property);
    return other;
  });
}

function writeMirror(tables: Tables, entry: Entry, relation: Relation, others: Entry[]): void {
  const { property, many } = tables.relation(relation.target, relation.mappedBy as string) as Relation;
  const [before, after] = [new Set(entry.related(relation)), new Set(others)];
  for (const other of new Set([...before, ...after])) {
    if (before.has(other) === after.has(other)) continue;
    if (!after.has(other)) other.unlink(property, entry);
    else if (many) other.link(property, entry);
    else other.relink(property, [entry]);
    // As in SQL, where a to-many link is no part of the row.
    if (!many) touch(tables, other);
  }
}

/** Takes note that a row's values have changed. */
function touch(tables: Tables, entry: Entry): void {
  const { indexes, properties } = tables.of(entry.type);
  entry.revision = newRevision();
  for (const index of indexes) index.put(entry);
  const seen = properties.get(entry.type) ?? new Set<string>();
  for (const key of entry.values.keys()) seen.add(key);
  properties.set(entry.type, seen);
}

/** The values of a new row's id. Only an id of one property is generated. */
function idPartsIn(tables: Tables, target: Target, values: Values): State {
  const keys = idProperties(target);
  return Object.fromEntries(
    keys.map((key) => {
      const part = values[key] ?? (keys.length === 1 ? nextId(tables, target, key) : undefined);
      if (isId(part) || (keys.length > 1 && (part instanceof Date || typeof part === 'boolean'))) return [key, part];
      throw invalidQuery(target, key, part === undefined ? 'is required' : 'must be a string or a number');
    }),
  );
}

function nextId(tables: Tables, target: Target, key: string): Id {
  const { ids, lastId } = tables.of(target);
  if (ids === 'uuid') return newUuid();
  const type = definitionOf(target)?.properties?.[key]?.type;
  return type === 'bigint' ? BigInt(lastId + 1) : type === 'string' ? String(lastId + 1) : lastId + 1;
}
