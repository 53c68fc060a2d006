import type { ServerResponse } from 'node:http';
import { originOf } from '../../http/request/base-url.js';
import { isUnread, textOfParsed } from '../../http/body/body-content.js';
import { fromResponse, type Reply } from '../../http/response/reply.js';
import { withPrefix, type WebHandler } from '../../http/request/mounting.js';
import type { MountPoint } from '../mount-point.js';
import { TRANSFER_HEADERS, type IncomingView } from './incoming.js';

/** Runs a web-standard handler for Node's request. */
export async function callHandler(
  handler: WebHandler,
  view: IncomingView,
  response: ServerResponse,
  { prefix, target }: MountPoint,
): Promise<Reply> {
  const { method } = view;
  // A web Request cannot have these methods.
  if (method === 'TRACE' || method === 'TRACK') return { status: 501, headers: {}, body: undefined };
  const headers = new Headers();
  for (const name of Object.keys(view.message.headers)) {
    const value = view.header(name);
    if (value !== undefined && !name.startsWith(':')) headers.set(name, value);
  }
  const gone = new AbortController();
  response.once('close', () => response.writableFinished || gone.abort());
  const body = method === 'GET' || method === 'HEAD' ? undefined : bodyOf(view.body(), headers, response);
  const origin = originOf(view.scheme, view.host) || `${view.scheme}://localhost`;
  const init = { method, headers, body, signal: gone.signal, duplex: 'half' };
  const request = new Request(origin + target, init);
  return fromResponse(await handler(withPrefix(request, prefix)), method);
}

function bodyOf(content: unknown, headers: Headers, response: ServerResponse): BodyInit | undefined {
  if (content === undefined) return undefined;
  if (isUnread(content)) return streamOf(content, response);
  for (const name of TRANSFER_HEADERS) headers.delete(name);
  if (ArrayBuffer.isView(content)) return content as Uint8Array<ArrayBuffer>;
  const type = headers.get('content-type') ?? '';
  if (/charset=/i.test(type)) headers.set('content-type', type.replace(/charset=[^;]*/i, 'charset=utf-8'));
  return textOfParsed(content, type);
}

function streamOf(chunks: AsyncIterable<Uint8Array>, response: ServerResponse): ReadableStream<Uint8Array> {
  const iterator = chunks[Symbol.asyncIterator]();
  const stop = async (): Promise<void> => void (await iterator.return?.());
  // A body that the handler read only in part would block the next request on this connection.
  response.once('close', () => stop().catch(() => {}));
  return new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        const { done, value } = await iterator.next();
        if (done) controller.close();
        else controller.enqueue(value);
      },
      cancel: stop,
    },
    { highWaterMark: 0 },
  );
}
