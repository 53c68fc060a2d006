import { DefinitionError, ParseError } from '../errors/errors.js';
import { resolveLimits, type Limits } from '../errors/limits.js';
import { documentOf, isResource, type Origin } from '../resource/document.js';
import { copyValue } from './copy-value.js';
import { decode } from './decode.js';
import type { OnDuplicate } from './json/exact-parser.js';
import { readJson } from './json/json-reader.js';
import { positionOf } from './position.js';
import { checkSize, withinStack } from './read-limits.js';
import { readXml } from './xml/xml-reader.js';

/** How text or bytes are read. */
export interface ReadOptions {
  /** Default: detected from the first character. */
  format?: 'json' | 'xml' | undefined;
  /** The encoding of bytes that have no byte order mark, such as the `charset` of a Content-Type. */
  charset?: string | undefined;
  limits?: Partial<Limits> | undefined;
}

interface InternalOptions extends ReadOptions {
  /** In XML, `link`, `resource` and `href` mean nothing special. */
  generic?: boolean | undefined;
  onDuplicate?: OnDuplicate | undefined;
}

/** A document in the shape of JSON, with any value at its root. */
export interface ReadDocument {
  body: unknown;
  origin: Origin;
  /** The namespace of the root element of XML. */
  namespace?: string | undefined;
}

const HTML = /^(?:<\?xml[^>]*>\s*)?(?:<!--[^>]*>\s*)*<(?:!doctype\s+html|html|h1|br)[\s/>]/i;

/** Reads text, bytes, a parsed value or a Resource. The body shares no plain object or list with the input. */
export function readDocument(input: unknown, options: InternalOptions = {}): ReadDocument {
  const { format } = options;
  if (format !== undefined && format !== 'json' && format !== 'xml') {
    throw new DefinitionError(`There is no format '${String(format)}'. Known formats: json, xml.`);
  }
  const limits = resolveLimits(options.limits);
  const source = typeof input === 'string' ? input : bytesOf(input);
  if (source === undefined) {
    if (input === undefined) throw new ParseError('empty_document', 'There is no document: the input is undefined.');
    const { body, origin } = isResource(input) ? documentOf(input) : { body: input, origin: 'json' as const };
    return { body: withinStack(() => copyValue(body, limits.depth)), origin };
  }
  checkSize(source, limits);
  const text = typeof source === 'string' ? source : decode(source, options.charset);
  return withinStack(() => readText(text.charCodeAt(0) === 0xfeff ? text.slice(1) : text, options, limits));
}

function bytesOf(input: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  // Not instanceof, which fails for a buffer from another realm, as under Jest.
  const isBuffer = Object.prototype.toString.call(input) === '[object ArrayBuffer]';
  return isBuffer ? new Uint8Array(input as ArrayBuffer) : undefined;
}

function readText(text: string, { format, generic, onDuplicate }: InternalOptions, limits: Limits): ReadDocument {
  const start = text.search(/\S/);
  if (start < 0) throw new ParseError('empty_document', 'The document is empty', { line: 1, column: 1 });
  const refusal = (code: string, message: string): ParseError => new ParseError(code, message, positionOf(text, start));
  const isMarkup = text[start] === '<';
  if (isMarkup && HTML.test(text.slice(start, start + 1024))) {
    throw refusal('html_document', 'The document is an HTML page, perhaps an error or login page, and not JSON or XML');
  }
  if (format === 'json' && isMarkup) throw refusal('wrong_format', 'The document should be JSON but looks like XML');
  if (format === 'xml' && /[{[]/.test(text.charAt(start))) {
    throw refusal('wrong_format', 'The document should be XML but looks like JSON');
  }
  if (isMarkup || format === 'xml') return readXml(text, { limits, generic: generic ?? false });
  return { body: readJson(text, limits.depth, onDuplicate), origin: 'json' };
}
