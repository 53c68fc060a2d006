import fastifyCors from '@fastify/cors';
import { serve } from '@hono/node-server';
import Router from '@koa/router';
import express from 'express';
import Fastify from 'fastify';
import { Hono } from 'hono';
import Koa from 'koa';
import koaMount from 'koa-mount';
import { define } from 'represent-hal';
import { createApi } from 'represent-hal/api';
import { mount as onExpress } from 'represent-hal/express';
import { mount as onFastify } from 'represent-hal/fastify';
import { mount as onHono } from 'represent-hal/hono';
import { mount as onKoa } from 'represent-hal/koa';
import { memoryStore } from 'represent-hal/store';
import { describe, expect, it } from 'vitest';
import { originOf } from './loopback.js';

class Lamp {
  id = 0;
  watts = 0;
}
define(Lamp, { routes: [{ crud: '/lamps' }] });
const api = createApi({ classes: [Lamp], store: memoryStore([{ type: Lamp, rows: [{ id: 4, watts: 40 }] }]) });

const oldest = process.env.WORKSPACE === 'oldest';
const listen = (app) => app.listen(0, '127.0.0.1');
const listenHono = (app) => serve({ fetch: app.fetch, port: 0, hostname: '127.0.0.1' });
const listenFastify = (app) => app.listen({ port: 0, host: '127.0.0.1' }).then(() => app.server);

/** The row is found under `path`, its links begin with `base`, and they lead back to it. */
async function expectMounted(server, path: string, base: string) {
  const origin = await originOf(server);
  const lamp = await (await fetch(`${origin}${path}/lamps/4?fields=watts`)).json();
  expect(lamp).toMatchObject({ watts: 40, _links: { self: { href: `${base}/lamps/4` } } });
  expect(lamp).not.toHaveProperty('id');
  expect(await (await fetch(origin + lamp._links.self.href)).json()).toMatchObject({ id: 4 });
  expect(await (await fetch(origin + path)).json()).toMatchObject({ _links: { self: { href: `${base}/` } } });
}

describe.each([
  ['another first segment', '/stable', '/v2', '/v2'],
  ['more segments', '/eu/stable', '/v2', '/v2'],
  ['a segment that is taken off', '/eu/v2', '/v2', '/eu/v2'],
  ['two slashes', '//v2', '/v2', '/v2'],
])('a URL that is rewritten from %s', (_, from, to, base) => {
  const rewrite = (url: string) => (url.startsWith(from) ? to + url.slice(from.length) : url);

  it('reaches an API on Express', () => {
    const app = express().use((req, _res, next) => ((req.url = rewrite(req.url)), next()));
    return expectMounted(listen(app.use('/v2', onExpress(api))), from, base);
  });

  it('reaches an API on Fastify', () => {
    const app = Fastify({ rewriteUrl: (request) => rewrite(request.url) });
    return expectMounted(listenFastify(app.register(onFastify(api), { prefix: '/v2' })), from, base);
  });

  it('reaches an API on Koa', () => {
    const app = new Koa().use((ctx, next) => ((ctx.path = rewrite(ctx.path)), next()));
    return expectMounted(listen(app.use(onKoa(api, { prefix: '/v2' }))), from, base);
  });

  it('reaches an API on Hono', () => {
    const app = new Hono({ getPath: (request) => rewrite(new URL(request.url).pathname) });
    return expectMounted(listenHono(app.use(onHono(api, { prefix: '/v2' }))), from, base);
  });
});

describe.each(['/depot', '/:site'])('an API in a sub-router at %s', (outer) => {
  const expectNested = (server) => expectMounted(server, '/depot/v2', '/depot/v2');

  it('is found on Express', () =>
    expectNested(listen(express().use(outer, express.Router().use('/v2', onExpress(api))))));

  it('is found on Fastify', () => {
    const inner = async (scope) => void scope.register(onFastify(api), { prefix: '/v2' });
    return expectNested(listenFastify(Fastify().register(inner, { prefix: outer })));
  });

  it('is found on Koa', () => {
    const router = new Router({ prefix: outer }).all(oldest ? '/v2(.*)' : '/v2{/*rest}', onKoa(api, { prefix: '/v2' }));
    return expectNested(listen(new Koa().use(router.routes())));
  });

  it('is found on Koa, under a route for every path', () => {
    const router = new Router({ prefix: outer }).all(oldest ? '/(.*)' : '/{*rest}', onKoa(api, { prefix: '/v2' }));
    return expectNested(listen(new Koa().use(router.routes())));
  });

  it.each(['*', '/v2/*'])('is found on Hono, as middleware for %s', (path) =>
    expectNested(listenHono(new Hono().route(outer, new Hono().use(path, onHono(api, { prefix: '/v2' }))))),
  );
});

