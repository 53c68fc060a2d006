import { isHttpError } from '../../http/problems/http-error.js';
import { offersOf } from '../../http/request/negotiate.js';
import { Exchange } from '../request/exchange.js';
import { checkPreconditions, isConditional, type Current } from '../request/preconditions.js';
import { matchesOf, matchFor } from '../request/router.js';

/** Answers a request, as `perform` does. */
type Perform = (exchange: Exchange) => Promise<Response>;

const CONDITIONS = /^(?:if-|content-|range$)/;

/** Checks the conditions of a write whose target is no row, against what a GET of the same URL gives now. */
export async function checkByReading(exchange: Exchange, perform: Perform): Promise<void> {
  const { request } = exchange.caller;
  if (!isConditional(request)) return;
  const hasTags = [...request.headers].some(
    ([name, value]) => /^if-(?:none-)?match$/.test(name) && value.includes('"'),
  );
  // A collection is there even while it is empty.
  const { collection } = exchange.endpoint;
  checkPreconditions(request, collection && !hasTags ? { exists: true, tags: [] } : await currentOf(exchange, perform));
}

async function currentOf({ caller, endpoint, path, options }: Exchange, perform: Perform): Promise<Current> {
  const match = matchFor(matchesOf(caller.setup.endpoints, path), 'GET');
  if (!match) return { exists: endpoint.collection, tags: [] };
  const headers = new Headers([...caller.request.headers].filter(([name]) => !CONDITIONS.test(name)));
  const tags: string[] = [];
  // The tag that the caller holds may be of another format than it wants this write answered in.
  for (const { mediaType } of offersOf(options, caller.setup.serializer.mediaTypes)) {
    headers.set('accept', mediaType);
    const reader = caller.asking(new Request(caller.request.url, { headers }));
    const response = await perform(new Exchange(reader, match, 'GET', path)).catch((error: unknown) => {
      if (isHttpError(error) && error.status < 500) return new Response(null, { status: error.status });
      throw error;
    });
    await response.body?.cancel();
    if (response.status === 404 || response.status === 410) return { exists: false, tags: [] };
    const tag = response.ok ? response.headers.get('etag') : null;
    if (tag !== null) tags.push(tag);
  }
  return { exists: true, tags };
}
