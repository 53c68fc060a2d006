import { isPlainObject, type Members } from '../../data/members.js';
import { makeShape } from '../../metadata/shape.js';
import { listOf, mapOf, type Class, type Target, type ValueType } from '../../metadata/value-type.js';
import { isDeselected, isModel, leavesOf, modelsOf, schemaOf, type Reference, type Schema } from './schema.js';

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

/** The type of what `populate()` has put in a row from `lean()`. */
export function typeInRow(model: Class, key: string, members: Members): ValueType | undefined {
  const row = { model, members, schema: schemaOf(model.prototype as object) };
  const value = members[key];
  if (row.schema.nested[key] === true && !isPopulated(key, value, row)) return undefined;
  const target = targetAt(key, value, row);
  return target && around(target, key, value, row);
}

function isPopulated(name: string, value: unknown, row: Row): boolean {
  if (row.schema.nested[name] !== true) return targetAt(name, value, row) !== undefined;
  return isPlainObject(value) && Object.keys(value).some((key) => isPopulated(`${name}.${key}`, value[key], row));
}

function around(target: Target, name: string, value: unknown, { schema }: Row): ValueType {
  const type = (): Target => target;
  if (Array.isArray(value)) return listOf(type);
  return schema.paths[name]?.instance === 'Map' ? mapOf('string', type) : type;
}

function targetAt(name: string, value: unknown, row: Row): Target | undefined {
  const { paths, virtuals, nested } = row.schema;
  if (nested[name] === true) return isPlainObject(value) ? nestedShape(name, value, row) : undefined;
  const path = paths[name];
  const isMap = path?.instance === 'Map' && (value instanceof Map || isPlainObject(value));
  const items = isMap ? (value instanceof Map ? [...value.values()] : Object.values(value)) : [value].flat();
  if (!items.some(isPlainObject)) return undefined;
  const references = [path, path?.caster, path?.$__schemaType, virtuals[name]] as (
    { options?: Reference } | undefined
  )[];
  const reference = references.find((one) => one?.options?.ref ?? one?.options?.refPath)?.options;
  return reference && modelNamed(reference, name, row);
}

function modelNamed({ ref, refPath }: Reference, name: string, { model, members }: Row): Class | undefined {
  const resolve = (given: unknown): unknown =>
    typeof given === 'function' && !isModel(given) ? given.call(members, members, name) : given;
  const at = (path: string): unknown =>
    path.split('.').reduce<unknown>((outer, step) => (isPlainObject(outer) ? outer[step] : undefined), members);
  // The path starts at the root document, of which a subdocument has only the last steps.
  const near = (path: string): unknown =>
    at(path) ?? (path.includes('.') ? near(path.replace(/^[^.]*\./, '')) : undefined);
  const named = refPath === undefined ? resolve(ref) : near(String(resolve(refPath)));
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
      const [path, target] = [schema.paths[`${name}.${key}`], found[at]];
      const caster = typeof path?.caster === 'function' && '$__schema' in path.caster.prototype && path.caster;
      const own = caster ? (path?.instance === 'Array' ? listOf(() => caster) : () => caster) : undefined;
      const type = target ? around(target, `${name}.${key}`, value[key], row) : own;
      return [key, { type, hide: path !== undefined && isDeselected(path) }] as const;
    });
    known.set(signature.join(), (shape = makeShape(name, { properties: Object.fromEntries(properties) })));
  }
  return shape;
}
