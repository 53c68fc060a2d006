import { isPlainObject, type Members } from '../../data/members.js';
import { listOf, type Class } from '../../metadata/value-type.js';
import { BYTES, bytesOf } from '../../values/bytes.js';
import type { ModelAdapter, Nesting } from '../model-adapter.js';
import { sameData } from '../same-data.js';
import { isRelation, metaOf, propertiesOf, type Prop } from './metadata.js';

/** The parts of MikroORM's `WrappedEntity` that are used here. */
interface Helper {
  readonly __initialized: boolean;
  readonly __data: Members;
  readonly __em?: { getReference(type: Class, key: unknown): object };
  getPrimaryKey(): unknown;
  toReference(): { readonly constructor: { createNakedFromPK(type: Class, key: unknown): object } };
  toObject(): Members;
  assign(values: Members): void;
}

/** A `Ref`, to an entity or to a lazy column. */
interface Ref {
  unwrap(): unknown;
  set(value: unknown): void;
}

interface Collection {
  isInitialized(): boolean;
  getItems(): object[];
  set(items: unknown[]): void;
}

/** Entities and embeddables of MikroORM 6. */
export const MIKRO_ORM: ModelAdapter = {
  recognises: ({ prototype }) => '__meta' in prototype && '__factory' in prototype,
  properties: propertiesOf,
  // A relation with a serializer has no type, but `toPOJO()` leaves the related rows in it.
  typeInRow: (model, key, row) => {
    const { serializer, targetMeta: other } = metaOf(model.prototype as object).properties[key] ?? {};
    const isRow = (one: unknown): boolean =>
      isPlainObject(one) && other?.props.every(({ primary, name }) => !primary || name in one) === true;
    if (!serializer || typeof other?.class !== 'function' || ![row[key]].flat().every(isRow)) return undefined;
    return Array.isArray(row[key]) ? listOf(() => other.class) : () => other.class;
  },
  get,
  set,
  isLoaded,
  keyOf,
  storeOf: (object, key) => (key in helperOf(object).__data ? helperOf(object).__data : (object as Members)),
  stockJson: (object) => helperOf(object).toObject(),
  json,
};

/** What a `Ref` or a `Collection` stands for. Undefined for any other object. */
export function unwrapped(value: object): unknown {
  return isRef(value) || isCollection(value) ? (contentOf(value) ?? null) : undefined;
}

function helperOf(entity: object): Helper {
  return (entity as { __helper: Helper }).__helper;
}

function isEntity(value: unknown): value is object {
  return typeof value === 'object' && value !== null && '__factory' in value;
}

function isRef(value: unknown): value is Ref {
  return typeof value === 'object' && value !== null && 'unwrap' in value && 'loadOrFail' in value;
}

function isCollection(value: unknown): value is Collection {
  return typeof value === 'object' && value !== null && 'getItems' in value && 'getIdentifiers' in value;
}

function contentOf(value: unknown): unknown {
  if (isCollection(value)) return value.isInitialized() ? value.getItems() : undefined;
  return isRef(value) ? value.unwrap() : value;
}

function get(object: object, key: string): unknown {
  const method = metaOf(object).properties[key]?.getterName;
  return contentOf(method ? (object as Record<string, () => unknown>)[method]?.() : (object as Members)[key]);
}

function isLoaded(object: object, key: string): boolean {
  return [get(object, key)].flat().every((one) => one === null || (isEntity(one) && helperOf(one).__initialized));
}

function keyOf(object: object, key: string): unknown {
  const keyOf = (one: unknown): unknown => (isEntity(one) ? helperOf(one).getPrimaryKey() : one);
  const value = get(object, key);
  return Array.isArray(value) ? value.map(keyOf) : keyOf(value);
}

function set(object: object, key: string, value: unknown): void {
  const prop = metaOf(object).properties[key];
  const present = (object as Members)[key];
  if (prop && isRelation(prop)) return relate(object, prop, present, value);
  const isBytes = prop?.runtimeType === 'Buffer' && value !== null && value !== undefined;
  const stored = isBytes ? BYTES().from(bytesOf(value)) : value;
  if (isRef(present)) present.set(stored);
  else (object as Members)[key] = stored;
}

function relate(object: object, prop: Prop, present: unknown, value: unknown): void {
  const type = prop.targetMeta?.class as Class;
  const helper = helperOf(object);
  const entityOf = (one: unknown): object => {
    if (isEntity(one)) return one;
    return helper.__em?.getReference(type, one) ?? helper.toReference().constructor.createNakedFromPK(type, one);
  };
  if (prop.kind === '1:m' || prop.kind === 'm:n') {
    if (value === undefined) return;
    const items = ((value ?? []) as unknown[]).map(entityOf);
    return isCollection(present) ? present.set(items) : helper.assign({ [prop.name]: items });
  }
  const entity = value === null || value === undefined ? undefined : entityOf(value);
  (object as Members)[prop.name] = entity && prop.ref ? helperOf(entity).toReference() : (entity ?? value);
}

function json(object: object, place: Nesting | undefined): unknown {
  const own = place?.json ?? (object as { toJSON(): unknown }).toJSON();
  if (!isPlainObject(own)) return own;
  const row = { ...own };
  const meta = metaOf(object);
  for (const prop of meta.props) {
    const { name, serializedName = name, kind, serializer } = prop;
    // MikroORM nests only what the query asked for. A list deeper down stays so, or it would lead through every row.
    const opens = isRelation(prop) && !serializer && (!place || kind === 'm:1' || kind === '1:1');
    if (
      opens &&
      serializedName in row &&
      isLoaded(object, name) &&
      sameData(row[serializedName], keyOf(object, name))
    ) {
      row[serializedName] = get(object, name);
    }
  }
  const unmapped = Object.keys(object).filter((key) => !meta.properties[key] && !key.startsWith('_'));
  // A `toJSON` of the entity's own may have left them out on purpose.
  if (unmapped.length > 0 && !place?.json && hasStockJson(object)) {
    for (const key of unmapped) row[key] = (object as Members)[key];
  }
  return row;
}

/** MikroORM adds its `toJSON` after `__helper`, and only to a class that has none. */
function hasStockJson(object: object): boolean {
  let prototype = object as object | null;
  while (prototype && !Object.hasOwn(prototype, 'toJSON'))
    prototype = Object.getPrototypeOf(prototype) as object | null;
  const names = prototype ? Object.getOwnPropertyNames(prototype) : [];
  return names.includes('__helper') && names.indexOf('__helper') < names.indexOf('toJSON');
}
