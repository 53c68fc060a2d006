import { isRecord } from '../data/members.js';
import { idKeysOf, joinId, splitId } from '../metadata/ids.js';
import { revision } from '../metadata/parts.js';
import { definitionOf, displayName } from '../metadata/registry.js';
import type { Target } from '../metadata/value-type.js';
import { StoreError } from './errors.js';
import type { Criterion, Id } from './store.js';

const known = new WeakMap<Target, { keys: readonly string[]; revision: number }>();

/** The properties that identify a row of this class: one, or the parts of a composite id. */
export function idProperties(target: Target): readonly string[] {
  // Asked once a row, and merging a definition is slow.
  let entry = known.get(target);
  if (entry?.revision !== revision()) {
    entry = { keys: idKeysOf(definitionOf(target)), revision: revision() };
    known.set(target, entry);
  }
  return entry.keys;
}

/** The one property that identifies a row, for work that cannot be done with a composite id. */
export function idProperty(target: Target): string {
  const [key, ...more] = idProperties(target);
  if (key !== undefined && more.length === 0) return key;
  throw new StoreError('invalid_query', `${displayName(target)} has a composite id, where one property must do.`);
}

/**
 * The id of an object, or undefined while it has none. A composite id is one text made of all its parts, and a
 * time is text too.
 *
 * @example store.find(Seat, idOf(Seat, { hall: 'A', number: 9 })!)
 */
export function idOf(target: Target, object: unknown): Id | undefined {
  const keys = idProperties(target);
  const fields = object as Readonly<Record<string, Id | Date | null | undefined>>;
  if (keys.length !== 1) return joinId(keys.map((key) => fields[key]));
  const id = fields[keys[0] as string];
  return (id instanceof Date ? id.toJSON() : id) ?? undefined;
}

/** The id for what a caller gave: an id, the parts of one in a list, or an object that has them. */
export function toId(target: Target, given: unknown): Id | undefined {
  if (isId(given)) return given;
  if (!Array.isArray(given)) return isRecord(given) ? idOf(target, given) : undefined;
  const keys = idProperties(target);
  if (given.length !== keys.length) return undefined;
  return keys.length === 1 ? given.find(isId) : joinId(given);
}

/** An id's values by property. Those of a composite id are text. Undefined if the id has the wrong number of parts. */
export function idValues(target: Target, id: Id): Record<string, Id> | undefined {
  const keys = idProperties(target);
  const parts = keys.length === 1 ? [id] : splitId(String(toId(target, id) ?? ''));
  return parts.length === keys.length ? Object.fromEntries(keys.map((key, at) => [key, parts[at] as Id])) : undefined;
}

/**
 * Criteria that the rows with these ids meet. Several composite ids also let other mixes of their parts through, so
 * check the ids of what comes back.
 */
export function idCriteria(target: Target, ids: readonly Id[]): Criterion[] {
  const values = ids.map((id) => idValues(target, id)).filter((one) => one !== undefined);
  return idProperties(target).map((property) => ({
    property,
    operator: 'in',
    value: [...new Set(values.map((one) => one[property]))],
  }));
}

/** Whether two lists name the same rows, in whatever order. */
export function sameIds(ids: readonly unknown[], olds: readonly unknown[]): boolean {
  const [ours, theirs] = [new Set(ids.map(String)), new Set(olds.map(String))];
  return ours.size === theirs.size && [...ours].every((id) => theirs.has(id));
}

export function isId(value: unknown): value is Id {
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint';
}
