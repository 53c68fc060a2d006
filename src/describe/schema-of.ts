import { DefinitionError } from '../errors/errors.js';
import { typeOfClass } from '../hydrator/hydrate.js';
import type { Target, ValueType } from '../metadata/value-type.js';
import type { Paths } from '../plan/selection.js';
import { isTarget, planType } from '../plan/type-plan.js';
import type { GenericSerializer } from '../serializer/generic-serializer.js';
import type { HalSerializer } from '../serializer/hal-serializer.js';
import { scopeOf } from '../serializer/serializer.js';
import type { JsonSchema } from './json-schema.js';
import type { Direction } from './members.js';
import { SchemaSet } from './schema-set.js';

/** Which document a schema describes. */
export interface SchemaOptions {
  /** What is written (default), what `deserialize` takes, or what it takes with `into` and `merge`. */
  direction?: Direction;
  /** Default: the serializer's. */
  view?: string | readonly string[];
  /** Default: the serializer's. */
  version?: string;
  /** Only these properties, by dotted paths of wire names. */
  expose?: Paths;
  /** Describes a collection or a page of the class, whose items are under this rel. Output only. */
  page?: boolean | { rel: string };
}

const PREFIX = '#/$defs/';
const DIRECTIONS: readonly Direction[] = ['output', 'input', 'patch'];

/**
 * The JSON Schema, draft 2020-12, of what a serializer writes or reads for a class, a shape or a type such as `listOf('date')`.
 *
 * @example jsonSchema(hal, Order, { direction: 'input', view: 'staff' })
 */
export function jsonSchema(
  serializer: HalSerializer | GenericSerializer,
  target: Target | ValueType,
  options: SchemaOptions = {},
): JsonSchema {
  const { direction = 'output', view, version, expose, page } = options;
  if (!DIRECTIONS.includes(direction)) {
    throw new DefinitionError(`The option 'direction' must be one of: ${DIRECTIONS.join(', ')}.`);
  }
  if (page && direction !== 'output')
    throw new DefinitionError(`The option 'page' describes output, not ${direction}.`);
  const scope = scopeOf(serializer, { view, version });
  const set = new SchemaSet(PREFIX, false);
  const type = isTarget(target) ? typeOfClass(target, scope) : planType(target, serializer.options.handlers ?? []);
  if (!isTarget(target) || type.kind !== 'object') {
    if (page) throw new DefinitionError("The option 'page' takes a class or a shape.");
    return documentOf(set.root(type, scope, direction, { expose }), set);
  }
  const plan = scope.plan(target);
  if (plan.definition.hide) throw new DefinitionError(`${plan.name} is hidden, so it has no schema.`);
  if (page) return documentOf(set.page(plan, { expose, rel: page === true ? undefined : page.rel }), set);
  if (direction === 'output') return documentOf(set.output(plan, { expose }), set);
  return documentOf(set.input(plan, { expose, patch: direction === 'patch' }), set);
}

/** Puts the root's own definition at the top, where a reader looks for it. */
function documentOf(root: JsonSchema, { definitions }: SchemaSet): JsonSchema {
  const { [root.$ref?.slice(PREFIX.length) ?? '']: own = root, ...$defs } = definitions;
  const document = {
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    ...own,
    ...(Object.keys($defs).length > 0 && { $defs }),
  };
  return JSON.parse(JSON.stringify(document, (key, value) => (key === '$ref' && value === root.$ref ? '#' : value)));
}
