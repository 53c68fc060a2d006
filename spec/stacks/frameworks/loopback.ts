import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { onTestFinished } from 'vitest';

/** The origin of a server that listens on 127.0.0.1, or is about to. It is closed after the spec. */
export async function originOf(pending: Server | Promise<Server>): Promise<string> {
  const server = await pending;
  onTestFinished(() => void server.close().closeAllConnections());
  if (!server.listening) await once(server, 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}
