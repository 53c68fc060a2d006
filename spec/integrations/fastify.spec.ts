import Fastify from 'fastify';
import { define } from 'represent-hal';
import { hal, mount } from 'represent-hal/fastify';
import { expect, it } from 'vitest';
import { serializer, tree, Tree, treeJson } from '../http/orchard.js';
import { fastifyApp } from './conformance/fastify-app.js';
import { handler } from './conformance/routes.js';
import { conformance } from './conformance/suite.js';

conformance('Fastify', () => fastifyApp(Fastify()));

it.each(['application/json', 'application/hal+json'])('works under inject, with a body of %s', async (type) => {
  const app = Fastify().register(hal(serializer));
  app.post('/', async (request, reply) => reply.hal(await request.readBody(Tree)));
  const response = await app.inject({ method: 'POST', url: '/', headers: { 'content-type': type }, body: '{"id":4}' });
  expect(response.json()).toEqual(treeJson(4));
});

it('keeps every digit of a HAL body, and refuses an integer that its own parser has rounded', async () => {
  class Part {
    serial = 0n;
  }
  define(Part, { properties: { serial: { type: 'bigint' } } });
  const app = Fastify().register(hal(serializer));
  app.post('/', async (request, reply) => reply.hal(await request.readBody(Part)));
  const body = '{"serial":9007199254740993}';
  const post = (type: string) => app.inject({ method: 'POST', url: '/', headers: { 'content-type': type }, body });
  expect([(await post('application/hal+json')).body, (await post('application/json')).statusCode]).toEqual([body, 422]);
});

it('sends from a handler that is not async', async () => {
  const app = Fastify().register(hal(serializer));
  app.get('/', (_request, reply) => void reply.hal(tree()));
  expect((await app.inject('/')).json()).toEqual(treeJson());
});

it.each([
  ['/:tenant/api', '/acme/api'],
  ['/api/', '/api'],
  ['', ''],
])('mounts under the prefix "%s"', async (prefix, base) => {
  const app = Fastify().register(mount(handler), { prefix });
  expect((await app.inject(`${base}/x`)).json()).toEqual({ ...treeJson(1, base), kind: '/x' });
});
