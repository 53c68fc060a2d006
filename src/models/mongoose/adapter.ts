import { isPlainObject, memberAt, type Members } from '../../data/members.js';
import type { Class } from '../../metadata/value-type.js';
import type { ModelAdapter } from '../model-adapter.js';
import { sameData } from '../same-data.js';
import { asItsModelShows, withDocuments } from './lean-populated.js';
import { subtypeOfRow, typeInRow } from './lean.js';
import { isDeselected, isWithheld, leavesOf, propertiesOf, schemaOf, type Schema } from './schema.js';

/** The parts of Mongoose's `Document` that are used here. */
interface Document {
  readonly _doc: Members;
  readonly $isNew: boolean;
  readonly $locals: Members;
  readonly $__: { readonly validationError?: { readonly errors: Members } };
  readonly $$populatedVirtuals?: Members;
  $get(path: string, type: null, options: { getters: boolean }): unknown;
  readonly $isSubdocument?: boolean;
  $markValid(path: string): void;
  $isDefault(path: string): boolean;
  $set(path: string, value: unknown): void;
  $toObject(options: Members, json: true): Members;
  toJSON(): unknown;
}

/** Documents and subdocuments of Mongoose 7 to 9. */
export const MONGOOSE: ModelAdapter = {
  recognises: ({ prototype }) => '$__schema' in prototype && '$toObject' in prototype,
  properties: propertiesOf,
  subtypeOfRow,
  typeInRow,
  get,
  set,
  isLoaded: (object, key) => [get(object, key)].flat().every((one) => one === null || isDocument(one)),
  keyOf: (object, key) => {
    const keyOf = (one: unknown): unknown => (isDocument(one) ? one._doc._id : one);
    const value = get(object, key);
    return Array.isArray(value) ? value.map(keyOf) : keyOf(value);
  },
  storeOf: (object) => (object as Document)._doc,
  extrasOf: (object) => {
    const { $locals, $$populatedVirtuals: virtuals = {} } = object as Document;
    return { $locals, ...Object.fromEntries(Object.keys(virtuals).map((key) => [key, get(object, key)])) };
  },
  stockJson: (object) => (object as Document).$toObject({ transform: false, flattenMaps: true }, true),
  json: (object, place) => {
    const json = place?.json ? asItsModelShows(object, place.json) : (object as Document).toJSON();
    return deselectedIn(schemaOf(object)).reduce(without, json);
  },
};

function isDocument(value: unknown): value is Document {
  return typeof value === 'object' && value !== null && '$__schema' in value && '_doc' in value;
}

/** A copy, so that a change to it can only reach the document through `set`. */
function get(object: object, key: string): unknown {
  const getters = schemaOf(object).options.toJSON?.getters === true;
  return copyOf(withDocuments(object, key, (object as Document).$get(key, null, { getters })));
}

function copyOf(value: unknown): unknown {
  if (Array.isArray(value)) return Array.from(value, copyOf);
  if (value instanceof Map) return new Map([...value].map(([key, item]) => [key, copyOf(item)]));
  return isPlainObject(value)
    ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copyOf(item)]))
    : value;
}

function set(object: object, key: string, value: unknown): void {
  const document = object as Document;
  const schema = schemaOf(object);
  if (schema.nested[key]) {
    // Path by path, since setting the whole would remove those that were not selected.
    for (const [name, path] of leavesOf(schema, `${key}.`)) {
      const steps = name.slice(key.length + 1).split('.');
      const inner = memberAt(value, steps);
      const isKept = inner === undefined ? isWithheld(object.constructor as Class, name, path) : isDeselected(path);
      if (!isKept && !sameData(inner, get(object, name))) set(object, name, inner);
    }
    return;
  }
  const old = isDocument(value) ? get(object, key) : undefined;
  if (isDocument(old) && isDocument(value) && wouldLoseHidden(old, value)) {
    for (const { key: name, hidden, readOnly } of propertiesOf(old.constructor as Class)) {
      if (!hidden && !readOnly && !sameData(get(value, name), get(old, name))) set(old, name, get(value, name));
    }
    return;
  }
  const isFixed = !document.$isNew && (schema.paths[key]?.options?.immutable === true || key === '_id');
  if (isFixed && !sameData(value, get(object, key))) throw new Error('It cannot be changed once it is stored');
  if ([value].flat().some(isUnstored)) throw new Error('It needs the id of a stored document');
  const before = { ...document.$__.validationError?.errors };
  document.$set(key, value);
  // Mongoose passes over a value that it cannot cast, and says so only when the document is saved.
  const failed = Object.entries(document.$__.validationError?.errors ?? {}).filter(
    ([path, error]) => error !== before[path],
  );
  for (const [path] of failed) document.$markValid(path);
  if (failed.length > 0) throw new Error('It has a value that is not of the type of its path');
}

/** A subdocument with no id is replaced when it changes, which would also remove the paths that were not selected. */
function wouldLoseHidden(old: Document, value: Document): boolean {
  const schema = schemaOf(old);
  const isTwin = old.$isSubdocument === true && old !== value && old.constructor === value.constructor;
  return isTwin && !schema.paths._id && leavesOf(schema).some(([, path]) => isDeselected(path));
}

/** Mongoose gives a new document an id of its own, and saving the one that refers to it would store only that id. */
function isUnstored(value: unknown): boolean {
  return isDocument(value) && !value.$isSubdocument && value.$isNew && value.$isDefault('_id');
}

const deselected = new WeakMap<Schema, string[][]>();

/** The paths within nested objects that have `select: false`. */
function deselectedIn(schema: Schema): string[][] {
  let paths = deselected.get(schema);
  if (!paths) {
    const hidden = leavesOf(schema).filter(([name, path]) => name.includes('.') && isDeselected(path));
    deselected.set(schema, (paths = hidden.map(([name]) => name.split('.'))));
  }
  return paths;
}

function without(json: unknown, [step, ...rest]: readonly string[]): unknown {
  if (step === undefined || !isPlainObject(json) || !(step in json)) return json;
  const { [step]: inner, ...others } = json;
  return rest.length === 0 ? others : { ...json, [step]: without(inner, rest) };
}
