import Fastify from 'fastify';
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { hal } from 'represent-hal/fastify';
import { inTurns } from '../measure.js';
import { mapPage } from '../pages/page.js';
import { serializer } from '../pages/serializers.js';
import type { Job } from './job.js';
import { programPath } from './program.js';

const TURN_MS = 40;
const WARM_UP_MS = 250;

/**
 * Requests per second, on loopback. Our route also negotiates and makes an ETag; the one by hand does neither. The load
 * comes from another process, so that its cost does not even out the two.
 */
export const fastify: Job = {
  name: 'fastify',
  title: 'Requests per second through Fastify, with negotiation and `ETag`',
  beside: 'the same route with the mapper',
  table: 'pages',
  higherIsBetter: true,
  async *run({ pages, turns }) {
    const app = Fastify().register(hal(serializer));
    for (const page of pages) {
      app.get(`/ours/${page.name}`, async (_request, reply) => reply.hal(page.rows, page.options));
      app.get(`/by-hand/${page.name}`, async (_request, reply) =>
        reply.type('application/hal+json').send(mapPage(page)),
      );
    }
    const origin = await app.listen({ port: 0, host: '127.0.0.1' });
    const { port } = app.server.address() as AddressInfo;
    const load = fork(programPath('load'), { execArgv: [] });
    const millisecondsPerRequest = async (path: string, milliseconds: number = TURN_MS): Promise<number> => {
      load.send({ port, path, milliseconds });
      const [result] = await once(load, 'message');
      if (typeof result === 'string') throw new Error(result);
      return result;
    };
    try {
      for (const [index, { name }] of pages.entries()) {
        const [ours, byHand] = [`/ours/${name}`, `/by-hand/${name}`];
        const response = await fetch(origin + ours);
        assert.ok(response.headers.has('etag'));
        assert.equal(await response.text(), await (await fetch(origin + byHand)).text());
        // The first page also warms up the server and the client.
        for (const path of [ours, byHand]) await millisecondsPerRequest(path, WARM_UP_MS * (index === 0 ? 4 : 1));
        const { ratio, low, high, microseconds } = await inTurns(
          () => millisecondsPerRequest(ours),
          () => millisecondsPerRequest(byHand),
          Math.ceil(turns / 3),
        );
        yield { row: name, ratio: 1 / ratio, low: 1 / high, high: 1 / low, microseconds };
      }
    } finally {
      load.kill();
      await app.close();
    }
  },
};