it.each([
  ['/v2x', '/v2x'],
  ['/:site', '/v2'],
])('tells the prefix from a sub-router at %s that looks like it', async (outer, path) => {
  const router = new Router({ prefix: outer }).all(oldest ? '/v2(.*)' : '/v2{/*rest}', onKoa(api, { prefix: '/v2' }));
  await expectMounted(listen(new Koa().use(router.routes())), `${path}/v2`, `${path}/v2`);
  const app = new Hono().route(outer, new Hono().use(onHono(api, { prefix: '/v2' })));
  await expectMounted(listenHono(app), `${path}/v2`, `${path}/v2`);
});

it('takes a prefix that a URL encodes', async () => {
  const [prefix, path] = ['/städte', '/st%C3%A4dte'];
  await expectMounted(listen(new Koa().use(onKoa(api, { prefix }))), path, path);
  await expectMounted(listenHono(new Hono().use(onHono(api, { prefix }))), path, path);
});

it.each(['', '/v2'])('follows a rewrite below the prefix "%s" on Hono', async (prefix) => {
  const app = new Hono({ getPath: (request) => new URL(request.url).pathname.replace('/lights', '/lamps') });
  const response = await app.use(onHono(api, { prefix })).request(`${prefix}/lights/4`);
  expect((await response.json())._links.self.href).toBe(`${prefix}/lamps/4`);
});

it('keeps the case of an id where Hono routes in lower case', async () => {
  const app = new Hono({ getPath: (request) => new URL(request.url).pathname.toLowerCase() });
  app.use(onHono((request) => new Response(new URL(request.url).pathname), { prefix: '/v2' }));
  expect(await (await app.request('/v2/plots/Ab')).text()).toBe('/plots/Ab');
});

it('leaves the URL alone where Hono routes by host', () => {
  const app = new Hono({ getPath: (request) => `/lamps.example${new URL(request.url).pathname}` });
  return expectMounted(listenHono(app.use('/lamps.example/*', onHono(api, { prefix: '/v2' }))), '/v2', '/v2');
});

it('finds an API under koa-mount, also after a rewrite', async () => {
  const app = new Koa().use((ctx, next) => ((ctx.path = ctx.path.replace('/stable', '/depot/v2')), next()));
  app.use(koaMount('/depot', onKoa(api, { prefix: '/v2' })));
  await expectMounted(listen(app), '/depot/v2', '/depot/v2');
  await expectMounted(listen(app), '/stable', '/depot/v2');
});

it('takes the whole path as the prefix on Hono too, and leaves other paths alone', async () => {
  const app = new Hono().route('/depot', new Hono().use(onHono(api, { prefix: '/depot/v2' })));
  await expectMounted(listenHono(app), '/depot/v2', '/depot/v2');
  const flat = new Hono().use(onHono(api, { prefix: '/v2' })).get('*', (c) => c.text('own'));
  expect(await (await flat.request('/depot/v2/lamps/4')).text()).toBe('own');
});

it.each(['before', 'after'])('serves the root of Fastify with a CORS plugin registered %s it', async (order) => {
  const plugins = [fastifyCors, onFastify(api)];
  const app = Fastify().get('/', async () => 'own');
  for (const plugin of order === 'before' ? plugins : plugins.reverse()) app.register(plugin);
  const headers = { origin: 'https://partner.example', 'access-control-request-method': 'PUT' };
  const preflight = await app.inject({ method: 'OPTIONS', url: '/lamps/4', headers });
  expect([preflight.statusCode, preflight.headers['access-control-allow-origin']]).toEqual([204, '*']);
  expect([(await app.inject('/lamps/4')).json().watts, (await app.inject('/')).body]).toEqual([40, 'own']);
});

it.each(['', '/v2'])('lets an API under "%s" on Fastify answer OPTIONS', async (prefix) => {
  const app = Fastify().register(onFastify(api), { prefix });
  const response = await app.inject({ method: 'OPTIONS', url: `${prefix}/lamps` });
  expect(response.headers.allow).toBe('GET, HEAD, POST, OPTIONS');
});

it('answers 500 on Express when a handler rejects with nothing', async () => {
  const origin = await originOf(listen(express().use(onExpress(() => Promise.reject()))));
  expect((await fetch(origin)).status).toBe(500);
});
