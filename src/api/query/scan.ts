import { objectsById } from '../../store/by-ids.js';
import { idOf } from '../../store/ids.js';
import type { Id, Listing, Query } from '../../store/store.js';
import type { Caller } from '../request/caller.js';
import type { Endpoint } from '../setup/endpoint.js';
import { candidateOf, filtered, sorted, type Candidate, type ByShown } from './candidates.js';
import { loadOf } from './load.js';
import { translated } from './translate.js';

/** The rows that are read first. Where there are more, these decide whether the store can take over. */
const SAMPLE = 1000;

/** Answers a query by the values that rows show. It reads the rows in batches, and keeps only those that match. */
export async function scan(
  caller: Caller,
  endpoint: Endpoint,
  query: Query,
  shown: ByShown & { readonly exact: boolean | undefined },
): Promise<Listing<unknown>> {
  const { store, context } = caller;
  const { type } = endpoint;
  const fields = [...shown.conditions, ...shown.order].map(({ field }) => field);
  const load = loadOf([...(endpoint.load ?? []), ...fields.flatMap(({ path }) => /^.+(?=\.)/.exec(path) ?? [])]);
  const base = { where: query.where, sort: shown.order.length > 0 ? [] : query.sort };
  const read = async (offset: number, limit: number): Promise<Candidate[]> => {
    const { rows } = await store.list(type, { ...base, load, offset, limit });
    return Promise.all(rows.map(({ object }) => candidateOf(idOf(type, object) as Id, object, fields, context)));
  };
  let batch = await read(0, SAMPLE);
  const where = batch.length === SAMPLE && !shown.exact && (await translated(store, type, base, shown, batch));
  if (where) return store.list(type, { ...query, where: [...(query.where ?? []), ...where] });
  // By id, since a row that is inserted meanwhile pushes another into the next batch too.
  const matching = new Map<string, Candidate>();
  // The batches grow, since a store may have to pass over all the rows before an offset again.
  for (let offset = 0, size = SAMPLE; ; size = 4 * offset, batch = await read(offset, size)) {
    for (const candidate of filtered(batch, shown.conditions)) matching.set(String(candidate.id), candidate);
    if (batch.length < size) break;
    offset += size;
  }
  const { offset = 0, limit = Infinity } = query;
  const ids = sorted([...matching.values()], shown.order)
    .slice(offset, offset + limit)
    .map(({ id }) => id);
  const objects = await objectsById(store, type, ids, { load: query.load });
  const rows = ids.flatMap((id) => objects.get(String(id)) ?? []).map((object) => ({ object, revision: undefined }));
  return query.count ? { rows, total: matching.size } : { rows };
}
