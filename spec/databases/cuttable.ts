import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';

/** A loopback line to a database. Once it is cut, the server seems to have gone away. */
export async function cuttable(url: string): Promise<{ url: string; cut(): Promise<void> }> {
  const { port } = new URL(url);
  const sockets: Socket[] = [];
  const server = createServer((near) => {
    const far = connect(Number(port), '127.0.0.1');
    for (const socket of [near, far]) sockets.push(socket.on('error', () => socket.destroy()));
    near.pipe(far).pipe(near);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    url: url.replace(`:${port}`, `:${(server.address() as AddressInfo).port}`),
    async cut() {
      for (const socket of sockets) socket.destroy();
      await once(server.close(), 'close');
    },
  };
}
