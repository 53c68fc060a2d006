import type { Method } from '../../metadata/routes/route-options.js';
import { fieldAt, type Field } from '../query/fields.js';
import { queryFields, shownType, suffixesOf, type Suffix } from '../query/read-query.js';
import { paramsOf } from '../setup/endpoint.js';
import type { Described, Json } from './bodies.js';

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
export function parametersOf(described: Described, method: Method | 'OPTIONS', names: readonly string[]): Json[] {
  const path = pathParameters(described, names);
  return method === 'OPTIONS' ? path : [...path, ...queryParameters(described, method), ...headers(described, method)];
}

function headers({ caller }: Described, method: Method): Json[] {
  const header = (name: string, description: string): Json => ({
    name,
    in: 'header',
    description,
    schema: { type: 'string' },
  });
  if (method !== 'GET') return [header('If-Match', 'The ETag that was read.')];
  const { fieldsHeader } = caller.setup.options;
  const fields = fieldsHeader === undefined ? [] : [header(fieldsHeader, 'The same as fields, which comes first.')];
  return [header('If-None-Match', 'The ETag of a cached copy.'), ...fields];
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

function queryParameters(described: Described, method: Method): Json[] {
  const { caller, endpoint } = described;
  if (!endpoint.collection) return method === 'GET' ? selection() : [];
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
    ...(keys.length > 0 ? [commaList('sort', 'A minus sign reverses a key.', { enum: keys })] : []),
    inQuery('page', 'Counts from 1.', { type: 'integer', minimum: 1 }),
    inQuery('offset', 'The rows to skip, in place of page.', { type: 'integer', minimum: 0 }),
    inQuery('limit', `The size of a page. More than ${pageSize} is taken as ${pageSize}.`, limit),
    inQuery('count', 'Whether the page has a total.', { type: 'boolean', default: endpoint.count ?? true }),
    ...selection(),
  ];
}

function filter({ schemas }: Described, name: string, field: Field): Json[] {
  const [{ relation, property }, type] = [field, shownType(field.type)];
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
    commaList('fields', 'Only these properties, as dotted paths.', { type: 'string' }),
    commaList('embed', 'Only these embeds, as dotted paths.', { type: 'string' }),
  ];
}

function inQuery(name: string, description: string, schema: object): Json {
  return { name, in: 'query', description, schema };
}

function commaList(name: string, description: string, items: Json): Json {
  return { ...inQuery(name, description, { type: 'array', items }), explode: false };
}
