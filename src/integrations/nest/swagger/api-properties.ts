import { isRecord } from '../../../data/members.js';
import { arrayOf, defined, orNull, type JsonSchema } from '../../../describe/json-schema.js';
import type { Target } from '../../../metadata/value-type.js';

/** What `@ApiProperty`, `@ApiResponse` or the plugin of Nest's CLI says of a value. */
export interface Documented extends Record<string, unknown> {
  type?: unknown;
  isArray?: boolean;
  required?: unknown;
  nullable?: boolean;
}

const BUILT_IN = new Map<unknown, JsonSchema>([
  [String, { type: 'string' }],
  [Number, { type: 'number' }],
  [Boolean, { type: 'boolean' }],
  [BigInt, { type: 'integer' }],
  [Date, { type: 'string', format: 'date-time' }],
  [Array, { type: 'array' }],
  [Object, {}],
  [Promise, {}],
]);

const TYPE_NAMES: readonly unknown[] = ['string', 'number', 'integer', 'boolean', 'array', 'object', 'null'];
const OF_LIST = ['minItems', 'maxItems', 'uniqueItems', 'default'];
const OF_ITEM = ['format', 'pattern', 'minimum', 'maximum', 'multipleOf', 'minLength', 'maxLength'];

/** What the plugin has put on a class and its ancestors, by member. */
export function pluginNotes(target: unknown): Record<string, Documented> {
  if (typeof target !== 'function') return {};
  const own = (target as { _OPENAPI_METADATA_FACTORY?: () => Record<string, Documented> })._OPENAPI_METADATA_FACTORY;
  return { ...pluginNotes(Object.getPrototypeOf(target)), ...own?.call(target) };
}

/** The documented properties of a class, by their keys on the object. */
export function apiPropertiesOf(target: Target): Map<string, Documented> {
  if (typeof target !== 'function') return new Map();
  const properties = new Map(Object.entries(pluginNotes(target)));
  const listed: string[] = Reflect.getMetadata('swagger/apiModelPropertiesArray', target.prototype) ?? [];
  for (const key of listed.map((entry) => entry.slice(1))) {
    const decorated: Documented = Reflect.getMetadata('swagger/apiModelProperties', target.prototype, key);
    properties.set(key, { ...properties.get(key), ...decorated });
  }
  return properties;
}

/** The type, which may be given as `X`, `[X]` or a function for either. `target` is set for a class of the application. */
export function documentedTypeOf({ type, isArray }: Documented): { target?: Target; plain: JsonSchema; list: boolean } {
  const given: unknown = typeof type === 'function' && type.name === 'type' ? type() : type;
  const list = Array.isArray(given) || isArray === true;
  const item: unknown = Array.isArray(given) ? given[0] : given;
  if (typeof item === 'function' && !BUILT_IN.has(item)) return { target: item as Target, plain: {}, list };
  return { plain: typeof item === 'string' ? { type: item } : { ...BUILT_IN.get(item) }, list };
}

/** The schema that a documented type stands for. */
export function documentedSchema(documented: Documented, schemaOf: (target: Target) => JsonSchema): JsonSchema {
  if (documented.type === 'array') return arrayOf(handwritten(documented.items));
  const { target, plain, list } = documentedTypeOf(documented);
  const item = target ? schemaOf(target) : { ...plain, ...structureOf(documented) };
  return list ? arrayOf(item) : item;
}

/** A schema that stands inside `@ApiProperty`. A reference or a class in it could show hidden properties, so is left open. */
function handwritten(given: unknown): JsonSchema {
  const schema = Object(given) as Documented;
  // For a list of lists such as `[[Number]]`, Swagger 7 loses the type of the items and leaves one that does not exist.
  if (!TYPE_NAMES.includes(schema.type)) return structureOf(schema);
  const own = withBounds(
    documentedSchema(schema, () => ({})),
    schema,
  );
  return schema.nullable ? orNull(own) : own;
}

function structureOf({ oneOf, anyOf, properties, additionalProperties: rest }: Documented): JsonSchema {
  const choices = oneOf ?? anyOf;
  const members = isRecord(properties) ? Object.entries(properties) : undefined;
  return defined({
    // Choices that are left open overlap, which `oneOf` forbids.
    anyOf: Array.isArray(choices) ? choices.map(handwritten) : undefined,
    properties: members && Object.fromEntries(members.map(([key, one]) => [key, handwritten(one)])),
    additionalProperties: isRecord(rest) ? handwritten(rest) : undefined,
  });
}

/** The same schema with the documented bounds, where it has none of its own. */
export function withBounds(schema: JsonSchema, documented: Documented): JsonSchema {
  const picked = (keys: string[]): JsonSchema => defined(Object.fromEntries(keys.map((key) => [key, documented[key]])));
  const item = { ...picked(OF_ITEM), ...valuesOf(documented) };
  if (!schema.type?.includes('array')) return { ...picked(OF_LIST), ...item, ...defined(schema) };
  return { ...picked(OF_LIST), ...defined(schema), items: { ...item, ...(schema.items as JsonSchema) } };
}

function valuesOf({ enum: given, nullable }: Documented): JsonSchema {
  if (typeof given !== 'object' || given === null) return {};
  // A numeric enum also maps each number back to its name.
  const values = Object.values(given).filter(
    (value) => Array.isArray(given) || typeof Reflect.get(given, value) !== 'number',
  );
  const [type, other] = new Set(values.map((value) => typeof value));
  return defined({ type: other ? undefined : type, enum: nullable ? [...values, null] : values });
}
