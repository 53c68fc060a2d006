import type { Class, ScalarType, Target } from '../metadata/value-type.js';
import type { TypePlan } from '../plan/plan.js';
import { anyOf, arrayOf, defined, orNull, type JsonSchema } from './json-schema.js';
import { patternOf, type Member } from './members.js';

const SCALARS: Readonly<Record<ScalarType, JsonSchema>> = {
  string: { type: 'string' },
  integer: { type: 'integer' },
  number: { type: 'number' },
  boolean: { type: 'boolean' },
  bigint: { type: 'integer' },
  datetime: { type: 'string', format: 'date-time' },
  date: { type: 'string', format: 'date' },
};

/** Gives the schema for a class, and is told whether it is an item of a list. */
export type ObjectSchema = (target: Target, listed: boolean) => JsonSchema;

/** A value of this type that is not null. With no type it is any value. */
export function valueSchema(type: TypePlan | undefined, object: ObjectSchema, listed = false): JsonSchema {
  if (type === undefined) return {};
  if (type.loose) {
    const exact = { ...type, loose: undefined };
    return anyOf(valueSchema(exact, object, listed), valueSchema({ kind: 'list', item: exact }, object));
  }
  switch (type.kind) {
    case 'enum': {
      const kinds = new Set(type.values.map((value) => typeof value));
      return defined({ type: kinds.size === 1 ? [...kinds][0] : undefined, enum: [...type.values] });
    }
    case 'list':
    case 'set':
      return arrayOf(orNull(valueSchema(type.item, object, true)));
    case 'map':
      return defined({
        type: 'object',
        propertyNames: type.key.kind === 'enum' ? { enum: type.key.values.map(String) } : undefined,
        additionalProperties: orNull(valueSchema(type.value, object, listed)),
      });
    case 'object':
      return anyOf(object(type.target, listed), ...(type.key ? [valueSchema(type.key, object)] : []));
    case 'handler':
      if (type.container) return { type: isMap(type.container) ? 'object' : 'array' };
      return { ...valueSchema(type.wire, object, listed), ...type.schema };
    default:
      return { ...SCALARS[type.kind] };
  }
}

function isMap(container: Class): boolean {
  return container === Map || container.prototype instanceof Map;
}

/** The keywords for what `deserialize` enforces. */
export function constraintsOf({ property, type }: Member): JsonSchema {
  // Constraints apply to what a handler makes of the input, which says nothing about the input itself.
  if (type?.kind === 'handler') return {};
  const { minimum, maximum, minLength, maxLength } = property.definition;
  const kind = type?.kind;
  return defined({
    minimum,
    maximum,
    ...((kind === undefined || kind === 'string') && { minLength, maxLength }),
    ...((kind === undefined || kind === 'list' || kind === 'set') && { minItems: minLength, maxItems: maxLength }),
    ...(kind === 'map' && { minProperties: minLength, maxProperties: maxLength }),
    pattern: patternOf(property),
  });
}
