import { parse } from 'content-type';
import { LimitError, ParseError, ValidationError } from '../../errors/errors.js';
import type { MediaType } from '../../formats/media-types/media-type.js';
import type { ListTarget } from '../../hydrator/options.js';
import type { Target } from '../../metadata/value-type.js';
import type { FormatName } from '../../serializer/options.js';
import type { HalSerializer } from '../../serializer/hal-serializer.js';
import type { DeserializeOptions } from '../../serializer/serializer.js';
import { bodyTypesOf, mediaTypesOf, readerOf } from './body-types.js';
import { contentOf, textOfParsed } from './body-content.js';
import { HttpError } from '../problems/http-error.js';
import type { NegotiationOptions } from '../options.js';
import { unprocessable } from '../problems/problem.js';
import { viewOf, type RequestView } from '../request/request-view.js';

/** Options of `readBody`. Those of `deserialize` pass through. */
export interface ReadBodyOptions<T = unknown>
  extends Omit<DeserializeOptions<T>, 'format' | 'charset'>, Pick<NegotiationOptions, 'formats' | 'generic'> {
  /** Default: the serializer's `limits.bodyBytes`. */
  bodyBytes?: number;
}

/** A class or shape that a body is read as, or a list of one. */
export type BodyTarget = Target | ListTarget;

/** A request's content and what `Content-Type` says of it. */
export interface Body {
  /** Bytes, text or a parsed JSON value. */
  input: unknown;
  mediaType: string;
  format: FormatName;
  charset: string | undefined;
  /** Whether the content type names only a syntax, as `application/json` does, and so promises no links. */
  plain: boolean;
}

/**
 * Reads a request's body as an instance, by its `Content-Type`.
 * @throws HttpError 415 for an unknown type, 413 past the limit, 400 for malformed text, 422 for wrong values.
 * @example const order = await readBody(serializer, request, Order);
 */
export function readBody<T>(
  serializer: HalSerializer,
  request: Request | RequestView,
  target: Target<T>,
  options?: ReadBodyOptions<NoInfer<T>>,
): Promise<T>;
export function readBody<T>(
  serializer: HalSerializer,
  request: Request | RequestView,
  target: ListTarget<T>,
  options?: ReadBodyOptions<never>,
): Promise<T[]>;
export async function readBody(
  serializer: HalSerializer,
  request: Request | RequestView,
  target: BodyTarget,
  options: ReadBodyOptions = {},
): Promise<unknown> {
  const { input, format, charset, plain } = await receiveBody(serializer, request, options);
  const reader = options.generic && plain ? options.generic : serializer;
  try {
    return reader.deserialize(target as Target, input, { ...options, format, charset });
  } catch (error) {
    throw asBodyError(error);
  }
}

/** The first half of `readBody`: it checks type and size, and does not parse. */
export async function receiveBody(
  serializer: HalSerializer,
  source: Request | RequestView,
  { formats, bodyBytes = serializer.limits.bodyBytes }: Pick<ReadBodyOptions, 'formats' | 'bodyBytes'>,
): Promise<Body> {
  const request = viewOf(source);
  const { type: mediaType, parameters } = parse(request.header('content-type') ?? '');
  const types = mediaTypesOf(serializer.mediaTypes, formats);
  const reader = readerOf(mediaType, types);
  if (reader === undefined) throw unsupportedType(request, mediaType, types);
  const charset = parameters.charset || undefined;
  if (charset !== undefined) checkCharset(charset);
  const input = await contentOf(request, bodyBytes);
  if (input === undefined || input === '' || (ArrayBuffer.isView(input) && input.byteLength === 0)) {
    throw new HttpError(400, 'The request has no body.', { code: 'empty_body' });
  }
  const plain = !reader.contentTypes.includes(mediaType) && !mediaType.includes('hal');
  const body = { input, mediaType, format: reader.name, charset, plain };
  if (reader.syntax !== undefined || ArrayBuffer.isView(input)) return body;
  // A reader of the application's takes bytes, and a parsed value would pass for HAL.
  return { ...body, input: new TextEncoder().encode(textOfParsed(input, mediaType)), charset: undefined };
}

/** Blames the caller for an error that came of reading the body. Any other is returned as it is. */
export function asBodyError(error: unknown): unknown {
  if (error instanceof ValidationError) return unprocessable(error);
  if (error instanceof LimitError) return new HttpError(413, error.message, { code: error.code, cause: error });
  if (!(error instanceof ParseError)) return error;
  const { code, message, line, column } = error;
  return new HttpError(400, message, { code, cause: error, extensions: { line, column } });
}

export function unsupportedType(request: RequestView, mediaType: string, types: readonly MediaType[]): HttpError {
  const known = bodyTypesOf(types).join(', ');
  const found = mediaType === '' ? 'The request has no Content-Type' : `A body of type '${mediaType}' cannot be read`;
  const headers = { [request.method === 'PATCH' ? 'accept-patch' : 'accept']: known };
  return new HttpError(415, `${found}. Known types: ${known}.`, { headers });
}

function checkCharset(charset: string): void {
  try {
    new TextDecoder(charset);
  } catch (cause) {
    throw new HttpError(415, `The charset '${charset}' is not known. Use UTF-8.`, { code: 'unknown_charset', cause });
  }
}
