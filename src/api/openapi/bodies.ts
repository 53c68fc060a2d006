import { arrayOf, objectOf, type JsonSchema } from '../../describe/json-schema.js';
import type { Direction } from '../../describe/members.js';
import type { SchemaSet } from '../../describe/schema-set.js';
import { mediaTypeFor } from '../../formats/media-types/media-types.js';
import type { ListTarget } from '../../hydrator/options.js';
import type { Target } from '../../metadata/value-type.js';
import type { Plan } from '../../plan/plan.js';
import type { Caller } from '../request/caller.js';
import { isListTarget, rowTypeOf, type Endpoint, type Setup } from '../setup/endpoint.js';
import { pageCounts, type XmlSchemas } from './xml-schemas.js';

export type Json = Record<string, unknown>;

/** The route that is being described, and for whom. */
export interface Described {
  readonly caller: Caller;
  readonly endpoint: Endpoint;
  readonly schemas: SchemaSet;
  readonly xmlSchemas: XmlSchemas;
}

/** Gives a body's schema in a syntax such as `json`, if it has one. A plain body promises no links. */
export type BodySchema = (syntax: string, isPlain: boolean) => JsonSchema | undefined;

const FORMS = 'application/prs.hal-forms+json';

/** @param rel Set for a page, whose items are under this rel. */
export function schemaOf(
  described: Described,
  body: Target | ListTarget,
  direction: Direction,
  rel?: string,
): BodySchema {
  const { caller, endpoint, schemas, xmlSchemas } = described;
  const type = rowTypeOf(body);
  const expose = type === endpoint.type ? endpoint.expose : undefined;
  const json = (plan: Plan): JsonSchema => {
    const isOutput = direction === 'output';
    if (isListTarget(body) && isOutput && plan.scope.hal) return schemas.page(plan, { expose, rel });
    const one = isOutput
      ? schemas.output(plan, { expose })
      : schemas.input(plan, { expose, patch: direction === 'patch' });
    if (!isListTarget(body)) return one;
    return rel === undefined ? arrayOf(one) : objectOf([...pageCounts(), [rel, arrayOf(one)]], [rel]);
  };
  const xml = (plan: Plan): JsonSchema =>
    isListTarget(body) ? xmlSchemas.list(plan, direction, expose, rel) : xmlSchemas.row(plan, direction, expose);
  const bySyntax = new Map(Object.entries({ json, xml }));
  return (syntax, isPlain) => bySyntax.get(syntax)?.(caller.plan(endpoint, type, isPlain));
}

/** Each content type with its schema. One that the application has added has none, since only its writer knows it. */
export function byContentType({ serializer, options }: Setup, types: readonly string[], schema: BodySchema): Json {
  const schemaFor = (type: string): JsonSchema | undefined => {
    const { syntax, contentTypes = [] } = mediaTypeFor(type, serializer.mediaTypes) ?? {};
    if (syntax === undefined || options.representations?.some(({ mediaType }) => mediaType === type)) return undefined;
    const own = schema(syntax, type !== FORMS && !contentTypes.includes(type));
    return own && type === FORMS ? { allOf: [own, { $ref: '#/components/schemas/HalForms' }] } : own;
  };
  return Object.fromEntries(types.map((type) => [type, { schema: schemaFor(type) }]));
}

/** A body that is described in JSON alone. */
export function inJson(schema: JsonSchema): BodySchema {
  return (syntax) => ({ json: schema })[syntax];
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
