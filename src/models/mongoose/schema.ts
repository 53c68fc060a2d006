import { isPlainObject, type Members } from '../../data/members.js';
import { makeShape } from '../../metadata/shape.js';
import { enumOf, listOf, mapOf, type Class, type Target, type ValueType } from '../../metadata/value-type.js';
import { asBase64, BYTES, bytesOf } from '../../values/bytes.js';
import type { ModelProperty } from '../model-adapter.js';
import { removedPaths } from './removed.js';

/** How a path or a virtual names the model that populates it. */
export interface Reference {
  readonly ref?: unknown;
  readonly refPath?: unknown;
}

/** The parts of Mongoose's `SchemaType` that are read here. */
export interface Path {
  readonly instance: string;
  readonly selected?: boolean;
  readonly options?: Reference & { readonly immutable?: unknown; readonly of?: Reference };
  readonly enumValues?: readonly (string | null)[];
  /** Read these three through `casterOf`. */
  readonly caster?: Class | Path;
  readonly Constructor?: Class;
  readonly embeddedSchemaType?: Path;
  readonly $__schemaType?: Path;
  cast(value: unknown): object;
}

/** The parts of Mongoose's `Schema` that are read here. */
export interface Schema {
  readonly paths: Readonly<Record<string, Path>>;
  readonly nested: Readonly<Record<string, boolean>>;
  readonly virtuals: Readonly<Record<string, { readonly options?: Reference }>>;
  readonly discriminatorMapping?: { readonly key: string; readonly value: unknown; readonly isRoot: boolean };
  readonly aliases: Readonly<Record<string, string>>;
  readonly options: { readonly versionKey?: unknown; readonly toJSON?: { readonly getters?: boolean } };
  readonly $timestamps?: { readonly createdAt?: string; readonly updatedAt?: string };
}

type Models = Readonly<Record<string, Class | undefined>>;
type ModelClass = Class & { readonly db?: { readonly models: Models } };

/** The class of a subdocument does not know its connection, so it is told when its parent is read. */
const connections = new WeakMap<Class, Models>();

const SCALARS: Readonly<Record<string, ValueType>> = {
  String: 'string',
  UUID: 'string',
  Number: 'number',
  Double: 'number',
  Int32: 'integer',
  BigInt: 'bigint',
  Boolean: 'boolean',
  Date: 'datetime',
  Buffer: BYTES,
};

export function schemaOf(object: object): Schema {
  return (object as { $__schema: Schema }).$__schema;
}

/** The paths that hold a value, which are dotted within a nested object. */
export function leavesOf(schema: Schema, prefix: string = ''): [string, Path][] {
  return Object.entries(schema.paths).filter(([name]) => name.startsWith(prefix) && !name.includes('.$'));
}

/** The class of a subdocument, or the type of an array's items. Mongoose 9 has a name for each in place of `caster`. */
export function casterOf(path: Path | undefined): Class | Path | undefined {
  return path?.caster ?? path?.Constructor ?? path?.embeddedSchemaType;
}

export function isDeselected(path: Path): boolean {
  const caster = casterOf(path);
  return path.selected === false || (typeof caster === 'object' && isDeselected(caster));
}

/** Whether the model keeps a path out of its JSON, by `select: false` or, within a nested object, by its `toJSON`. */
export function isWithheld(model: Class, name: string, path: Path): boolean {
  const leaves = (): [string, string][] =>
    leavesOf(schemaOf(model.prototype as object)).flatMap(([one, { instance }]) =>
      one.includes('.') ? [[one, instance]] : [],
    );
  return isDeselected(path) || removedPaths(model, leaves).has(name);
}

export function modelsOf(model: ModelClass): Models {
  return model.db?.models ?? connections.get(model) ?? {};
}

export function propertiesOf(model: ModelClass): ModelProperty[] {
  const schema = schemaOf(model.prototype as object);
  const aliases = Object.entries(schema.aliases).map(([key, aliasOf]) => ({ key, aliasOf, hidden: true }));
  const id = '_id' in schema.paths && !('id' in schema.paths) ? [{ key: 'id', aliasOf: '_id', readOnly: true }] : [];
  const name = (model as { modelName?: string }).modelName ?? model.name;
  return [...below('', name, model), ...aliases, ...id];
}

