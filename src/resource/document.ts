import type { Members } from '../data/members.js';

/** What a document's format leaves open, or gives a meaning to. */
export interface Traits {
  /** Every scalar is text, also a number or a boolean. */
  readonly textOnly: boolean;
  /** A list of one item looks like that item alone. */
  readonly loneItems: boolean;
  /** A key `@name` is an attribute, and `#text` is the text beside attributes. */
  readonly attributes: boolean;
}

/** A document whose keys and values mean just what they say, as in JSON and typed XML. */
export const LITERAL: Traits = { textOnly: false, loneItems: false, attributes: false };
/** Untyped XML. */
export const MARKUP: Traits = { textOnly: true, loneItems: true, attributes: true };
/** A document that the application has made. */
export const BUILT: Traits = { textOnly: false, loneItems: false, attributes: true };

/** A document in the shape of JSON, with any value at its root. */
export interface ReadDocument {
  body: unknown;
  traits: Traits;
  /** The namespace of its root, in a format that has namespaces. */
  namespace?: string | undefined;
}

/** A document in the shape of HAL JSON. What `_embedded` holds may be plain objects or Resources. */
export interface HalDocument {
  readonly body: Members | unknown[];
  readonly traits: Traits;
}

/** The method that gives a Resource's document. It is registered, so that two copies of the package agree. */
export const DOCUMENT: unique symbol = /* @__PURE__ */ Symbol.for('represent-hal.document');

/** A Resource, as the files that it is built from know it. */
export interface DocumentHolder {
  readonly href: string | undefined;
  [DOCUMENT](): HalDocument;
}

export function holdsDocument(value: unknown): value is DocumentHolder {
  return typeof value === 'object' && value !== null && DOCUMENT in value;
}

/** The document as it is now, edits included. It shares its parts with the Resource, so it is only for reading. */
export function documentOf(resource: DocumentHolder): HalDocument {
  return resource[DOCUMENT]();
}
