import type { FormatName, SerializeOptions } from '../../serializer/options.js';
import type { HalSerializer } from '../../serializer/hal-serializer.js';
import type { Problem } from '../problems/problem.js';
import { addHeaders, type HeaderValues, type Reply } from './reply.js';
import type { RequestView } from '../request/request-view.js';
import { isStreamed } from './streaming.js';

/** What a representation is asked to write. */
export interface RenderInput<Value = unknown> {
  serializer: HalSerializer;
  value: Value;
  /** The options of this request, with its base URL and the caller's selection. `format` is not set. */
  options: SerializeOptions;
  request: RequestView;
  status: number;
}

/** A response's content. `Content-Type` is the representation's media type unless `headers` has one. */
export interface Rendered {
  body: string | Uint8Array<ArrayBuffer> | ReadableStream<Uint8Array>;
  headers?: HeaderValues;
}

/** One more media type that a caller may ask for. */
export interface Representation {
  /** Without parameters, such as `text/html`. */
  readonly mediaType: string;
  /** What asks for it as an extension or in `?format=`. */
  readonly name?: string;
  render(input: RenderInput): Rendered | Promise<Rendered>;
  /** Without it, errors are written in the `errorFormat`. */
  renderProblem?(input: RenderInput<Problem>): Rendered | Promise<Rendered>;
}

/** A serializer of either kind, as far as writing a response goes. */
export type BodyWriter = Pick<HalSerializer, 'stream' | 'toBytesAsync'>;

/** Writes a value in one piece, or as a stream if it is an async iterable or a collection of one. */
export async function renderWith(writer: BodyWriter, value: unknown, options: SerializeOptions): Promise<Rendered> {
  if (isStreamed(value)) return { body: writer.stream(value, options) };
  return { body: await writer.toBytesAsync(value, options) };
}

/** JSON or XML from `writer`, or else from the serializer that responds. */
export function serialized(mediaType: string, format: FormatName, writer?: BodyWriter): Representation {
  return {
    mediaType,
    name: format,
    render: ({ serializer, value, options }) => renderWith(writer ?? serializer, value, { ...options, format }),
  };
}

const encoder = /* @__PURE__ */ new TextEncoder();

/** Puts content into a reply, with the headers that describe it. */
export function fill(reply: Reply, mediaType: string, { body, headers }: Rendered): void {
  reply.body = typeof body === 'string' ? encoder.encode(body) : body;
  reply.headers['content-type'] = mediaType;
  if (ArrayBuffer.isView(reply.body)) reply.headers['content-length'] = String(reply.body.length);
  addHeaders(reply.headers, headers);
}
