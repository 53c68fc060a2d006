import { readPaging } from '../../http/request/paging.js';
import { paginate } from '../../serializer/pages.js';
import { idOf } from '../../store/ids.js';
import type { Id } from '../../store/store.js';
import { readFilters, readFlag, readSort, RESERVED } from '../query/read-query.js';
import { collectionCriteria } from '../query/rows.js';
import { search } from '../query/search.js';
import type { Exchange } from '../request/exchange.js';

/** GET. */
export async function list(exchange: Exchange): Promise<Response> {
  const { caller, endpoint, query, path } = exchange;
  const paging = readPaging(caller.setup.serializer, caller.incoming, { defaultLimit: endpoint.limit });
  const { limit, offset } = paging;
  const count = readFlag(query, 'count') ?? endpoint.count ?? true;
  const order = readSort(caller, endpoint, query);
  const conditions = await readFilters(caller, endpoint, query, RESERVED);
  const where = await collectionCriteria(caller, exchange);
  // With no total, one row more than the page tells whether there is a next one.
  const page = { offset, limit: count ? limit : limit + 1, count, load: exchange.load() };
  const { rows, total } = await search(caller, endpoint, { conditions, order, where, ...page });
  const objects = rows.slice(0, limit).map((row) => row.object);
  const hasMore = count ? rows.length === limit : rows.length > limit;
  const href = path + new URL(caller.request.url).search;
  return exchange.send(paginate(objects, { ...paging, href, rel: endpoint.rel, total, hasMore }), {
    type: endpoint.type,
  });
}

/** DELETE. It takes filters and nothing else, so that a `limit` cannot be mistaken for a bound on it. */
export async function clear(exchange: Exchange): Promise<Response> {
  const { caller, endpoint, query } = exchange;
  const { store } = caller;
  const conditions = await readFilters(caller, endpoint, query, ['format']);
  const where = await collectionCriteria(caller, exchange);
  const load = caller.setup.options.authorize && exchange.load();
  const { rows } = await search(caller, endpoint, { conditions, where, load, exact: true });
  for (const { object } of rows) await caller.demand(endpoint, 'DELETE', object);
  const ids = rows.map(({ object }) => idOf(endpoint.type, object) as Id);
  if (store.removeAll) await store.removeAll(endpoint.type, ids);
  else for (const id of ids) await store.remove(endpoint.type, id);
  return exchange.send(undefined);
}
