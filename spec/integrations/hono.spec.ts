import { serve } from '@hono/node-server';
import { Hono, type MiddlewareHandler } from 'hono';
import { basicAuth } from 'hono/basic-auth';
import { validator } from 'hono/validator';
import type { Server } from 'node:http';
import { halErrors, mount } from 'represent-hal/hono';
import { expect, it } from 'vitest';
import { serializer } from '../http/orchard.js';
import { honoApp } from './conformance/hono-app.js';
import { conformance } from './conformance/suite.js';

const start = (...front: MiddlewareHandler[]) =>
  serve({ fetch: honoApp(...front).fetch, port: 0, hostname: '127.0.0.1' }) as Server;

conformance('Hono', start);
// In Hono 4.0 a validator refuses every request of another type.
conformance('Hono with a validator', () =>
  start((c, next) =>
    c.req.header('content-type')?.startsWith('application/json')
      ? validator('json', (value) => value)(c, next)
      : next(),
  ),
);

it("keeps the status and headers of Hono's own exceptions", async () => {
  const app = new Hono().use(basicAuth({ username: 'a', password: 'b' })).onError(halErrors(serializer));
  const response = await app.request('/');
  expect([response.status, response.headers.get('www-authenticate'), await response.json()]).toEqual([
    401,
    'Basic realm="Secure Area"',
    { type: 'about:blank', title: 'Unauthorized', status: 401, code: 'unauthorized' },
  ]);
});

it.each(['json', 'text', 'blob'] as const)('reads a body that middleware has taken by %s()', async (form) => {
  const app = honoApp(async (c, next) => (await c.req[form](), next()));
  const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{ "id": 5 }' };
  for (const path of ['/trees', '/api/trees'])
    expect(await (await app.request(path, init)).json()).toMatchObject({ id: 5 });
});

it.each([FormData, URLSearchParams])('hands on a form that middleware has read, as %o', async (Form) => {
  const app = new Hono()
    .use(async (c, next) => (await c.req.formData(), next()))
    .use(mount(async (request) => Response.json([...(await request.formData())])));
  const body = new Form();
  body.append('kind', 'oak & elm');
  expect(await (await app.request('/', { method: 'POST', body })).json()).toStrictEqual([['kind', 'oak & elm']]);
});
