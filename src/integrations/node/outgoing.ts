import type { ServerResponse } from 'node:http';
import type { Http2Stream } from 'node:http2';
import { Readable } from 'node:stream';
import { mergeHeader, type Reply } from '../../http/response/reply.js';

/**
 * A reply's body as Node's frameworks take it. Nothing is copied. A stream and the response end together, whatever
 * middleware comes between them: `pipe` passes on neither a failure nor that the caller has left.
 */
export function payloadOf({ body }: Reply, response: ServerResponse): Buffer | Readable | undefined {
  if (body === undefined) return undefined;
  if (ArrayBuffer.isView(body)) return Buffer.from(body.buffer, body.byteOffset, body.length);
  const reader = body.getReader();
  // Not Readable.fromWeb, which on Node 20 may ask for chunks without regard to back-pressure.
  const payload = new Readable({
    read() {
      reader.read().then(
        ({ done, value }) => this.push(done ? null : value),
        (error: unknown) => {
          abort(response);
          this.destroy(error instanceof Error ? error : new Error(String(error)));
        },
      );
    },
    destroy(error, done) {
      const finish = (): void => done(error);
      reader.cancel().then(finish, finish);
    },
  });
  if ((http2StreamOf(response) ?? response).destroyed) payload.destroy();
  else response.once('close', () => payload.destroy());
  return payload;
}

/** Ends a response so that the caller cannot take it for whole. */
export function abort(response: ServerResponse): void {
  // Given no error, HTTP/2 closes with NO_ERROR. Given one, HTTP/1 blames the client.
  response.destroy(http2StreamOf(response) && new Error('The response could not be completed.'));
}

function http2StreamOf(response: ServerResponse): Http2Stream | undefined {
  return response.req?.httpVersionMajor === 2 ? (response as { stream?: Http2Stream }).stream : undefined;
}

export function writeHead(response: ServerResponse, { status, headers, stale }: Reply): void {
  stale?.forEach((name) => response.removeHeader(name));
  response.statusCode = status;
  for (const [name, value] of Object.entries(headers)) {
    response.setHeader(name, mergeHeader(name, response.getHeader(name), value));
  }
}

/** Writes a reply straight to Node's response. */
export function writeReply(response: ServerResponse, reply: Reply): void {
  const payload = payloadOf(reply, response);
  try {
    writeHead(response, reply);
  } catch (error) {
    if (payload instanceof Readable) payload.destroy();
    throw error;
  }
  // The failure of a source has been reported by the time it comes here.
  if (payload instanceof Readable) payload.on('error', () => {}).pipe(response);
  else response.end(payload);
}
