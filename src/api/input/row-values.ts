import { isRecord } from '../../data/members.js';
import { sampleOf } from '../../hydrator/fields/sample.js';
import { nearestSubtypeIn, planOfObject } from '../../hydrator/subtypes.js';
import type { Plan } from '../../plan/plan.js';
import { sameValue } from '../../store/copy.js';
import { matches } from '../../store/criteria.js';
import { idProperties } from '../../store/ids.js';
import { membersOf } from '../../store/relations.js';
import type { State } from '../../store/state/object-state.js';
import type { Criterion } from '../../store/store.js';
import { columnsIn } from '../query/fields.js';
import { pathCriteria } from '../query/rows.js';
import type { Exchange } from '../request/exchange.js';
import { changesOf, refuseDropped, stateBefore } from './changes.js';
import type { Received } from './receive.js';
import { Write } from './write.js';

/** What a POST stores, with the instance that its body made and the plan of that instance's subtype. */
export async function valuesToInsert(
  exchange: Exchange,
  { source, plan: declared }: Received,
  byPath: readonly Criterion[],
): Promise<{ plan: Plan; object: object; values: State }> {
  const plan = nearestSubtypeIn(declared, source);
  const write = new Write(exchange, source, plan, byPath);
  await write.prepare();
  const object = await write.apply();
  const values = await changesOf(object, write, {});
  dropPlaceholders(values, object, write);
  refuseDropped(values, write);
  for (const criterion of byPath) if (!criterion.property.includes('.')) addFromPath(values, criterion, write);
  return { plan, object, values };
}

/** What a PUT or PATCH changes in a row. It is applied to `stored`. `reset` is for the store's option of that name. */
export async function valuesToUpdate(
  exchange: Exchange,
  { source, plan: declared }: Received,
  stored: object,
): Promise<{ values: State; reset: string[] }> {
  const plan = planOfObject(declared, stored);
  const write = new Write(exchange, source, plan, pathCriteria(exchange.caller, exchange) ?? [], stored);
  await write.prepare();
  const before = stateBefore(stored, write);
  await write.apply();
  const values = await changesOf(stored, write, before);
  for (const key of idProperties(plan.target)) {
    if (Object.hasOwn(values, key) && String(values[key]) !== String(before[key])) {
      throw write.refusal(key, 'id_changed', 'cannot be changed');
    }
    delete values[key];
  }
  refuseDropped(values, write);
  const cleared = [...write.cleared].filter((key) => values[key] === null);
  const columns = exchange.method === 'PUT' ? columnsIn(exchange.caller.store, plan) : [];
  const lost = columns.map(({ property }) => property).filter((path) => isLost(path.split('.'), values, before));
  return { values, reset: [...cleared, ...lost] };
}

/** Whether an embedded value had something at this path, and the one that replaces it leaves that out. */
function isLost([key = '', ...path]: readonly string[], values: State, before: State): boolean {
  const at = (start: unknown): unknown =>
    path.reduce((holder, name) => (isRecord(holder) ? holder[name] : holder), start);
  return values[key] !== undefined && at(values[key]) === undefined && (at(before[key]) ?? null) !== null;
}

/** The default of an id, a link or a fixed value is a placeholder, such as 0, and not something to store. */
function dropPlaceholders(values: State, object: object, { plan, assigned, fixed, linkKeys }: Write): void {
  const fresh = sampleOf(plan);
  const ids = idProperties(plan.target);
  for (const key of [...ids, ...linkKeys, ...fixed.keys()]) {
    if (!assigned.has(key) && sameValue(Reflect.get(object, key), Reflect.get(fresh, key))) delete values[key];
  }
  for (const id of ids) {
    // As in forms: the caller chooses an id only where the class names a key of its own, or requires it.
    const natural = plan.definition.id !== undefined || plan.property(id).definition.required === true;
    if (assigned.has(id) && !natural) values[id] = Reflect.get(fresh, id) || null;
    if (values[id] === null) delete values[id];
  }
}

function addFromPath(values: State, { property: key, value }: Criterion, write: Write): void {
  const relation = write.related.relations.find(({ property, foreignKey }) => key === property || key === foreignKey);
  if (relation?.many) {
    values[key] = [...membersOf(values[key]), value];
    return;
  }
  const given = [key, relation?.property, relation?.foreignKey].map((one) => (one ? values[one] : undefined));
  if (given.some((held) => held !== undefined && !matches(held, { operator: 'eq', value }))) {
    throw write.refusal(key, 'path_mismatch', 'must be the one in the path');
  }
  values[key] = value;
}
