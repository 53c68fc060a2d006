import { RepresentError } from '../../errors/errors.js';
import { unknownOutcome } from '../../store/manager/lost-writes.js';
import type { Reply } from '../transport/exchange.js';
import type { Endpoint } from './endpoint.js';

/**
 * Whether a request was redirected to something of another name. That may be a list, after a write that was carried
 * out, or a page for signing in, after one that was not. Both answer 200.
 */
export function ledAway({ url }: Reply, requested: string): boolean {
  return lastSegmentOf(url) !== lastSegmentOf(requested);
}

export function lastSegmentOf(url: string): string {
  return new URL(url).pathname.split('/').findLast(Boolean) ?? '';
}

/**
 * Fails unless the row itself shows that a write which was led away has happened.
 * @param write Such as `the update of Kiln 3`.
 * @param shows Is given null for a row that is not there.
 */
export async function confirmByRow(
  endpoint: Endpoint,
  id: unknown,
  write: string,
  shows: (present: Reply | null) => boolean | Promise<boolean>,
): Promise<void> {
  const url = endpoint.url('find', id);
  let cause: unknown;
  try {
    const present = await endpoint.read('find', url);
    if (!(present && ledAway(present, url)) && (await shows(present))) return;
  } catch (error) {
    if (!(error instanceof RepresentError)) throw error;
    cause = error;
  }
  throw unknownOutcome(write, 'it was redirected elsewhere, and the row does not show it.', cause);
}
