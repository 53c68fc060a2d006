import express from 'express';
import Fastify from 'fastify';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { GenericSerializer, HalSerializer, Resource, type MediaType } from 'represent-hal';
import * as onExpress from 'represent-hal/express';
import * as onFastify from 'represent-hal/fastify';
import { readBody, respond, type RespondOptions } from 'represent-hal/http';
import { describe, expect, it, onTestFinished } from 'vitest';
import { get, Keeper, tree, Tree, treeJson } from '../http/orchard.js';

const WRAPPED = 'application/vnd.wrapped+json';

/** The scalars of the root, as `{"fields":[[name, value]]}`. */
const wrapped: MediaType = {
  name: 'wrapped',
  contentTypes: [WRAPPED, 'application/x-wrapped'],
  writer(output) {
    const fields: unknown[] = [];
    const put = (name, value) => void fields.push([name.text, value]);
    const own = { linksFirst: false, string: put, number: put, end: () => output.text(JSON.stringify({ fields })) };
    return new Proxy(own, { get: (target, key) => target[key] ?? (() => {}) }) as never;
  },
  read: (bytes) => new Resource(undefined, Object.fromEntries(JSON.parse(new TextDecoder().decode(bytes)).fields)),
};
const writtenOnly: MediaType = { name: 'listing', contentTypes: ['text/x-listing'], writer: wrapped.writer };
const serializer = new HalSerializer({ mediaTypes: [wrapped, writtenOnly] });
const body = '{"fields":[["id",3],["name","Ada"],["phone","555"]]}';

describe('a response', () => {
  async function answer(accept: string, options?: RespondOptions, value: unknown = new Keeper(), target = '/') {
    const response = await respond(serializer, get(target, { accept }), value, options);
    return [response.status, response.headers.get('content-type'), await response.text()];
  }

  it("is in any of the serializer's media types, under the name that was asked for", async () => {
    for (const type of wrapped.contentTypes) expect(await answer(`text/csv, ${type};q=0.5`)).toEqual([200, type, body]);
    expect(await answer('', { negotiate: ['query'] }, new Keeper(), '/?format=wrapped')).toEqual([200, WRAPPED, body]);
    expect(await answer('*/*', { formats: ['wrapped', 'json'] })).toEqual([200, WRAPPED, body]);
    const vendor = 'application/vnd.hal+json';
    expect(await answer(vendor, {}, tree())).toEqual([200, vendor, JSON.stringify(treeJson())]);
    expect((await answer('application/*'))[1]).toBe('application/hal+json');
  });

  it('is a problem in JSON where the format has none of its own', async () => {
    const problem = [404, 'application/problem+json', expect.stringContaining('not_found')];
    expect(await answer(WRAPPED, {}, null)).toEqual(problem);
    expect(await answer(WRAPPED, { formats: ['wrapped'] }, null)).toEqual(problem);
    expect((await answer('application/hal+json', { formats: ['wrapped'] }))[2]).toContain(`only as ${WRAPPED}.`);
  });
});

describe('a body', () => {
  const text = '{"fields":[["kind","érable"]]}';
  const init = (type: string, content = text) => ({ method: 'POST', headers: { 'content-type': type }, body: content });
  const read = (type: string, content?: string, options = {}) =>
    readBody(serializer, new Request('http://app.test/', init(type, content)), Tree, options);

  it('is read by the media type that lists its content type', async () => {
    for (const type of wrapped.contentTypes) expect(await read(type)).toEqual(tree({ kind: 'érable' }));
    expect(await read(WRAPPED, text, { generic: new GenericSerializer() })).toEqual(tree({ kind: 'érable' }));
    expect(await read('application/vnd.hal+json', '{"age":3}')).toEqual(tree({ age: 3 }));
    await expect(read(WRAPPED, '{')).rejects.toMatchObject({ status: 400 });
  });

  it.each(['text/x-listing', 'application/json-patch+json'])('is refused as %s, with the types that are read', (type) =>
    expect(read(type, text, { formats: ['wrapped', 'listing', 'json'] })).rejects.toMatchObject({
      status: 415,
      headers: { accept: expect.stringMatching(/^application\/vnd.wrapped\+json, application\/hal\+json, /) },
    }),
  );

  it('passes through Fastify', async () => {
    const app = Fastify().register(onFastify.hal(serializer));
    app.post('/', async (request) => (await request.readBody(Tree)).kind);
    for (const type of wrapped.contentTypes)
      expect((await app.inject({ url: '/', ...init(type) })).body).toBe('érable');
  });

  it.each(['json', 'text', 'raw'])('is read after the %s parser of Express', async (parser) => {
    const app = express().use(express[parser]({ type: '+json' }), onExpress.hal(serializer));
    const server = app.post('/', async (req, res) => res.send((await req.readBody(Tree)).kind)).listen(0, '127.0.0.1');
    onTestFinished(() => void server.close());
    await once(server, 'listening');
    const response = await fetch(`http://127.0.0.1:${(server.address() as AddressInfo).port}`, init(WRAPPED));
    expect(await response.text()).toBe('érable');
  });
});
