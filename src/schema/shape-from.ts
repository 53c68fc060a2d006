import { isRecord } from '../data/members.js';
import { DefinitionError } from '../errors/errors.js';
import type { PlainOf } from '../metadata/compiled/plain-type.js';
import type { Definition, PropertyDefinition } from '../metadata/definition.js';
import { bothHold } from '../metadata/merge.js';
import { addDefinition } from '../metadata/parts.js';
import { makeShape, type Checked } from '../metadata/shape.js';
import type { Shape } from '../metadata/value-type.js';
import {
  READING_RESTRICTIONS,
  restrictionsIn,
  WRITING_RESTRICTIONS,
  type Restriction,
} from '../metadata/visibility/restrictions.js';
import { refuseReshaped } from './named-only.js';
import { objectFor } from './nodes/fit.js';
import { merged, objectsOf, tagOf, type Node, type ObjectOption } from './nodes/node.js';
import { counterpart, pair } from './nodes/pair.js';
import { readNodes } from './nodes/read-nodes.js';
import type { Root } from './reading/judge.js';
import { parse } from './reading/parse.js';
import { definitionFrom, InnerShapes } from './shapes.js';
import type { StandardJsonSchema } from './standard.js';
import { capitalised, defineUnion, isDiscriminator } from './unions.js';

const DECIDED = ['exclusionPolicy', 'discriminator', 'construct', 'schema', 'extends'] as const;

/** What a definition may add to a schema. The schema itself decides the rest. */
export type SchemaDefinition<Row> = Omit<Definition<Row>, (typeof DECIDED)[number]>;

type KeyOf<Row> = Row extends unknown ? keyof Row : never;

/** Each variant of a union is written with the rules for the properties that it has. */
type PlainFor<Row, Given> = Row extends unknown ? PlainOf<Row, ForVariant<Row, Given>> : never;

type ForVariant<Row, Given> = Given extends { readonly properties: infer All }
  ? Omit<Given, 'properties'> & {
      properties: {
        [
          Key in keyof All as Key extends keyof Row ? Key : All[Key] extends { getter: unknown } ? Key : never
        ]: All[Key];
      };
    }
  : Given;

/**
 * Makes a shape from a schema of Zod 4, ArkType or Valibot. Only what the schema names is written, and reading gives
 * the schema's own result. The definition adds links, embeds, views and names.
 *
 * @example
 * const Book = shapeFrom(z.object({ id: z.int(), title: z.string() }), { links: [{ rel: 'self', href: '/books/{id}' }] });
 * hal.serialize(row, { type: Book });
 */
export function shapeFrom<Row extends object, const Given extends SchemaDefinition<Row>>(
  schema: StandardJsonSchema<Row>,
  definition?: Given &
    NoInfer<Checked<Record<KeyOf<Row>, unknown>, Given>> & { readonly [Key in (typeof DECIDED)[number]]?: never },
): Shape<Row, PlainFor<Row, Given>>;
export function shapeFrom(schema: StandardJsonSchema, definition: Definition = {}): Shape {
  const [input, given] = nodesOf(schema);
  // Nothing says what a transform of the whole object gives, so only what went into it is written.
  const output = given.madeFrom ?? given;
  const { title, description } = input.keywords as Definition;
  const name = definition?.name ?? (title ? capitalised(title) : 'Row');
  checkDefinition(definition, name, [...objectsOf(input), ...objectsOf(output)]);

  const shape = makeShape(name);
  const inner = new InnerShapes();
  for (const side of [input, output]) inner.adopt(objectsOf(side), shape);
  const { properties = {}, ...common } = {
    ...(title && { title }),
    ...(description && { description }),
    ...definition,
  };
  // Where the schema contains itself in a tuple or a loose union, no shape is there to ask who may see what.
  const under = (rules: readonly Restriction[]): Set<string> =>
    new Set(Object.keys(properties).filter((key) => restrictionsIn(properties[key] ?? {}, rules).length > 0));
  const limits = { withheld: under(WRITING_RESTRICTIONS), closed: under(READING_RESTRICTIONS) };
  for (const object of [...objectsOf(input), ...objectsOf(output)]) Object.assign(object, limits);

  function define(
    target: Shape,
    root: Omit<Root, 'name' | 'schema' | 'embeds' | 'written'>,
    written: ObjectOption,
    more: Definition,
  ): void {
    const { object } = root;
    const embeds = new Set(Object.keys(properties).filter((key) => properties[key]?.embedded));
    const keys = new Set([...written.members.keys(), ...object.members.keys()]);
    const entries = [...keys].map((key) => {
      const own = { ...properties[key], ...more.properties?.[key] };
      const sides = { input: object.members.get(key), output: written.members.get(key), own };
      return [key, inner.property(target.name + capitalised(key), sides)] as const;
    });
    const made = definitionFrom(entries, {
      strict: object.strict,
      parse: (parsing) => parse({ ...root, name, schema, embeds, written }, parsing),
    });
    const computed = Object.entries(properties).filter(([key, property]) => !keys.has(key) && property.getter);
    const added = computed.map(([key, property]) => [key, { show: true, readOnly: !property.setter, ...property }]);
    const all = { ...made.properties, ...Object.fromEntries(added) };
    addDefinition(target, { ...common, name: target.name, ...more, ...made, properties: all });
    if (given.madeFrom)
      addDefinition(target, { hooks: { preSerialize: (row: object) => refuseReshaped(object, row) } });
  }

  const tag = tagOf(objectsOf(input));
  if (isDiscriminator(tag)) {
    const own = { ...properties[tag.key], name: properties[tag.key]?.name ?? tag.key };
    addDefinition(shape, common);
    defineUnion(shape, tag, own, (object, variant, more, value) =>
      define(variant, { object, tag: [tag.key, value] }, counterpart(object, input, output) ?? object, more),
    );
  } else {
    const object = merged(objectsOf(input));
    define(shape, { object }, merged(objectsOf(output)), { properties: byVariant(output, properties) });
  }
  return shape;
}