function below(prefix: string, owner: string, model: ModelClass): ModelProperty[] {
  const schema = schemaOf(model.prototype as object);
  const keys = new Set(leavesOf(schema, prefix).map(([name]) => name.slice(prefix.length).split('.')[0] as string));
  const kept = [schema.options.versionKey, schema.$timestamps?.createdAt, schema.$timestamps?.updatedAt];
  return [...keys].map((key) => {
    const name = prefix + key;
    const path = schema.paths[name];
    if (!path) {
      const nested = owner + key.charAt(0).toUpperCase() + key.slice(1);
      return nestedObject(key, nested, below(`${name}.`, nested, model));
    }
    const { type, keyType } = typeOf(path, modelsOf(model));
    const [id, hidden, readOnly] = [name === '_id', isWithheld(model, name, path), kept.includes(name)];
    return { key, type, keyType, id, hidden, readOnly, conform: conformer(path) };
  });
}

/** A nested path has no class, so a shape describes it. */
function nestedObject(key: string, name: string, members: readonly ModelProperty[]): ModelProperty {
  const properties = members.map(({ key, type, keyType, hidden, readOnly }) => {
    return [key, { type: keyType ? undefined : type, hide: hidden, readOnly }] as const;
  });
  const shape = makeShape(name, { properties: Object.fromEntries(properties) });
  const conform = (value: unknown): unknown => {
    if (!isPlainObject(value)) return value;
    const present = members.filter((member) => member.conform && member.key in value);
    return { ...value, ...Object.fromEntries(present.map(({ key, conform }) => [key, conform?.(value[key])])) };
  };
  return { key, type: () => shape, conform };
}

function typeOf(path: Path, models: Models): Pick<ModelProperty, 'type' | 'keyType'> {
  const { instance, $__schemaType: entry } = path;
  const caster = casterOf(path);
  if (typeof caster === 'function') {
    if (!('$__schema' in caster.prototype)) return {};
    connections.set(caster, models);
    const target = familyOf(caster, models);
    return { type: instance === 'Array' ? listOf(() => target) : () => target };
  }
  const inner = caster ?? entry;
  if (inner) {
    const { type, keyType } = typeOf(inner, models);
    if (entry) return { type: type && !keyType ? mapOf('string', type) : () => Map };
    return { type: type ? listOf(type) : () => Array, keyType };
  }
  const type = scalarOf(path);
  const ref = path.options?.ref;
  const related = typeof ref === 'string' ? models[ref] : isModel(ref) ? ref : undefined;
  return related ? { type: () => related, keyType: type ?? 'string' } : { type };
}

/** A subdocument's class, or a shape that leads to each of its discriminators, so that their paths are read too. */
function familyOf(base: Class, models: Models): Target {
  const subclasses = Object.values((base as { discriminators?: Record<string, Class> }).discriminators ?? {});
  const field = schemaOf(base.prototype as object).discriminatorMapping?.key;
  if (subclasses.length === 0 || field === undefined) return base;
  const entries = subclasses.map((one) => {
    connections.set(one, models);
    return [String(schemaOf(one.prototype as object).discriminatorMapping?.value), () => one];
  });
  return makeShape(base.name, { discriminator: { field, map: Object.fromEntries(entries), fallback: () => base } });
}

export function isModel(ref: unknown): ref is Class {
  return typeof ref === 'function' && 'modelName' in ref;
}

function scalarOf(path: Path): ValueType | undefined {
  const { instance } = path;
  if (/^(?:ObjectId|Decimal128)$/i.test(instance)) {
    const type = path.cast('0'.repeat(24)).constructor as Class;
    return () => type;
  }
  const values = path.enumValues?.filter((value) => value !== null) ?? [];
  return values.length > 0 ? enumOf(values) : SCALARS[instance];
}

function conformer(path: Path): ModelProperty['conform'] {
  const { instance, $__schemaType: entry } = path;
  const caster = casterOf(path);
  if (instance === 'Buffer') return asBase64;
  if (instance === 'Decimal128') return (value) => (value instanceof Object ? String(value) : value);
  if (instance === 'UUID') return (value) => (isPlainObject(value) && value.type === 'Buffer' ? uuidOf(value) : value);
  const inner = typeof caster === 'object' ? caster : entry;
  const each = inner && conformer(inner);
  if (!each) return undefined;
  return (value) => {
    if (Array.isArray(value)) return value.map(each);
    return isPlainObject(value)
      ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, each(item)]))
      : value;
  };
}

function uuidOf(buffer: Members): string {
  const digits = Array.from(bytesOf(buffer), (byte) => byte.toString(16).padStart(2, '0')).join('');
  return digits.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}
