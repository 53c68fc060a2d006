import fastifyCompress from '@fastify/compress';
import fastifyCors from '@fastify/cors';
import { serve } from '@hono/node-server';
import { bodyParser } from '@koa/bodyparser';
import koaCors from '@koa/cors';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import compression from 'compression';
import cors from 'cors';
import express from 'express';
import Fastify from 'fastify';
import { compress as honoCompress } from 'hono/compress';
import { cors as honoCors } from 'hono/cors';
import koaCompress from 'koa-compress';
import { createServer } from 'node:http2';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { treeJson } from '../../http/orchard.js';
import { expressApp } from '../../integrations/conformance/express-app.js';
import { fastifyApp } from '../../integrations/conformance/fastify-app.js';
import { honoApp } from '../../integrations/conformance/hono-app.js';
import { koaApp } from '../../integrations/conformance/koa-app.js';
import { nestApp } from '../../integrations/conformance/nest-app.js';
import { conformance } from '../../integrations/conformance/suite.js';
import { gatewayTo } from './http2-gateway.js';
import { originOf } from './loopback.js';

const PARTNER = 'https://partner.example';
const local = { port: 0, hostname: '127.0.0.1' };

const stacks = {
  Express: () => expressApp(cors({ origin: PARTNER }), compression(), express.json({ type: ['json', '+json'] })),
  Fastify: () => fastifyApp(Fastify().register(fastifyCors, { origin: PARTNER }).register(fastifyCompress)),
  Koa: () =>
    koaApp(koaCors({ origin: PARTNER }), koaCompress(), bodyParser({ enableTypes: ['json'] })).listen(0, '127.0.0.1'),
  Hono: () => serve({ fetch: honoApp(honoCors({ origin: PARTNER }), honoCompress()).fetch, ...local }),
  'Nest on Express': async () => (await nestApp(new ExpressAdapter(), (app) => app.use(compression()))).getHttpServer(),
  'Nest on Fastify': async () =>
    (await nestApp(new FastifyAdapter(), (app) => app.register(fastifyCompress))).getHttpServer(),
};

describe.each(Object.entries(stacks))('%s behind CORS, compression and a body parser', (_, start) => {
  conformance('conformance', start);

  it.each(['/trees', '/api/trees'])('leaves the preflight of %s, and the answer, to the CORS layer', async (path) => {
    const url = (await originOf(start())) + path;
    const preflight = { method: 'OPTIONS', headers: { origin: PARTNER, 'access-control-request-method': 'POST' } };
    const post = { method: 'POST', headers: { origin: PARTNER, 'content-type': 'application/json' }, body: '{}' };
    const seen = ({ status, headers }: Response) => [status, headers.get('access-control-allow-origin')];
    expect(seen(await fetch(url, preflight))).toEqual([204, PARTNER]);
    expect(seen(await fetch(url, post))).toEqual([201, PARTNER]);
  });

  it('lets a stream be compressed', async () => {
    const response = await fetch(`${await originOf(start())}/all`, { headers: { 'accept-encoding': 'gzip' } });
    expect([response.headers.get('content-encoding'), (await response.json())._embedded.trees.length]).toEqual([
      'gzip',
      3000,
    ]);
  });
});

describe.each(['Express', 'Fastify', 'Koa'])('a compressed body that the middleware of %s takes', (name) => {
  it.each(['', '/api'])('is read under "%s", or blamed on the caller', async (prefix) => {
    const url = `${await originOf(stacks[name]())}${prefix}/trees`;
    const post = (body: BodyInit, type: string, encoding = 'gzip') =>
      fetch(url, {
        method: 'POST',
        headers: { 'content-type': `application/${type}`, 'content-encoding': encoding },
        body,
      });
    const type = name === 'Koa' ? 'json' : 'hal+json';
    expect(await (await post(gzipSync('{"id":5}'), type)).json()).toEqual(treeJson(5, prefix));
    expect((await post(gzipSync(`{"kind":"${'x'.repeat(9000)}"}`), type)).status).toBe(413);
    expect((await post('{"id":5}', type)).status).toBe(400);
    expect((await post('{"id":5}', type, 'rot13')).status).toBe(415);
  });
});

describe('over HTTP/2', () => {
  conformance('Fastify', async () => gatewayTo(await fastifyApp(Fastify({ http2: true }))));
  conformance('Koa', () => gatewayTo(createServer(koaApp().callback()).listen(0, '127.0.0.1')));
  conformance('Hono', () => gatewayTo(serve({ fetch: honoApp().fetch, createServer, ...local })));
  conformance('Nest', async () => gatewayTo((await nestApp(new FastifyAdapter({ http2: true }))).getHttpServer()));
});
