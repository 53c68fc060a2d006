import { arrayOf, objectOf, type JsonSchema } from '../../describe/json-schema.js';
import type { Direction } from '../../describe/members.js';
import type { SchemaSet } from '../../describe/schema-set.js';
import type { ListTarget } from '../../hydrator/options.js';
import type { Target } from '../../metadata/value-type.js';
import type { Caller } from '../caller.js';
import { isListTarget, rowTypeOf, type Endpoint } from '../endpoint.js';
import type { XmlSchemas } from './xml-schemas.js';

export type Json = Record<string, unknown>;

/** The route that is being described, and for whom. */
export interface Described {
  readonly caller: Caller;
  readonly endpoint: Endpoint;
  readonly schemas: SchemaSet;
  readonly xmlSchemas: XmlSchemas;
}

/** One body in each format that has a schema. */
export interface BodySchemas {
  readonly json: JsonSchema;
  readonly xml?: JsonSchema;
}

/** @param rel The rel of a list's items, where it is not the one that their class names. */
export function schemasOf(
  described: Described,
  body: Target | ListTarget,
  direction: Direction,
  rel?: string,
): BodySchemas {
  const { caller, endpoint, schemas, xmlSchemas } = described;
  const type = rowTypeOf(body);
  const plan = caller.plan(endpoint, type);
  const expose = type === endpoint.type ? endpoint.expose : undefined;
  const one = (): JsonSchema =>
    direction === 'output'
      ? schemas.output(plan, { expose })
      : schemas.input(plan, { expose, patch: direction === 'patch' });
  if (!isListTarget(body)) return { json: one(), xml: xmlSchemas.row(plan, direction, expose) };
  const items = rel ?? plan.definition.rel ?? 'items';
  return {
    json: direction === 'output' ? schemas.page(plan, { expose, rel: items }) : arrayOf(one()),
    xml: xmlSchemas.page(plan, direction, expose, items),
  };
}

/** Each media type with the schema of its format. HTML has none. */
export function byMediaType(types: readonly string[], { json, xml }: BodySchemas): Json {
  const schemaOf = (type: string): JsonSchema | undefined => {
    if (type === 'application/prs.hal-forms+json') return { allOf: [json, { $ref: '#/components/schemas/HalForms' }] };
    return type.endsWith('json') ? json : type.endsWith('xml') ? xml : undefined;
  };
  return Object.fromEntries(types.map((type) => [type, { schema: schemaOf(type) }]));
}

/** The schemas that belong to no class. */
export function commonSchemas(): Record<string, JsonSchema> {
  const text: JsonSchema = { type: 'string' };
  const open = (properties: Record<string, JsonSchema>, required: string[]): JsonSchema => ({
    ...objectOf(Object.entries(properties), required),
    additionalProperties: true,
  });
  const issue = objectOf(Object.entries({ path: text, code: text, message: text }), ['path', 'code', 'message']);
  const problem = { type: text, title: text, status: { type: 'integer' }, detail: text, instance: text, code: text };
  const field = open({ name: text, prompt: text, type: text, required: { type: 'boolean' } }, ['name']);
  const form = open({ title: text, method: text, target: text, properties: arrayOf(field) }, ['method']);
  return {
    Problem: {
      description: 'An error, as in RFC 9457.',
      ...open({ ...problem, issues: arrayOf(issue) }, ['type', 'title', 'status', 'code']),
    },
    HalForms: {
      description: 'The forms of a resource, by name.',
      ...objectOf([['_templates', { type: 'object', additionalProperties: form }]]),
    },
  };
}
