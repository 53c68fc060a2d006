import { isPlainObject, type Members } from '../../data/members.js';
import type { Class } from '../../metadata/value-type.js';
import { classAt, subtypeOfRow } from './lean.js';
import { noteHolder } from './ref-path.js';
import { isModel, schemaOf } from './schema.js';

// `populate()` with the option `lean` puts plain rows inside a document. They have no class to bring their rules, so a
// document that keeps its values in the row stands for each.

interface Holder {
  readonly constructor: Class;
  readonly _doc: Members;
  readonly $isSubdocument?: boolean;
  readonly $__: { readonly populated?: Record<string, { readonly options?: { readonly model?: unknown } }> };
}

const documents = new WeakMap<object, object>();

/** A value of a document, with a document in place of each plain row that is of a model. */
export function withDocuments(document: object, name: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const { paths, nested } = schemaOf(document);
  const each = (one: object, change: (held: unknown, key: string) => unknown): Members =>
    Object.fromEntries(Object.entries(one).map(([key, held]) => [key, change(held, key)]));
  if (nested[name])
    return isPlainObject(value) ? each(value, (held, key) => withDocuments(document, `${name}.${key}`, held)) : value;
  const { constructor, _doc: members, $__: state } = document as Holder;
  const items = [value instanceof Map ? [...value.values()] : value].flat(2) as (Holder | null | undefined)[];
  noteHolder(
    members,
    name,
    items.flatMap((one) => (one?.$isSubdocument ? [one._doc] : [])),
  );
  if (![value].flat(2).some(isPlainObject)) return value;
  const asked = state.populated?.[name]?.options?.model;
  const type = isModel(asked) ? asked : classAt(constructor, name, value, members);
  if (!type) return value;
  const replace = (held: unknown): unknown =>
    Array.isArray(held) ? Array.from(held, replace) : isPlainObject(held) ? documentFor(type, held) : held;
  return paths[name]?.instance === 'Map' ? each(value, replace) : replace(value);
}

function documentFor(type: Class, row: Members): object {
  let document = documents.get(row);
  if (!document) {
    const Own = (subtypeOfRow(type, row) ?? type) as unknown as new () => object;
    documents.set(row, (document = Object.assign(new Own(), { _doc: row, $isNew: false })));
  }
  return document;
}

/** Mongoose does not ask the `toJSON` of a row's model, which may be what removes a password. */
export function asItsModelShows(document: object, json: unknown): unknown {
  if (documents.get((document as Holder)._doc) !== document || !isPlainObject(json)) return json;
  const own = (document as { toJSON(): unknown }).toJSON();
  return Object.fromEntries(Object.entries(json).filter(([key]) => key === '_id' || key in Object(own)));
}
