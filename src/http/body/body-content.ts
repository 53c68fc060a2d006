import { isAsyncIterable } from '../../builder/kinds.js';
import { LimitError } from '../../errors/errors.js';
import { HttpError } from '../problems/http-error.js';
import type { RequestView } from '../request/request-view.js';

/** A request's content, within the limit: bytes, or the text or JSON value that a framework made of them. */
export async function contentOf(request: RequestView, limit: number): Promise<unknown> {
  if (Number(request.header('content-length')) > limit) throw tooLarge(limit);
  const body = await request.body();
  if (body instanceof ReadableStream || isUnread(body)) {
    refuseEncoding(request);
    return gather(body instanceof ReadableStream ? chunksOf(body) : body, limit);
  }
  // A chunked or compressed body that a framework has read did not declare its size.
  const declared = request.header('content-length') !== undefined && request.header('content-encoding') === undefined;
  if (!declared && body !== undefined && sizeOf(body) > limit) throw tooLarge(limit);
  return body;
}

/** Whether what a request's `body()` gave is still its chunks. */
export function isUnread(body: unknown): body is AsyncIterable<Uint8Array> {
  return typeof body === 'object' && body !== null && isAsyncIterable(body);
}

/** The text again of a body that a framework has decoded or parsed. */
export function textOfParsed(content: unknown, contentType: string): string {
  if (typeof content === 'string') return content;
  const isForm = /x-www-form-urlencoded/i.test(contentType);
  return isForm ? new URLSearchParams(pairsOf(content, '')).toString() : JSON.stringify(content);
}

function pairsOf(value: unknown, name: string): string[][] {
  if (typeof value !== 'object' || value === null) return [[name, String(value)]];
  return Object.entries(value).flatMap(([key, inner]) => {
    const repeated = Array.isArray(value) && typeof inner !== 'object';
    return pairsOf(inner, repeated ? name : name === '' ? key : `${name}[${key}]`);
  });
}

function sizeOf(body: unknown): number {
  if (ArrayBuffer.isView(body)) return body.byteLength;
  try {
    return new TextEncoder().encode(typeof body === 'string' ? body : JSON.stringify(body)).length;
  } catch {
    // It holds a bigint, or is nested too deeply, which the reader reports.
    return 0;
  }
}

function refuseEncoding(request: RequestView): void {
  const encoding = request.header('content-encoding')?.trim().toLowerCase();
  if (!encoding || encoding === 'identity') return;
  throw new HttpError(415, `The body has the content encoding '${encoding}'. Send it uncompressed.`, {
    code: 'unsupported_encoding',
    headers: { 'accept-encoding': 'identity' },
  });
}

// The stream is released and not cancelled: some servers close the connection on a cancel, and the 413 with it.
async function* chunksOf(stream: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    reader.releaseLock();
  }
}

async function gather(source: AsyncIterable<Uint8Array>, limit: number): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    for await (const chunk of source) {
      size += chunk.length;
      if (size > limit) break;
      chunks.push(chunk);
    }
  } catch (cause) {
    throw new HttpError(400, 'The body ended before it was complete.', { code: 'incomplete_body', cause });
  }
  if (size > limit) throw tooLarge(limit);
  const bytes = new Uint8Array(size);
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}

function tooLarge(limit: number): HttpError {
  const message = `The body is larger than ${limit} bytes.`;
  return new HttpError(413, message, { cause: new LimitError('content_too_large', message) });
}
