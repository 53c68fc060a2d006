import type { Limits } from '../../errors/limits.js';
import type { ReadDocument } from '../../resource/document.js';
import type { Resource } from '../../resource/resource.js';
import type { OnDuplicate } from '../json/exact-parser.js';
import type { Writer } from '../writer.js';

/** Where a writer puts a document. What it has put there may be sent at any time. */
export interface Output {
  /** Appends text, as UTF-8. */
  text(text: string): void;
  /** Appends bytes. */
  append(bytes: Uint8Array): void;
}

/** The options of one call that bear on how a document looks. */
export interface WritingOptions {
  readonly pretty: boolean;
  /** Asks for markers that say which text is a number, a boolean or a list, where the format has such. */
  readonly typed: boolean;
  readonly cdata: boolean;
  /** The serializer is a `GenericSerializer`, so there are no links or embeds. */
  readonly generic: boolean;
}

/** What a reader is told beside the bytes. */
export interface ReadingOptions {
  /** The encoding that a `Content-Type` names. */
  readonly charset?: string | undefined;
  /** The size is checked before `read` and the depth after it. */
  readonly limits: Readonly<Limits>;
}

/**
 * One format. Once it is among a serializer's `mediaTypes`, it serves `format`, negotiation, `readBody`, `createApi`,
 * OpenAPI and the client.
 */
export interface MediaType {
  /** What asks for it in `format`, as an extension or in `?format=`. */
  readonly name: string;
  /** In lower case and without parameters. The first is the one that is offered; the others are accepted for it. */
  readonly contentTypes: readonly string[];
  /** Makes the writer for one document. */
  writer(output: Output, options: WritingOptions): Writer;
  /** Reads a document. What it throws is reported as a `ParseError`. Without it, the format is only written. */
  read?(bytes: Uint8Array, options: ReadingOptions): Resource;
  /** Every value that it reads is text, also a number or a boolean. */
  readonly textOnly?: boolean;
  /** A list of one item is read as that item alone. */
  readonly loneItems?: boolean;
  /** @internal The suffix of the content types that have its syntax, such as `json`, which it reads too. */
  readonly syntax?: string;
  /** @internal Whether text that starts with this character is taken to be of this type when no format is given. */
  detects?(first: string): boolean;
  /** @internal Reads decoded text to any value, where `read` can only give a resource. */
  readText?(text: string, options: TextOptions): ReadDocument;
}

/** @internal */
export interface TextOptions {
  readonly limits: Limits;
  /** In XML, `link`, `resource` and `href` mean nothing special. */
  readonly generic: boolean;
  readonly onDuplicate?: OnDuplicate | undefined;
}
