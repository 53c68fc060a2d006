import { isPlainObject, type Members } from '../../data/members.js';
import { makeShape } from '../../metadata/shape.js';
import { listOf, mapOf, type Class, type Target, type ValueType } from '../../metadata/value-type.js';
import { fullPath, noteHolder, valueAt } from './ref-path.js';
import {
  casterOf,
  isModel,
  isWithheld,
  leavesOf,
  modelsOf,
  schemaOf,
  type Path,
  type Reference,
  type Schema,
} from './schema.js';

interface Row {
  readonly model: Class;
  readonly schema: Schema;
  readonly members: Members;
}

/** The model of a discriminator that a row from `lean()` belongs to. */
export function subtypeOfRow(model: Class, row: Members): Class | undefined {
  const { discriminatorMapping: base } = schemaOf(model.prototype as object);
  const { discriminators = {} } = model as { discriminators?: Record<string, Class> };
  if (!base?.isRoot) return undefined;
  return Object.values(discriminators).find(
    ({ prototype }) => schemaOf(prototype as object).discriminatorMapping?.value === row[base.key],
  );
}

/** The type of a nested object in a row from `lean()`, or of what `populate()` has put there. */
export function typeInRow(model: Class, key: string, members: Members): ValueType | undefined {
  const row = { model, members, schema: schemaOf(model.prototype as object) };
  const value = members[key];
  return typeAt(key, targetAt(key, value, row), value, row);
}

/** A path, and then the paths of its items through any lists and maps. */
function layersOf(path: Path | undefined): Path[] {
  if (!path) return [];
  const caster = casterOf(path);
  return [path, ...layersOf(typeof caster === 'function' ? undefined : (caster ?? path.$__schemaType))];
}

/** The type of what is populated at a path, or else of its subdocuments, in the lists and maps that hold them. */
function typeAt(name: string, populated: Target | undefined, value: unknown, { schema }: Row): ValueType | undefined {
  const layers = layersOf(schema.paths[name]);
  const target = populated ?? subdocumentAt(name, schema);
  if (!target) return undefined;
  // Only the value says whether it is a list: a virtual has no path, and `$unwind` leaves one item in a list's place.
  const type = layers.slice(layers[0]?.instance === 'Array' ? 1 : 0).reduceRight<ValueType>(
    (inner, { instance }) =>
      instance === 'Map' ? mapOf('string', inner) : instance === 'Array' ? listOf(inner) : inner,
    () => target,
  );
  return Array.isArray(value) ? listOf(type) : type;
}

function subdocumentAt(name: string, { paths }: Schema): Class | undefined {
  const caster = casterOf(layersOf(paths[name]).at(-1));
  return typeof caster === 'function' && '$__schema' in caster.prototype ? caster : undefined;
}

/** The class of the plain rows that are at a path, whether they are populated or subdocuments. */
export function classAt(model: Class, name: string, value: unknown, members: Members): Class | undefined {
  const schema = schemaOf(model.prototype as object);
  return (targetAt(name, value, { model, members, schema }) as Class | undefined) ?? subdocumentAt(name, schema);
}

function itemsIn(values: readonly unknown[], { instance }: Path): unknown[] {
  if (instance !== 'Map') return values.flat();
  return values.flatMap((one) =>
    one instanceof Map ? [...one.values()] : isPlainObject(one) ? Object.values(one) : [],
  );
}

function targetAt(name: string, value: unknown, row: Row): Target | undefined {
  const { paths, virtuals, nested } = row.schema;
  if (nested[name] === true) return isPlainObject(value) ? nestedShape(name, value, row) : undefined;
  const layers = layersOf(paths[name]);
  const rows = layers.reduce(itemsIn, [value]).flat().filter(isPlainObject);
  if (rows.length === 0) return undefined;
  if (subdocumentAt(name, row.schema)) noteHolder(row.members, name, rows);
  // Mongoose 7 makes no path for the values of a map in a list, so only the map's `of` names their model.
  const references = [...layers.flatMap(({ options }) => [options, options?.of]), virtuals[name]?.options];
  const reference = references.find((one) => one?.ref ?? one?.refPath);
  return reference && modelNamed(reference, name, row);
}

function modelNamed({ ref, refPath }: Reference, name: string, { model, members }: Row): Class | undefined {
  const resolve = (given: unknown): unknown =>
    typeof given === 'function' && !isModel(given) ? given.call(members, members, fullPath(members, name)) : given;
  const named = refPath === undefined ? resolve(ref) : valueAt(members, String(resolve(refPath)));
  return isModel(named) ? named : modelsOf(model)[String(named)];
}

/** For each schema, by the path and by which models are populated in it, since a new shape needs a new plan. */
const shapes = new WeakMap<Schema, Map<string, Target>>();
const numbers = new WeakMap<Target, number>();
let count = 0;

function numberOf(target: Target): number {
  if (!numbers.has(target)) numbers.set(target, count++);
  return numbers.get(target) as number;
}

function nestedShape(name: string, value: Members, row: Row): Target {
  const { schema } = row;
  const leaves = leavesOf(schema, `${name}.`);
  const keys = [...new Set(leaves.map(([path]) => path.slice(name.length + 1).split('.')[0] as string))];
  const found = keys.map((key) => targetAt(`${name}.${key}`, value[key], row));
  const signature = [
    name,
    ...found.map((one, at) => one && `${numberOf(one)}${Array.isArray(value[keys[at] as string])}`),
  ];
  const known = shapes.get(schema) ?? new Map<string, Target>();
  shapes.set(schema, known);
  let shape = known.get(signature.join());
  if (!shape) {
    const properties = keys.map((key, at) => {
      const path = schema.paths[`${name}.${key}`];
      const type = typeAt(`${name}.${key}`, found[at], value[key], row);
      return [key, { type, hide: path !== undefined && isWithheld(row.model, `${name}.${key}`, path) }] as const;
    });
    known.set(signature.join(), (shape = makeShape(name, { properties: Object.fromEntries(properties) })));
  }
  return shape;
}
