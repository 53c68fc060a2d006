import type { SchemaSet } from '../describe/schema-set.js';
import { ALL_FORMATS } from '../http/negotiate.js';
import { BODY_TYPES } from '../http/read-body.js';
import type { Method } from '../metadata/route-definition.js';
import type { Caller } from './caller.js';
import { inputOf, paramsOf, type Endpoint } from './endpoint.js';
import { byMediaType, responsesOf } from './openapi-responses.js';
import { xmlRowSchema } from './openapi-xml.js';
import { fieldAt, type Field } from './properties.js';
import { queryFields, suffixesOf, type Suffix } from './query.js';

export type Json = Record<string, unknown>;

/** The route that is being described, and for whom. */
export interface Described {
  readonly caller: Caller;
  readonly endpoint: Endpoint;
  readonly schemas: SchemaSet;
}

const VERBS: Readonly<Record<Method, string>> = {
  GET: 'Read',
  POST: 'Create',
  PUT: 'Replace',
  PATCH: 'Change',
  DELETE: 'Delete',
};
const MEANINGS: Readonly<Record<Suffix, string>> = {
  ne: 'Is not this.',
  lt: 'Is less than this.',
  lte: 'Is at most this.',
  gt: 'Is greater than this.',
  gte: 'Is at least this.',
  contains: 'Contains this text.',
  null: 'Is null, or is not.',
};

/** @param names What the path calls the route's parameters, in order. */
export function operationOf(described: Described, method: Method, names: readonly string[]): Json {
  const { caller, endpoint } = described;
  const plan = caller.plan(endpoint);
  const noun = endpoint.collection && method !== 'POST' ? endpoint.rel : (plan.definition.title ?? plan.name);
  const parameters = [...pathParameters(described, names), ...otherParameters(described, method)];
  return {
    operationId: `${method.toLowerCase()}_${endpoint.name}`,
    summary: endpoint.actions[method] ? (endpoint.title ?? endpoint.name) : `${VERBS[method]} ${noun}`,
    tags: [plan.name],
    parameters: parameters.length > 0 ? parameters : undefined,
    requestBody: inputOf(endpoint, method) ? bodyOf(described, method) : undefined,
    responses: responsesOf(described, method),
  };
}

function pathParameters({ caller, endpoint, schemas }: Described, names: readonly string[]): Json[] {
  const plan = caller.plan(endpoint);
  return paramsOf(endpoint).map((name, index) => {
    const key = endpoint.keys.get(name);
    const type = key === undefined ? undefined : fieldAt(plan, caller.store, key).type;
    const pattern = endpoint.patterns.get(name);
    const text = { type: 'string', pattern: pattern?.ignoreCase ? undefined : pattern?.source };
    return {
      name: names[index],
      in: 'path',
      required: true,
      description: endpoint.segments.at(-1)?.rest && index === names.length - 1 ? 'May hold slashes.' : undefined,
      schema: type && !pattern ? schemas.value(type, plan.scope) : text,
    };
  });
}

function otherParameters(described: Described, method: Method): Json[] {
  const { caller, endpoint } = described;
  const ifMatch = {
    name: 'If-Match',
    in: 'header',
    description: 'The ETag that was read.',
    schema: { type: 'string' },
  };
  if (!endpoint.collection) return method === 'GET' ? selection() : method === 'POST' ? [] : [ifMatch];
  if (method !== 'GET' && method !== 'DELETE') return [];
  const filters = [...queryFields(caller, endpoint, 'filters')].flatMap(([name, field]) =>
    filter(described, name, field),
  );
  if (method === 'DELETE') return filters;
  const keys = [...queryFields(caller, endpoint, 'sort').keys()].flatMap((key) => [key, `-${key}`]);
  const { pageSize } = caller.setup.serializer.limits;
  const limit = { type: 'integer', minimum: 1, default: Math.min(endpoint.limit ?? 20, pageSize) };
  return [
    ...filters,
    ...(keys.length > 0 ? [list('sort', 'A minus sign reverses a key.', { enum: keys })] : []),
    inQuery('page', 'Counts from 1.', { type: 'integer', minimum: 1 }),
    inQuery('offset', 'The rows to skip, in place of page.', { type: 'integer', minimum: 0 }),
    inQuery('limit', `The size of a page. More than ${pageSize} is taken as ${pageSize}.`, limit),
    inQuery('count', 'Whether the page has a total.', { type: 'boolean', default: endpoint.count ?? true }),
    ...selection(),
  ];
}

function filter({ schemas }: Described, name: string, field: Field): Json[] {
  const { relation, type, property } = field;
  const value = type && !relation ? schemas.value(type, property.scope) : { type: 'string' };
  return [
    inQuery(name, relation ? 'Is any of these, by id or link.' : 'Is any of these.', { type: 'array', items: value }),
    ...suffixesOf(field).map((suffix) =>
      inQuery(`${name}.${suffix}`, MEANINGS[suffix], suffix === 'null' ? { type: 'boolean' } : value),
    ),
  ];
}

function selection(): Json[] {
  return [
    list('fields', 'Only these properties, as dotted paths.', { type: 'string' }),
    list('embed', 'Only these embeds, as dotted paths.', { type: 'string' }),
  ];
}

function inQuery(name: string, description: string, schema: object): Json {
  return { name, in: 'query', description, schema };
}

function list(name: string, description: string, items: Json): Json {
  return { ...inQuery(name, description, { type: 'array', items }), explode: false };
}

function bodyOf({ caller, endpoint, schemas }: Described, method: Method): Json {
  const { expose, formats = ALL_FORMATS, handler } = endpoint;
  // What a handler takes is its own affair.
  const handled = typeof handler === 'string' || (handler !== undefined && method in handler);
  const schema = handled
    ? { type: 'object' }
    : schemas.input(caller.plan(endpoint), { expose, patch: method === 'PATCH' });
  const types = formats.flatMap((format) => BODY_TYPES[format].slice(0, 2));
  if (method === 'PATCH' && formats.includes('json')) types.unshift('application/merge-patch+json');
  return {
    required: true,
    content: byMediaType(
      types,
      schema,
      handled ? undefined : xmlRowSchema(caller.plan(endpoint), method === 'PATCH' ? 'patch' : 'input', expose),
    ),
  };
}