function nodesOf(schema: StandardJsonSchema): [input: Node, output: Node] {
  const standard = (schema as Partial<StandardJsonSchema> | null | undefined)?.['~standard'];
  if (typeof standard?.validate !== 'function') throw new DefinitionError('shapeFrom() takes a Standard Schema.');
  if (typeof standard.jsonSchema?.input !== 'function') {
    const advice = ADVICE.get(standard.vendor) ?? 'Use a version of its library that offers Standard JSON Schema';
    throw new DefinitionError(`shapeFrom() needs a schema that can give its JSON Schema. ${advice}.`);
  }
  let nodes: [Node, Node];
  try {
    nodes = [readNodes(schema, 'input'), readNodes(schema, 'output')];
  } catch (cause) {
    throw new DefinitionError(`shapeFrom() cannot convert the schema: ${(cause as Error).message}`, { cause });
  }
  pair(...nodes);
  const isObject = ({ options }: Node): boolean => options.length > 0 && options.every(({ kind }) => kind === 'object');
  if (nodes.every((node) => isObject(node.madeFrom ?? node))) return nodes;
  throw new DefinitionError('shapeFrom() takes the schema of an object. For a list, pass the schema of its items.');
}

const ADVICE = new Map([
  ['valibot', 'Wrap it in toStandardJsonSchema(), of the package @valibot/to-json-schema'],
  ['zod', "Use 'zod' in version 4.2 or later, and not 'zod/mini' or 'zod/v3'"],
]);

function checkDefinition(definition: Definition, name: string, objects: readonly ObjectOption[]): void {
  if (!isRecord(definition as unknown)) throw new DefinitionError('The definition for shapeFrom() must be an object.');
  const known = new Set(objects.flatMap(({ members }) => [...members.keys()]));
  const mistakes = DECIDED.filter((key) => definition[key] !== undefined).map(
    (key) => `${name}: ${key} cannot be declared, since the schema decides it.`,
  );
  for (const [key, property] of Object.entries(definition.properties ?? {})) {
    if (!isRecord(property as unknown)) mistakes.push(`${name}: properties.${key} must be an object.`);
    else if (!known.has(key) && property.getter === undefined) {
      mistakes.push(
        `${name}: properties.${key} is not in the schema, and has no getter. It has: ${[...known].join(', ')}.`,
      );
    }
  }
  if (mistakes.length > 0) throw new DefinitionError(mistakes);
}

/** A union that no discriminator can stand for is one shape, which shows a row the members of its own variant. */
function byVariant(node: Node, declared: NonNullable<Definition['properties']>): Record<string, PropertyDefinition> {
  const objects = objectsOf(node);
  if (tagOf(objects) === undefined) return {};
  const partial = [...merged(objects).members.keys()].filter(
    (key) => !objects.every(({ members }) => members.has(key)),
  );
  const entries = partial.map((key) => {
    const when = (row: unknown): boolean => objectFor(node, row as object)?.members.has(key) === true;
    return [key, { when: bothHold(when, declared[key]?.when) }];
  });
  return Object.fromEntries(entries);
}
