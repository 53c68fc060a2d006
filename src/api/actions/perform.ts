import { DefinitionError } from '../../errors/errors.js';
import { readBody, type BodyTarget } from '../../http/body/read-body.js';
import type { Target } from '../../metadata/value-type.js';
import type { Row } from '../../store/store.js';
import type { DeclaredAction } from '../options.js';
import { collectionCriteria } from '../query/rows.js';
import type { Exchange } from '../request/exchange.js';
import { isConditional } from '../request/preconditions.js';
import type { Match } from '../request/router.js';
import { rowTypeOf } from '../setup/endpoint.js';
import { clear, list } from './collection.js';
import { checkByReading } from './current-state.js';
import { authorizedRow, create, remove, update } from './element.js';
import { allowedAt, notTaken } from './options-method.js';

/** Authorizes a request, checks its conditions, and runs the custom or the default action of its route. */
export async function perform(exchange: Exchange): Promise<Response> {
  const { caller, endpoint, method } = exchange;
  const action = endpoint.actions[method];
  const row = await admitted(exchange, action ? endpoint.keys.size > 0 : method !== 'POST');
  if (!row && method !== 'GET' && isConditional(caller.request)) {
    // A 404 comes before a 412.
    if (!action) await collectionCriteria(caller, exchange);
    await checkByReading(exchange, perform);
  }
  if (!action) return byDefault(exchange, row);
  if (method !== 'GET' && method !== 'DELETE') exchange.checkAcceptable();
  // The action may have changed the object that it was given, or the row.
  return run(action, exchange, row, () => byDefault(exchange, undefined));
}

/** Runs a custom action for `OPTIONS`. Its exchange is that of a GET, since it is given what a GET would read. */
export async function performOptions(exchange: Exchange, matches: readonly Match[]): Promise<Response> {
  const { endpoint } = exchange;
  const row = await admitted(exchange, endpoint.keys.size > 0);
  const allowed = allowedAt(exchange.caller.setup, matches);
  const proceed = async (): Promise<Response> => notTaken('OPTIONS', allowed);
  const answer = await run(endpoint.actions.OPTIONS as DeclaredAction, exchange, row, proceed);
  const response = new Response(answer.body, answer);
  for (const [name, value] of Object.entries(allowed))
    if (!response.headers.has(name)) response.headers.set(name, value);
  return response;
}

/** Asks `authorize`, and gives the row of an element route that goes to one. */
async function admitted(exchange: Exchange, needsRow: boolean): Promise<Row<unknown> | undefined> {
  const { caller, endpoint, method } = exchange;
  if (needsRow && !endpoint.collection) return authorizedRow(exchange);
  await caller.demand(endpoint, method);
  return undefined;
}

async function run(
  action: DeclaredAction,
  exchange: Exchange,
  row: Row<unknown> | undefined,
  proceed: () => Promise<Response>,
): Promise<Response> {
  const { caller, endpoint, method, params } = exchange;
  const { context, view, expose, formats, generic } = exchange.options;
  const { serializer, options } = caller.setup;
  const read = <T>(type: BodyTarget): Promise<T> => {
    const bound = rowTypeOf(type) === endpoint.type ? expose : undefined;
    const settings = { context, view, formats, generic, expose: bound, unknown: options.unknown };
    return readBody(serializer, caller.request.clone(), type as Target, settings) as Promise<T>;
  };
  const attempt = caller.attempt(endpoint, method, row?.object);
  const result = await action.run({ ...attempt, params, revision: row?.revision, store: caller.store, read, proceed });
  if (result instanceof Response) return result;
  if (row && method === 'GET' && result === row.object) return exchange.sendRow(row, action.status);
  const type = action.output ? rowTypeOf(action.output) : undefined;
  const declared = type && { type, expose: type === endpoint.type ? expose : undefined };
  const isNothing = result === undefined || result === null;
  return exchange.send(result, {
    ...declared,
    status: isNothing && action.output !== null ? undefined : action.status,
  });
}

async function byDefault(exchange: Exchange, found: Row<unknown> | undefined): Promise<Response> {
  const { method, endpoint } = exchange;
  if (method === 'POST') return create(exchange);
  if (endpoint.collection) {
    if (method === 'GET') return list(exchange);
    if (method === 'DELETE') return clear(exchange);
    throw new DefinitionError(`Route '${endpoint.name}' cannot proceed: ${method} has no default on a collection.`);
  }
  const row = found ?? (await authorizedRow(exchange));
  if (method === 'GET') return exchange.sendRow(row);
  return method === 'DELETE' ? remove(exchange, row) : update(exchange, row);
}
