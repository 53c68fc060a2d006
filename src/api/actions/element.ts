import { HttpError } from '../../http/problems/http-error.js';
import { planOfObject } from '../../hydrator/subtypes.js';
import { isHidden } from '../../plan/hidden-class.js';
import { copyOf } from '../../store/copy.js';
import { isOvertaken, StaleRevisionError } from '../../store/errors.js';
import { idOf } from '../../store/ids.js';
import { relationsOf } from '../../store/relations.js';
import { stateOf } from '../../store/state/object-state.js';
import type { Id, Row } from '../../store/store.js';
import { receive } from '../input/receive.js';
import { valuesToInsert, valuesToUpdate } from '../input/row-values.js';
import { collectionCriteria, findRow } from '../query/rows.js';
import type { Exchange } from '../request/exchange.js';
import { checkPreconditions, currentOfRow } from '../request/preconditions.js';
import { inWireNames } from '../request/store-problems.js';
import { checkValues } from './check-values.js';

/** Each lost round means that another writer got through, so this many can write one row at once. */
const MOST_ATTEMPTS = 100;

/** The row of an element route, once the caller is known to be allowed at it. */
export async function authorizedRow(exchange: Exchange): Promise<Row<unknown>> {
  const { caller, endpoint, method } = exchange;
  const found = await findRow(caller, exchange, exchange.load());
  const row = isHidden(found?.object, caller.plan(endpoint).scope) ? undefined : found;
  // Before the 404, so that someone who may not ask does not learn which rows exist.
  await caller.demand(endpoint, method, row?.object);
  if (!row) throw new HttpError(404);
  if (method !== 'GET') checkPreconditions(caller.request, currentOfRow(row));
  return row;
}

/** POST. */
export async function create(exchange: Exchange): Promise<Response> {
  const { caller, endpoint } = exchange;
  exchange.checkAcceptable();
  const byPath = await collectionCriteria(caller, exchange);
  const received = await receive(exchange);
  const { plan, object, values } = await valuesToInsert(exchange, received, byPath);
  const made = planOfObject(received.plan, object);
  checkValues(caller.setup, made, values);
  const type = caller.store.knows(made.target) ? made.target : endpoint.type;
  // An ORM lists the relations of all subtypes with their base class.
  const own = relationsOf(caller.store, type).map(({ property }) => property);
  const load = Object.fromEntries(Object.entries(exchange.load()).filter(([property]) => own.includes(property)));
  const row = await caller.store.insert(type, values, { load }).catch(inWireNames(plan, endpoint.expose));
  return exchange.sendRow(row, 201);
}

/** PUT and PATCH. */
export async function update(exchange: Exchange, first: Row<unknown>): Promise<Response> {
  const { caller, endpoint } = exchange;
  exchange.checkAcceptable();
  const received = await receive(exchange);
  return exchange.sendRow(
    await atRevision(exchange, first, async (row) => {
      const id = idOf(endpoint.type, row.object) as Id;
      const plan = planOfObject(received.plan, row.object as object);
      const before = copyOf(stateOf(row.object as object));
      const { values, reset } = await valuesToUpdate(exchange, received, row.object as object);
      checkValues(caller.setup, plan, values, before);
      const load = exchange.load();
      // A tag is used up even by a write that changes no value, so that of all who send it exactly one succeeds.
      if (Object.keys(values).length > 0 || caller.request.headers.get('if-match')?.includes('"')) {
        return caller.store
          .update(endpoint.type, id, values, { load, revision: row.revision, reset })
          .catch(inWireNames(plan, endpoint.expose));
      }
      // Nothing is written, so the revision stays. The row is read again, since the input has been applied to this one.
      const again = await caller.store.find(endpoint.type, id, { load });
      if (!again || again.revision !== row.revision) throw new StaleRevisionError(endpoint.type, id);
      return again;
    }),
  );
}

/** DELETE. */
export async function remove(exchange: Exchange, first: Row<unknown>): Promise<Response> {
  const { caller, endpoint } = exchange;
  await atRevision(exchange, first, ({ object, revision }) =>
    caller.store.remove(endpoint.type, idOf(endpoint.type, object) as Id, { revision }),
  );
  return exchange.send(undefined);
}

/**
 * Writes at the revision that was authorized and changed. If another writer came first, all is checked and done again
 * on the new row, which for a request with `If-Match` ends in 412.
 */
async function atRevision<Result>(
  exchange: Exchange,
  first: Row<unknown>,
  write: (row: Row<unknown>) => Promise<Result>,
): Promise<Result> {
  for (let row = first, attempt = 1; ; row = await authorizedRow(exchange), attempt++) {
    try {
      return await write(row);
    } catch (error) {
      if (!isOvertaken(error)) throw error;
      if (attempt === MOST_ATTEMPTS) throw new HttpError(409, 'The resource keeps changing.', { code: error.code });
    }
  }
}
