import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { connect, constants, type Http2Server } from 'node:http2';
import type { AddressInfo } from 'node:net';

/**
 * A server of HTTP/1 that passes each request on to one of HTTP/2, since `fetch` speaks only the first. It breaks the
 * connection only for a stream that is reset with an error code, as any client would.
 */
export async function gatewayTo(server: Http2Server): Promise<Server> {
  if (!server.listening) await once(server, 'listening');
  const session = connect(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  const gateway = createServer((request, response) => {
    const headers = { ...request.headers, ':authority': request.headers.host };
    for (const name of ['host', 'connection', 'transfer-encoding']) delete headers[name];
    const stream = session.request({ ...headers, ':method': request.method, ':path': request.url });
    if (!stream.writableEnded) request.pipe(stream);
    stream.on('response', ({ ':status': status, ...others }) => {
      response.writeHead(status, Object.fromEntries(Object.entries(others))).flushHeaders();
      stream.pipe(response, { end: false });
    });
    stream.on('error', () => response.destroy());
    stream.on('end', () => setImmediate(() => (stream.rstCode ? response.destroy() : response.end())));
    response.on('close', () => stream.close(constants.NGHTTP2_CANCEL));
  });
  gateway.on('close', () => (session.destroy(), server.close()));
  return gateway.listen(0, '127.0.0.1');
}
