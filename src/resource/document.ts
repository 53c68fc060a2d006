import type { Members } from './members.js';
import type { Resource } from './resource.js';

/** What a document's format leaves open, or gives a meaning to. */
export interface Traits {
  /** Every scalar is text, also a number or a boolean. */
  readonly textOnly: boolean;
  /** A list of one item looks like that item alone. */
  readonly loneItems: boolean;
  /** A key `@name` is an attribute, and `#text` is the text beside attributes. */
  readonly attributes: boolean;
}

/** Where a document came from. */
export type Origin = 'json' | 'xml' | 'built' | Traits;

/** The origin of a document whose keys and values mean just what they say, as in JSON and typed XML. */
export const LITERAL: Origin = 'json';
/** The origin of untyped XML. */
export const MARKUP: Origin = 'xml';
/** The origin of a document that the application has made. */
export const BUILT: Origin = 'built';

const TRAITS = {
  json: { textOnly: false, loneItems: false, attributes: false },
  xml: { textOnly: true, loneItems: true, attributes: true },
  built: { textOnly: false, loneItems: false, attributes: true },
};

export function traitsOf(origin: Origin): Traits {
  return typeof origin === 'string' ? TRAITS[origin] : origin;
}

/** A document in the shape of JSON, with any value at its root. */
export interface ReadDocument {
  body: unknown;
  origin: Origin;
  /** The namespace of its root, in a format that has namespaces. */
  namespace?: string | undefined;
}

/** A document in the shape of HAL JSON. What `_embedded` holds may be plain objects or Resources. */
export interface HalDocument {
  readonly body: Members | unknown[];
  readonly origin: Origin;
}

/** The method that gives a Resource's document. It is registered, so that two copies of the package agree. */
export const DOCUMENT: unique symbol = /* @__PURE__ */ Symbol.for('represent-hal.document');

export function isResource(value: unknown): value is Resource {
  return typeof value === 'object' && value !== null && DOCUMENT in value;
}

/** The document as it is now, edits included. It shares its parts with the Resource, so it is only for reading. */
export function documentOf(resource: Resource): HalDocument {
  return resource[DOCUMENT]();
}
