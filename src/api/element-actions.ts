import { ValidationError } from '../errors/errors.js';
import { pathTo } from '../errors/path.js';
import { HttpError } from '../http/http-error.js';
import { sampleOf } from '../hydrator/slots.js';
import type { Source } from '../hydrator/source.js';
import { planOfObject } from '../hydrator/subtypes.js';
import { lineage } from '../metadata/registry.js';
import type { Plan } from '../plan/plan.js';
import { copyOf, sameValue } from '../store/copy.js';
import { criteriaOf, matches } from '../store/criteria.js';
import { isOvertaken, StaleRevisionError } from '../store/errors.js';
import { idOf, idProperty, membersOf } from '../store/relations.js';
import { stateOf } from '../store/state/object-state.js';
import type { Criterion, Id, Row } from '../store/store.js';
import { checkValues } from './actions/check-values.js';
import { changesOf, snapshotOf } from './changes.js';
import type { Exchange } from './exchange.js';
import { applyInput, handlerOf, planNamedIn, receive } from './input.js';
import { InputLinks } from './links-in-input.js';
import { checkPreconditions, currentOfRow } from './preconditions.js';
import { collectionCriteria, findRow, pathCriteria } from './rows.js';
import { inWireNames } from './store-problems.js';
import { keepUnseen } from './unseen-values.js';

/** Each lost round means that another writer got through, so this many can write one row at once. */
const MOST_ATTEMPTS = 100;

/** The row of an element route, once the caller is known to be allowed at it. */
export async function authorizedRow(exchange: Exchange): Promise<Row<unknown>> {
  const { caller, endpoint, method } = exchange;
  const row = await findRow(caller, exchange, exchange.load());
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
  const source = await receive(exchange);
  const plan = planNamedIn(exchange.plan, source);
  const links = new InputLinks(caller, plan);
  const fixed = fixedValues(exchange, plan, byPath);
  const { object, assigned } = await applyInput({ exchange, source, plan, links, fixed });
  const values = await changesOf(object, plan, links, {});
  const fresh = sampleOf(plan);
  const isDefault = (key: string): boolean =>
    !assigned.has(key) && sameValue(Reflect.get(object, key), Reflect.get(fresh, key));
  // The default of an id, a link or a fixed value is a placeholder, such as 0, and not something to store.
  const linkKeys = links.relations.flatMap(({ property, foreignKey }) => [property, foreignKey ?? property]);
  const id = idProperty(plan.target);
  for (const key of [id, ...linkKeys, ...fixed.keys()]) if (isDefault(key)) delete values[key];
  // As in forms: the caller chooses an id only where the class names a key of its own, or requires it.
  const natural = plan.definition.id !== undefined || plan.property(id).definition.required === true;
  if (assigned.has(id) && !natural) values[id] = Reflect.get(fresh, id) || null;
  if (values[id] === null) delete values[id];
  for (const { property: key, value } of byPath.filter(({ property }) => !property.includes('.'))) {
    const relation = links.relations.find(({ property, foreignKey }) => key === property || key === foreignKey);
    if (relation?.many) values[key] = [...membersOf(values[key]), value];
    else {
      const given = [key, relation?.property, relation?.foreignKey].map((one) => (one ? values[one] : undefined));
      if (given.some((held) => held !== undefined && !matches(held, { operator: 'eq', value }))) {
        throw refusal(plan, key, 'path_mismatch', 'must be the one in the path');
      }
      values[key] = value;
    }
  }
  checkValues(caller.setup, planOfObject(exchange.plan, object), values);
  const type = planOfObject(exchange.plan, object).target;
  const row = await caller.store
    .insert(caller.store.knows(type) ? type : endpoint.type, values, {
      load: exchange.load(),
    })
    .catch(inWireNames(plan, endpoint.expose));
  return exchange.sendRow(row, 201);
}

/** PUT and PATCH. */
export async function update(exchange: Exchange, first: Row<unknown>): Promise<Response> {
  const { caller, endpoint } = exchange;
  exchange.checkAcceptable();
  const source = await receive(exchange);
  return exchange.sendRow(
    await atRevision(exchange, first, async (row) => {
      const id = idOf(endpoint.type, row.object) as Id;
      const plan = planOfObject(exchange.plan, row.object as object);
      const before = copyOf(stateOf(row.object as object));
      const values = await changesTo(row.object as object, exchange, source);
      checkValues(caller.setup, plan, values, before);
      const load = exchange.load();
      // A tag is used up even by a write that changes no value, so that of all who send it exactly one succeeds.
      if (Object.keys(values).length > 0 || caller.request.headers.get('if-match')?.includes('"')) {
        return caller.store
          .update(endpoint.type, id, values, { load, revision: row.revision })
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

async function changesTo(object: object, exchange: Exchange, source: Source): Promise<Record<string, unknown>> {
  const plan = planOfObject(exchange.plan, object);
  const links = new InputLinks(exchange.caller, plan, object as Record<string, unknown>);
  const fixed = fixedValues(exchange, plan, pathCriteria(exchange.caller, exchange) ?? []);
  const before = snapshotOf(object, plan, links);
  const held = { ...object };
  await applyInput({ exchange, source, plan, links, fixed }, object);
  const related = links.relations.map(({ property }) => property);
  if (handlerOf(exchange) === undefined)
    keepUnseen(plan, held, object as typeof held, exchange.caller.context, related);
  const values = await changesOf(object, plan, links, before);
  const key = idProperty(plan.target);
  if (Object.hasOwn(values, key) && String(values[key]) !== String(before[key])) {
    throw refusal(plan, key, 'id_changed', 'cannot be changed');
  }
  delete values[key];
  return values;
}

function fixedValues({ caller }: Exchange, plan: Plan, byPath: readonly Criterion[]): Map<string, unknown> {
  const byScope = lineage(plan.target).flatMap((type) =>
    criteriaOf(caller.setup.options.scope?.(type, caller.context)),
  );
  const equalities = [...byScope, ...byPath].filter(({ operator }) => operator === 'eq');
  return new Map(equalities.map(({ property, value }) => [property, value]));
}

function refusal(plan: Plan, key: string, code: string, predicate: string): ValidationError {
  const name = plan.property(key).name.text;
  return new ValidationError([{ path: pathTo('', name), code, message: `${pathTo(plan.name, name)} ${predicate}.` }]);
}
