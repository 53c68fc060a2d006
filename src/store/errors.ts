import { RepresentError, type ErrorDetails } from '../errors/errors.js';
import { displayName } from '../metadata/registry.js';
import type { Target } from '../metadata/value-type.js';
import type { Id } from './store.js';

/**
 * The base of a store's errors. No message holds SQL or a stored value; a driver's own error is the `cause`. By itself
 * it has the code `unknown_class`, `invalid_query` (a property, relation or limit that cannot be), `out_of_scope` (a
 * write would put a row outside the scope), `store_unavailable` (the back end cannot be reached) or `store_failed`.
 */
export class StoreError extends RepresentError {
  override name = 'StoreError';
}

/** The row to update or remove is not there, or not in scope. The code is `row_not_found`. */
export class NotFoundError extends StoreError {
  override name = 'NotFoundError';

  constructor(target: Target, id: Id, details?: ErrorDetails) {
    super('row_not_found', `There is no ${displayName(target)} with id ${quoted(id)}.`, details);
  }
}

/**
 * A write clashes with what is stored: `unique_conflict` when a value is taken, `reference_conflict` when it links to
 * a row that is not there or removes one that others need, `write_conflict` when it lost a deadlock with another write,
 * `ambiguous_id` when several rows have the id.
 */
export class ConflictError extends StoreError {
  override name = 'ConflictError';
}

/** The row has changed since the expected revision was read. The code is `stale_revision`. */
export class StaleRevisionError extends ConflictError {
  override name = 'StaleRevisionError';

  constructor(target: Target, id: Id, details?: ErrorDetails) {
    super('stale_revision', `${displayName(target)} ${quoted(id)} has changed since it was read.`, details);
  }
}

/** The same for a row that is missing and one that is out of scope, so that the two cannot be told apart. */
export function brokenLink(target: Target, property: string): ConflictError {
  const path = `${displayName(target)}.${property}`;
  return new ConflictError('reference_conflict', `${path} links to a row that does not exist.`, { path });
}

export function stillLinked(target: Target, cause?: unknown): ConflictError {
  const message = `This change to ${displayName(target)} would break a link between rows.`;
  return new ConflictError('reference_conflict', message, { cause });
}

export function valueTaken(target: Target, cause?: unknown): ConflictError {
  const message = `Another ${displayName(target)} already has a value that must be unique.`;
  return new ConflictError('unique_conflict', message, { cause });
}

/** For a deadlock or a serialization failure, after which the back end has undone the write. */
export function writeConflict(target: Target, cause?: unknown): ConflictError {
  const message = `This change to ${displayName(target)} collided with another, and was undone. Try it again.`;
  return new ConflictError('write_conflict', message, { cause });
}

/** The message names no host, since it may reach a caller. */
export function storeUnavailable(cause?: unknown): StoreError {
  return new StoreError('store_unavailable', 'The store cannot be reached.', { cause });
}

export function unknownClass(target: Target): StoreError {
  return new StoreError(
    'unknown_class',
    `The store does not keep ${displayName(target)}. Add it to the store's classes.`,
  );
}

/** @param predicate The rest of a sentence that starts with the property's path. */
export function invalidQuery(target: Target, property: string, predicate: string): StoreError {
  const path = `${displayName(target)}.${property}`;
  return new StoreError('invalid_query', `${path} ${predicate}.`, { path });
}

/** Whether a write certainly did not happen, because another came first. Only then is it safe to make it again. */
export function isOvertaken(error: unknown): error is StaleRevisionError {
  return error instanceof StaleRevisionError && error.code === 'stale_revision';
}

/** Whether a store has declined a query, and not failed at it. */
export function isRefusedQuery(error: unknown): error is StoreError {
  return error instanceof StoreError && error.code === 'invalid_query';
}

/** Whether the fault is in a criterion's value, such as text that is no address. One in a name has a `path`. */
export function isUnreadableValue(error: unknown): boolean {
  return isRefusedQuery(error) && error.path === undefined;
}

function quoted(id: Id): string {
  return typeof id === 'string' ? JSON.stringify(id.slice(0, 100)) : String(id);
}
