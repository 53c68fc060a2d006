import { isPlainObject } from '../data/members.js';
import { DefinitionError, LimitError, ParseError, RepresentError } from '../errors/errors.js';
import { resolveLimits, type Limits } from '../errors/limits.js';
import { documentOf, LITERAL, type ReadDocument } from '../resource/document.js';
import { isResource } from '../resource/resource.js';
import { copyValue } from './copy-value.js';
import { decode } from './decode.js';
import type { OnDuplicate } from './json/exact-parser.js';
import type { MediaType } from './media-types/media-type.js';
import { mediaTypeNamed, mediaTypesWith } from './media-types/media-types.js';
import { positionOf } from './position.js';
import { checkSize, withinStack } from './read-limits.js';

export type { ReadDocument };

/** How text or bytes are read. */
export interface ReadOptions {
  /** `json`, `xml` or the name of one of `mediaTypes`. Default: JSON or XML, detected from the first character. */
  format?: 'json' | 'xml' | (string & {}) | undefined;
  /** More formats that `format` may name. */
  mediaTypes?: readonly MediaType[] | undefined;
  /** The encoding of bytes that have no byte order mark, such as the `charset` of a Content-Type. */
  charset?: string | undefined;
  limits?: Partial<Limits> | undefined;
}

interface InternalOptions extends ReadOptions {
  /** In XML, `link`, `resource` and `href` mean nothing special. */
  generic?: boolean | undefined;
  onDuplicate?: OnDuplicate | undefined;
}

const HTML = /^(?:<\?xml[^>]*>\s*)?(?:<!--[^>]*>\s*)*<(?:!doctype\s+html|html|h1|br)[\s/>]/i;

/** Reads text, bytes, a parsed value or a Resource. The body shares no plain object or list with the input. */
export function readDocument(input: unknown, options: InternalOptions = {}): ReadDocument {
  const { format, charset, generic = false, onDuplicate } = options;
  const types = mediaTypesWith(options.mediaTypes);
  const named = format === undefined ? undefined : mediaTypeNamed(format, types);
  const limits = resolveLimits(options.limits);
  if (input === undefined) throw new ParseError('empty_document', 'There is no document: the input is undefined.');
  const source = typeof input === 'string' ? input : bytesOf(input);
  if (source !== undefined) checkSize(source, limits);
  // A framework may have parsed the body of another format as the JSON that it is.
  if (named && !named.readText && !isResource(input)) {
    return readForeign(named, source ?? JSON.stringify(copyOf(input, limits)), charset, limits);
  }
  if (source === undefined) {
    const { body, traits } = isResource(input) ? documentOf(input) : { body: input, traits: LITERAL };
    return { body: copyOf(body, limits), traits };
  }
  const decoded = typeof source === 'string' ? source : decode(source, charset);
  const text = decoded.charCodeAt(0) === 0xfeff ? decoded.slice(1) : decoded;
  const first = firstCharacterOf(text);
  const type = named ?? types.find((one) => one.detects?.(first)) ?? mediaTypeNamed('json', types);
  const { readText } = type;
  if (!readText) return readForeign(type, source, charset, limits);
  return withinStack(() => readText(text, { limits, generic, onDuplicate }));
}

function copyOf(value: unknown, { depth }: Limits): unknown {
  return withinStack(() => copyValue(value, depth));
}

function bytesOf(input: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  // Not instanceof, which fails for a buffer from another realm, as under Jest.
  const isBuffer = Object.prototype.toString.call(input) === '[object ArrayBuffer]';
  return isBuffer ? new Uint8Array(input as ArrayBuffer) : undefined;
}

/** Refuses text that is no document in any format. */
function firstCharacterOf(text: string): string {
  const start = text.search(/\S/);
  if (start < 0) throw new ParseError('empty_document', 'The document is empty', { line: 1, column: 1 });
  if (text[start] === '<' && HTML.test(text.slice(start, start + 1024))) {
    const message = 'The document is an HTML page, perhaps an error or login page, and not JSON or XML';
    throw new ParseError('html_document', message, positionOf(text, start));
  }
  return text.charAt(start);
}

function readForeign(
  type: MediaType,
  source: string | Uint8Array,
  charset: string | undefined,
  limits: Limits,
): ReadDocument {
  const { name, textOnly = false, loneItems = false } = type;
  if (!type.read) throw new DefinitionError(`The format '${name}' has no 'read', so it can only be written.`);
  const isText = typeof source === 'string';
  const bytes = isText ? new TextEncoder().encode(source) : source;
  let resource: unknown;
  try {
    resource = withinStack(() => type.read?.(bytes, { charset: isText ? 'utf-8' : charset, limits }));
  } catch (cause) {
    if (cause instanceof RepresentError && !(cause instanceof DefinitionError)) throw cause;
    const reason = cause instanceof Error ? `: ${cause.message.slice(0, 200).replace(/\.$/, '')}` : '';
    throw new ParseError('invalid_document', `The document cannot be read as ${name}${reason}.`, { cause });
  }
  if (!isResource(resource)) throw new DefinitionError(`'read' of the format '${name}' must give a Resource.`);
  const traits = textOnly || loneItems ? { textOnly, loneItems, attributes: false } : LITERAL;
  return { body: withinStack(() => flatten(resource, limits.depth)), traits };
}

/** The Resources inside were made by hand too, and would otherwise keep the traits of one that is. */
function flatten(value: unknown, levels: number): unknown {
  const body = isResource(value) ? documentOf(value).body : value;
  if (!Array.isArray(body) && !isPlainObject(body)) return body;
  if (levels === 0) throw new LimitError('too_deep', 'The document is nested more deeply than the limit allows.');
  if (Array.isArray(body)) return body.map((item) => flatten(item, levels - 1));
  return Object.fromEntries(Object.entries(body).map(([key, member]) => [key, flatten(member, levels - 1)]));
}
