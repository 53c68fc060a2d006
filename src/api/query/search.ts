import { isPlainObject, isRecord } from '../../data/members.js';
import { HttpError } from '../../http/problems/http-error.js';
import { sampleOf } from '../../hydrator/fields/sample.js';
import type { PropertyPlan } from '../../plan/plan.js';
import { isRefusedQuery, isUnreadableValue } from '../../store/errors.js';
import type { Criterion, Listing, Operator, Query, Sort } from '../../store/store.js';
import type { Caller } from '../request/caller.js';
import type { Endpoint, Setup } from '../setup/endpoint.js';
import { columnsIn, variantsOf, type Field } from './fields.js';
import type { Condition, SortKey } from './read-query.js';
import { scan } from './scan.js';
import { isConverted, isConvertedValue } from './shown-value.js';

/** What a request wants of a collection. `where` is about stored values, `conditions` and `order` about shown ones. */
export interface Search extends Omit<Query, 'sort'> {
  readonly conditions: readonly Condition[];
  readonly order?: readonly SortKey[];
  /** The rows are about to be removed, so each is to be checked, whatever that costs. */
  readonly exact?: boolean;
}

/** A value that a property holds is written as something else, or is an instance that only a store can compare, or is data. */
type Held = 'converted' | 'instance' | 'data';

const EQUALITIES: readonly Operator[] = ['eq', 'ne', 'in'];

/** What the stored values of properties turned out to be, where no declaration tells. */
const found = new WeakMap<Setup, WeakMap<PropertyPlan, Held>>();

/** The rows of a collection. The store compares what is shown as it is stored, and the rest is compared here. */
export async function search(caller: Caller, endpoint: Endpoint, wanted: Search): Promise<Listing<unknown>> {
  const { conditions, order = [], where = [], exact, ...page } = wanted;
  const converted = new Set<string>();
  for (const field of new Set([...conditions, ...order].map((one) => one.field))) {
    if ((await isShownOtherwise(caller, field)) || (await isStoredOtherwise(caller, field, wanted)))
      converted.add(field.path);
  }
  const isPlain = ({ field }: { field: Field }): boolean => !converted.has(field.path);
  const criteria = conditions
    .filter(isPlain)
    .map(({ field, operator, value }): Criterion => ({ property: field.path, operator, value }));
  const sort = order.map(({ field, descending }): Sort => ({ property: field.path, descending }));
  const query = { ...page, where: [...criteria, ...where], sort };
  try {
    if (converted.size === 0) return await caller.store.list(endpoint.type, query);
    const shown = { conditions: conditions.filter((one) => !isPlain(one)), order: order.every(isPlain) ? [] : order };
    return await scan(caller, endpoint, query, { ...shown, exact });
  } catch (cause) {
    if (!isUnreadableValue(cause)) throw cause;
    throw new HttpError(400, 'The query has a value that cannot be compared.', { code: 'invalid_query', cause });
  }
}

async function isShownOtherwise(caller: Caller, field: Field): Promise<boolean> {
  const { owner, property, relation } = field;
  if (relation) return false;
  return variantsOf(owner, property.key).some(isConverted) || (await heldIn(caller, field)) === 'converted';
}

/** Whether the column has the values in a form that would give this search another result, as when it is encrypted. */
async function isStoredOtherwise(caller: Caller, field: Field, { conditions, order = [] }: Search): Promise<boolean> {
  const column = columnsIn(caller.store, field.owner).find(({ property }) => property === field.property.key);
  if (column === undefined || field.relation) return false;
  const isMisled = ({ field: { path }, operator, value }: Condition): boolean =>
    path === field.path && value !== null && !column.keeps(EQUALITIES.includes(operator) ? 'equality' : 'order');
  const isMissorted = order.some((key) => key.field.path === field.path) && !column.keeps('order');
  return (isMissorted || conditions.some(isMisled)) && (await heldIn(caller, field)) === 'data';
}

/** Undefined while no row has a value. */
async function heldIn(caller: Caller, { owner, property }: Field): Promise<Held | undefined> {
  const initial: unknown = Object.getOwnPropertyDescriptor(sampleOf(owner), property.key)?.value;
  if (initial !== undefined && initial !== null) return heldAs(initial, property);
  const known = found.get(caller.setup) ?? new WeakMap<PropertyPlan, Held>();
  found.set(caller.setup, known);
  if (!known.has(property)) {
    const where = [{ property: property.key, operator: 'ne', value: null }] as const;
    const listing = await caller.store.list(owner.target, { where, limit: 1 }).catch((error: unknown) => {
      if (!isRefusedQuery(error)) throw error;
    });
    const held: unknown = listing?.rows[0] && Reflect.get(listing.rows[0].object as object, property.key);
    if (!listing || held !== undefined) known.set(property, heldAs(held, property));
  }
  return known.get(property);
}

function heldAs(value: unknown, property: PropertyPlan): Held {
  if (isConvertedValue(value, property)) return 'converted';
  return !(value instanceof Date) && isRecord(value) && !isPlainObject(value) ? 'instance' : 'data';
}
