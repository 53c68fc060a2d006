import { displayName } from '../../metadata/registry.js';
import { StoreError } from '../errors.js';
import { idOf } from '../ids.js';
import type { ObjectEvent } from './events.js';

/** One write of a flush. */
export interface Operation extends ObjectEvent {
  readonly kind: 'insert' | 'update' | 'remove';
}

const MOST_NAMED = 10;

/** A flush stopped after some of its writes. The code is `flush_failed`, and `cause` is what stopped it. */
export class FlushError extends StoreError {
  override name = 'FlushError';

  constructor(
    /** The writes that the store has, in order. The next flush does not repeat them. */
    readonly saved: readonly Operation[],
    /** The writes that the next flush will try, starting with the one that failed. */
    readonly pending: readonly Operation[],
    cause: unknown,
  ) {
    const reason = cause instanceof Error ? ` ${cause.message}` : '';
    super('flush_failed', `The flush stopped. Saved: ${summaryOf(saved)}. Pending: ${summaryOf(pending)}.${reason}`, {
      cause,
    });
  }
}

function summaryOf(operations: readonly Operation[]): string {
  const names = operations
    .slice(0, MOST_NAMED)
    .map(({ kind, type, object }) => `${kind} ${displayName(type)} ${idOf(type, object) ?? ''}`.trim());
  if (operations.length > MOST_NAMED) names.push(`${operations.length - MOST_NAMED} more`);
  return names.join(', ') || 'nothing';
}
