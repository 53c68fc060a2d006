import { RepresentError } from '../../errors/errors.js';
import { definitionOf, displayName } from '../../metadata/registry.js';
import { sameValue } from '../copy.js';
import { NotFoundError, StoreError } from '../errors.js';
import { idOf, idProperties } from '../ids.js';
import { stateOf } from '../state/object-state.js';
import type { Id, Row, Store } from '../store.js';
import type { Fields, Tracked } from './tracked.js';

/** Whether a store's error says that the write may have happened all the same, as after a lost answer. */
export function isOutcomeUnknown(error: unknown): boolean {
  return (error as { outcomeUnknown?: unknown } | undefined)?.outcomeUnknown === true;
}

/** An error that is none of this package's says nothing of the outcome. To send an update again does no harm. */
export function mayHaveUpdated(error: unknown): boolean {
  return isOutcomeUnknown(error) || !(error instanceof RepresentError) || error.code === 'store_failed';
}

/** @param write Such as `the update of Kiln 3`. */
export function unknownOutcome(write: string, explanation: string, cause?: unknown): StoreError {
  const error = new StoreError('outcome_unknown', `The outcome of ${write} is unknown: ${explanation}`, { cause });
  return Object.assign(error, { outcomeUnknown: true });
}

export function unknownInsert({ type, lostInsert }: Tracked): StoreError {
  return unknownOutcome(
    `the insert of a new ${displayName(type)}`,
    'its answer was lost, so the row may exist. Look for it, then detach the object. To insert it anew, persist it after that.',
    lostInsert?.error,
  );
}

/** The row that an insert with a lost answer made, or null if it made none. Only an id of the caller's can tell. */
export async function findLostInsert(store: Store, tracked: Tracked, sent: Fields): Promise<Row<unknown> | null> {
  const { type, relations } = tracked;
  const id = idOf(type, sent);
  const { id: named, properties } = definitionOf(type) ?? {};
  const { readOnly, required } = properties?.[idProperties(type).join()] ?? {};
  if (id === undefined) throw unknownInsert(tracked);
  const row = await store.find(type, id);
  // Unless the class says that callers choose its ids, the row may have been given another.
  if (row === null && !readOnly && (named !== undefined || required)) return null;
  const state = row ? stateOf(row.object as object) : {};
  const isStored = ([name, value]: [string, unknown]): boolean =>
    relations.some(({ property }) => property === name) || sameValue(value, state[name]);
  if (row !== null && Object.entries(sent).every(isStored)) return row;
  throw unknownInsert(tracked);
}

/** A removal whose answer was lost can only be taken back if the row is still there. */
export async function checkLostRemoval(store: Store, tracked: Tracked): Promise<void> {
  const id = tracked.id as Id;
  if ((await store.find(tracked.type, id)) === null) throw new NotFoundError(tracked.type, id);
  tracked.lostRemoval = false;
}
