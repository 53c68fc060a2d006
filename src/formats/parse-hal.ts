import { isPlainObject, isRecord } from '../data/members.js';
import { DefinitionError, ParseError } from '../errors/errors.js';
import { jsonKindOf } from '../resource/findings.js';
import { isResource, wrapDocument, type Resource } from '../resource/resource.js';
import { trimEmbeds } from '../resource/trim-embeds.js';
import { readDocument, type ReadOptions } from './read-document.js';
import { readStrictly } from './validate-hal.js';

/** Options of `parseHal`. */
export interface ParseOptions extends ReadOptions {
  /** How many levels of embeds are kept. With 0 there are none. Default: all. */
  depth?: number | undefined;
  /** Refuses a document that breaks a MUST of the HAL draft or repeats a key. The error has the findings. */
  strict?: boolean | undefined;
  /** Where the document came from. A link's `expand` resolves relative hrefs against it. */
  baseUrl?: string | URL | undefined;
}

/**
 * Reads HAL JSON or HAL XML from a string, bytes or a parsed JSON value.
 *
 * @example parseHal('{"_links":{"next":{"href":"/orders?page=2"}}}').link('next')?.href
 */
export function parseHal(input: unknown, options: ParseOptions = {}): Resource {
  const { depth = Infinity } = options;
  if (depth !== Infinity && !(Number.isInteger(depth) && depth >= 0)) {
    throw new DefinitionError(`Option 'depth' must be a whole number, 0 or more.`);
  }
  const { body, traits } = options.strict ? readStrictly(input, options) : readDocument(input, options);
  if (!Array.isArray(body) && !isPlainObject(body)) throw notHal(body);
  if (depth !== Infinity) trimEmbeds(body, depth);
  const resource = wrapDocument(body, traits);
  resource.baseUrl = options.baseUrl ?? (isResource(input) ? input.baseUrl : undefined);
  return resource;
}

function notHal(body: unknown): ParseError {
  const kind = isRecord(body) ? 'an instance of a class' : jsonKindOf(body);
  const message = `The root of a HAL document must be an object or an array, but it is ${kind}`;
  return new ParseError('not_hal', message, { line: 1, column: 1 });
}
