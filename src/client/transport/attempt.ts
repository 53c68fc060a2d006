import { headersAsRead } from '../../data/fetched-headers.js';
import { LimitError } from '../../errors/errors.js';
import { LONGEST_TIMER, onAbort, unlessAborted } from './abort.js';
import { systemCode } from './doubt.js';
import { describeCall, NetworkError, pageUrl, type Call, type Send } from './exchange.js';
import type { TransportOptions } from './options.js';

/** Sends a call once, and reads the whole answer within the call's time and `maxBytes`. */
export function attempt(replacement: TransportOptions['fetch'], maxBytes: number): Send {
  return async (call) => {
    call.signal?.throwIfAborted();
    const { method, url, headers, body, redirect, timeout } = call;
    const controller = new AbortController();
    const { signal } = controller;
    const release = onAbort([call.signal], (reason) => controller.abort(reason));
    const timer = setTimeout(
      () => controller.abort(new NetworkError('timeout', `${describeCall(call)} took more than ${timeout} ms.`)),
      Math.min(timeout, LONGEST_TIMER),
    );
    try {
      // What gets this far is meant for the server, so a browser's own cache must not answer it unasked.
      const mode: RequestInit = pageUrl() === undefined ? {} : { cache: 'no-cache' };
      const sent = (replacement ?? fetch)(url, { method, headers, body, redirect, signal, ...mode });
      const response = await unlessAborted(sent, signal);
      const head = {
        method,
        url: response.redirected ? response.url : url,
        status: response.status,
        headers: response.headers,
      };
      if (call.streamed && response.ok)
        return { ...head, headers: headersAsRead(response), body: new Uint8Array(), stream: response.body };
      return { ...head, body: await readBytes(response, call, maxBytes, signal) };
    } catch (cause) {
      signal.throwIfAborted();
      if (cause instanceof LimitError) throw cause;
      const code = systemCode(cause);
      throw new NetworkError('network_failure', `${describeCall(call)} failed${code ? ` (${code})` : ''}.`, { cause });
    } finally {
      clearTimeout(timer);
      release();
    }
  };
}

/** Counts bytes as they come, since `Content-Length` may be absent, or be that of the compressed body. */
async function readBytes(
  response: Response,
  call: Call,
  maxBytes: number,
  signal: AbortSignal,
): Promise<Uint8Array<ArrayBuffer>> {
  if (response.body === null) return new Uint8Array();
  const reader = response.body.getReader();
  const chunks: Uint8Array[] = [];
  const announced = Number(response.headers.get('content-length'));
  let size = 0;
  try {
    for (;;) {
      if (size > maxBytes || announced > maxBytes) {
        const message = `The answer to ${describeCall(call)} has more than ${maxBytes} bytes (limits.documentBytes).`;
        throw new LimitError('too_large', message);
      }
      const { done, value } = await unlessAborted(reader.read(), signal);
      if (done) break;
      chunks.push(value);
      size += value.length;
    }
  } catch (error) {
    // Frees the connection. On a stream that has failed it only repeats the failure.
    reader.cancel().catch(() => undefined);
    throw error;
  }
  const bytes = new Uint8Array(size);
  chunks.reduce((offset, chunk) => (bytes.set(chunk, offset), offset + chunk.length), 0);
  return bytes;
}
