import { defined, type JsonSchema } from '../../../describe/json-schema.js';

const NESTED = ['items', 'additionalProperties', 'not'];
const LISTED = ['anyOf', 'oneOf', 'allOf'];
const UNKNOWN = ['$schema', '$defs', 'propertyNames', 'patternProperties', 'prefixItems', 'contentMediaType'];

/** A JSON Schema in the dialect of OpenAPI 3.0, which Nest's documents are written in. */
export function inOpenApi3(schema: JsonSchema, rename: (ref: string) => string): JsonSchema {
  const convert = (inner: JsonSchema): JsonSchema => inOpenApi3(inner, rename);
  const { $ref, type, const: constant, contentEncoding, ...rest } = defined(schema);
  const result: JsonSchema = Object.fromEntries(Object.entries(rest).filter(([key]) => !UNKNOWN.includes(key)));
  const types = [type ?? []].flat().filter((name) => name !== 'null');
  if (types.length === 1) result.type = types[0];
  if (type?.includes('null')) Object.assign(result, { nullable: true }, types.length === 0 && NULL);
  if (result.type === 'array') result.items ??= {};
  if (constant !== undefined) result.enum = [constant];
  if (contentEncoding === 'base64') result.format = 'byte';
  for (const key of NESTED) if (typeof result[key] === 'object') result[key] = convert(result[key] as JsonSchema);
  for (const key of LISTED) if (result[key]) result[key] = (result[key] as JsonSchema[]).map(convert);
  result.properties &&= Object.fromEntries(Object.entries(result.properties).map(([key, one]) => [key, convert(one)]));
  for (const bound of ['Minimum', 'Maximum']) {
    const value = result[`exclusive${bound}`];
    if (typeof value === 'number') Object.assign(result, { [bound.toLowerCase()]: value, [`exclusive${bound}`]: true });
  }
  if ($ref === undefined) return result;
  // What stands beside a reference is ignored.
  const reference = { $ref: rename($ref) };
  return Object.keys(result).length === 0 ? reference : { ...result, allOf: [reference] };
}

/** There is no type `null`, and `nullable` needs a type beside it. */
const NULL = { type: 'object', enum: [null] };
