import { HttpError } from '../../http/problems/http-error.js';
import { isHref } from '../../hydrator/identity.js';
import { NO_VALUE, toScalar } from '../../metadata/scalars.js';
import type { TypePlan } from '../../plan/plan.js';
import { selectionOf } from '../../plan/selection.js';
import { idProperties } from '../../store/ids.js';
import { attempted } from '../../store/state/private-state.js';
import type { Operator, Relation } from '../../store/store.js';
import type { Caller } from '../request/caller.js';
import type { Endpoint } from '../setup/endpoint.js';
import { fromText, visibleField, type Field } from './fields.js';
import { idAt } from './references.js';

/** The query parameters that are no filters. */
export const RESERVED: readonly string[] = ['page', 'offset', 'limit', 'sort', 'count', 'fields', 'embed', 'format'];

/** What may follow a filter's name, after a dot. */
export type Suffix = Exclude<Operator, 'eq' | 'in'> | 'null';

/** One filter. Its value is in the terms of a response, and that of a relation is an id. */
export interface Condition {
  readonly field: Field;
  readonly operator: Operator;
  readonly value: unknown;
}

export interface SortKey {
  readonly field: Field;
  readonly descending: boolean;
}

/** Keeps a query well below the number of parameters that a database takes. */
const MOST_VALUES = 1000;

/** By name on the wire, the declared filters or sort keys that this caller can see. The id is always among them. */
export function queryFields(caller: Caller, endpoint: Endpoint, kind: 'filters' | 'sort'): Map<string, Field> {
  const plan = caller.plan(endpoint);
  const bound = selectionOf(undefined, undefined, endpoint.expose);
  const names = [...(endpoint[kind] ?? []), ...idProperties(endpoint.type).map((key) => plan.property(key).name.text)];
  return new Map(
    names.flatMap((name) => {
      const field = visibleField(plan, caller.store, name, bound);
      return field ? [[name, field] as const] : [];
    }),
  );
}

/** The comparisons that make sense for a field, beside equality. */
export function suffixesOf(field: Field): Suffix[] {
  const [{ relation }, type] = [field, shownType(field.type)];
  if (relation?.many) return [];
  if (relation || type?.kind === 'enum' || type?.kind === 'boolean') return ['ne', 'null'];
  const textual = type === undefined || type.kind === 'string';
  return ['ne', 'lt', 'lte', 'gt', 'gte', ...(textual ? (['contains'] as const) : []), 'null'];
}

/** The filters of a query. A parameter that is neither one of them nor among `others` is refused. */
export async function readFilters(
  caller: Caller,
  endpoint: Endpoint,
  query: URLSearchParams,
  others: readonly string[],
): Promise<Condition[]> {
  if ([...query].length > MOST_VALUES) throw invalid(`A query may have at most ${MOST_VALUES} parameters.`);
  const fields = queryFields(caller, endpoint, 'filters');
  const where: Condition[] = [];
  for (const parameter of new Set(query.keys())) {
    if (others.includes(parameter)) continue;
    const [, name = parameter, ending] = (fields.has(parameter) ? null : /^(.+)\.(\w+)$/.exec(parameter)) ?? [];
    const field = fields.get(name);
    if (!field) throw invalid(`There is no filter '${parameter}'. Known filters: ${listed(fields.keys())}.`);
    const suffix = suffixesOf(field).find((one) => one === ending);
    if (ending !== undefined && !suffix) {
      throw invalid(
        `The filter '${name}' has no comparison '${ending}'. Known comparisons: ${listed(suffixesOf(field))}.`,
      );
    }
    if (suffix === 'null') {
      where.push({ field, operator: readFlag(query, parameter) ? 'eq' : 'ne', value: null });
      continue;
    }
    const values: unknown[] = [];
    for (const text of query.getAll(parameter)) {
      values.push(suffix === 'contains' ? text : await valueOf(caller, field, parameter, text));
    }
    if (!suffix && values.length > 1) where.push({ field, operator: 'in', value: values });
    else where.push(...values.map((value) => ({ field, operator: suffix ?? ('eq' as const), value })));
  }
  return where;
}

/** Reads `sort=-price,name`. */
export function readSort(caller: Caller, endpoint: Endpoint, query: URLSearchParams): SortKey[] {
  const fields = queryFields(caller, endpoint, 'sort');
  const sort = new Map<string, SortKey>();
  for (const key of query.getAll('sort').flatMap((keys) => keys.split(','))) {
    const name = key.trim().replace(/^-/, '');
    if (key === '' || sort.has(name)) continue;
    const field = fields.get(name);
    if (!field) throw invalid(`There is no sort key '${name}'. Known keys: ${listed(fields.keys())}.`);
    sort.set(name, { field, descending: key.trim() !== name });
  }
  return [...sort.values()];
}

export function readFlag(query: URLSearchParams, name: string): boolean | undefined {
  if (!query.has(name)) return undefined;
  const flag = toScalar('boolean', query.get(name));
  if (flag === NO_VALUE) throw invalid(`The parameter '${name}' must be true or false.`);
  return flag === true;
}

/** The type of the single values that a response has for a property of this type. */
export function shownType(type: TypePlan | undefined): TypePlan | undefined {
  if (type?.kind === 'handler') return shownType(type.wire);
  return type?.kind === 'list' || type?.kind === 'set' ? shownType(type.item) : type;
}

async function valueOf(caller: Caller, field: Field, parameter: string, text: string): Promise<unknown> {
  const value = field.relation ? await idNamed(caller, field, text) : shownValue(caller, field, text);
  if (value !== NO_VALUE) return value;
  const type = shownType(field.type);
  // Any text is a string, so it is a handler that has refused this one.
  const kind = type === undefined || type.kind === 'string' ? 'value, in the form that responses have' : type.kind;
  const wanted = type?.kind === 'enum' ? `one of: ${type.values.join(', ')}` : `a valid ${kind}`;
  throw invalid(`The parameter '${parameter}' must be ${field.relation ? 'an id or a link' : wanted}.`);
}

function shownValue({ context }: Caller, { type }: Field, text: string): unknown {
  // A whole list or object is written as JSON.
  if (/^[[{]/.test(text) && shownType(type) !== type) return text;
  const isReadable = type?.kind !== 'handler' || fromText(type, text, context) !== NO_VALUE;
  return isReadable ? fromText(shownType(type), text, context) : NO_VALUE;
}

/** The stored id for a link, or for an id as the related row shows it. */
async function idNamed(caller: Caller, { relation, property, type }: Field, text: string): Promise<unknown> {
  const { target } = relation as Relation;
  const linked = isHref(text) ? await idAt(caller, target, text) : undefined;
  if (linked !== undefined) return linked;
  const [key = '', ...parts] = idProperties(target);
  const { definition, type: declared } = property.scope.plan(target).property(key);
  if (parts.length > 0 || !definition.serialize) return fromText(type, text, caller.context);
  const shown = fromText(declared, text, caller.context);
  const [id = NO_VALUE] = shown === NO_VALUE ? [] : attempted(() => definition.deserialize?.(shown, caller.context));
  return id;
}

function listed(names: Iterable<string>): string {
  return [...names].join(', ') || 'none';
}

function invalid(message: string): HttpError {
  return new HttpError(400, message, { code: 'invalid_query' });
}
