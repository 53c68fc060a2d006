import { HttpError } from '../../http/problems/http-error.js';
import { sampleOf } from '../../hydrator/fields/sample.js';
import type { PropertyPlan } from '../../plan/plan.js';
import { isRefusedQuery, isUnreadableValue } from '../../store/errors.js';
import type { Criterion, Listing, Query, Sort } from '../../store/store.js';
import type { Caller } from '../request/caller.js';
import type { Endpoint, Setup } from '../setup/endpoint.js';
import { variantsOf, type Field } from './fields.js';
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

/** What the stored values of properties turned out to be, where no declaration tells. */
const found = new WeakMap<Setup, WeakMap<PropertyPlan, boolean>>();

/** The rows of a collection. The store compares what is shown as it is stored, and the rest is compared here. */
export async function search(caller: Caller, endpoint: Endpoint, wanted: Search): Promise<Listing<unknown>> {
  const { conditions, order = [], where = [], exact, ...page } = wanted;
  const converted = new Set<string>();
  for (const field of new Set([...conditions, ...order].map((one) => one.field))) {
    if (await isShownOtherwise(caller, field)) converted.add(field.path);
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

async function isShownOtherwise(caller: Caller, { owner, property, relation }: Field): Promise<boolean> {
  if (relation) return false;
  if (variantsOf(owner, property.key).some(isConverted)) return true;
  const initial: unknown = Object.getOwnPropertyDescriptor(sampleOf(owner), property.key)?.value;
  if (initial !== undefined && initial !== null) return isConvertedValue(initial, property);
  const known = found.get(caller.setup) ?? new WeakMap<PropertyPlan, boolean>();
  found.set(caller.setup, known);
  if (!known.has(property)) {
    const where = [{ property: property.key, operator: 'ne', value: null }] as const;
    const listing = await caller.store.list(owner.target, { where, limit: 1 }).catch((error: unknown) => {
      if (!isRefusedQuery(error)) throw error;
    });
    const held: unknown = listing?.rows[0] && Reflect.get(listing.rows[0].object as object, property.key);
    if (!listing || held !== undefined) known.set(property, isConvertedValue(held, property));
  }
  return known.get(property) ?? false;
}
