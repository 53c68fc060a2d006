import { define } from 'represent-hal';
import { HalClient, responseOf, restStore } from 'represent-hal/client';
import { ObjectManager } from 'represent-hal/store';
import { describe, expect, it } from 'vitest';
import { HABITS, Kiln, kilnServer } from './kilns.js';
import { drop, failure, inTurn, reply, serve } from './loopback.js';

/** Each reads kiln 3, and gives its values and a way to save them. */
const SAVERS: Record<string, (url: string, options?: object) => Promise<[any, () => Promise<unknown>]>> = {
  async 'a Resource'(url, options) {
    const place = new HalClient(url, options).go('/kilns/3');
    const kiln = await place.get();
    return [kiln.state, () => place.put(kiln)];
  },
  async 'an instance'(url, options) {
    const client = new HalClient(url, options);
    const kiln = await client.go('/kilns/3').get(Kiln);
    return [kiln, () => client.from(kiln).put(kiln)];
  },
  ...Object.fromEntries(
    (['put', 'patch'] as const).map((update) => [
      `a managed object by ${update}`,
      async (url: string, options?: object) => {
        const manager = new ObjectManager(restStore(url, [Kiln], { ...options, update }));
        return [await manager.find(Kiln, 3), () => manager.flush()];
      },
    ]),
  ),
};
const conflict = { code: expect.stringMatching(/^(conflict|stale_revision)$/) };

describe.each(Object.entries(SAVERS))('saving %s', (_, open) => {
  it.each(Object.entries(HABITS))(
    'works again and again, but not over an edit, if the server %s',
    async (_, habits) => {
      const api = await kilnServer(habits);
      const [kiln, save] = await open(api.url);
      for (kiln.stock of [39, 38]) await save();
      api.edit({ colour: 'plum' });
      kiln.stock = 37;
      await expect(save()).rejects.toMatchObject(conflict);
      expect(api.kiln()).toMatchObject({ stock: 38, colour: 'plum' });
    },
  );

  it('names a weak ETag that the server refuses, and only compares it when told to', async () => {
    const api = await kilnServer({ shows: (tag) => `W/${tag}`, accepts: () => false });
    const [refused, tryToSave] = await open(api.url);
    refused.stock = 1;
    await expect(tryToSave()).rejects.toMatchObject({ code: 'weak_etag', message: expect.stringContaining('W/"1"') });
    const [kiln, save] = await open(api.url, { weakTags: 'compare' });
    kiln.stock = 39;
    await save();
    api.edit({ colour: 'plum' });
    kiln.stock = 38;
    await expect(save()).rejects.toMatchObject(conflict);
    expect(api.kiln()).toMatchObject({ stock: 39, colour: 'plum' });
  });

  it('does not repeat a lost write over an edit, where the server ignores If-Match', async () => {
    const api = await kilnServer(HABITS['has weak ETags and ignores If-Match']);
    const [kiln, save] = await open(api.url, { retry: { delay: 1 } });
    const overtaken = api.unheard((...given: [any, any]) => (api.edit({ stock: 5 }), drop(...given)));
    api.routes['PUT /kilns/3'] = api.routes['PATCH /kilns/3'] = inTurn(overtaken, api.answer);
    kiln.stock = 39;
    await expect(save()).rejects.toMatchObject({ outcomeUnknown: true });
    expect(api.kiln().stock).toBe(5);
  });
});

describe('the client', () => {
  it.each([
    ['/v1/kilns/3', '/v1/kilns/3'],
    ['/v1/kilns/3', '/kilns/3'],
    ['/kilns/3', '/v1/kilns/3'],
    ['/kilns/3?view=all', '/kilns/3'],
    ['/kilns/3', '/kilns/3?notify=1'],
    ['/kilns/3', '/kilns/3/'],
  ])('guards what was read at %s and is saved to %s', async (from, to) => {
    const api = await kilnServer();
    const client = new HalClient(api.url);
    const kiln = await client.go(from).get(Kiln);
    kiln.stock = 39;
    await client.go(to).put(kiln);
    api.edit({ colour: 'plum' });
    await expect(client.go(to).put(kiln)).rejects.toMatchObject({ code: 'conflict', status: 412 });
    expect(api.kiln()).toMatchObject({ stock: 39, colour: 'plum' });
  });

  it('copies a document to another resource that differs only in the query', async () => {
    const api = await serve({
      '*': (request, response) =>
        reply(200, { _links: { self: { href: request.url } } }, { etag: '"1"' })(request, response),
    });
    const client = new HalClient(api.url);
    await client.go('/settings?user=4').put(await client.go('/settings?user=3').get());
    expect(api.seen.at(-1)).toMatchObject({ method: 'PUT', url: '/settings?user=4' });
    expect(api.seen.at(-1)!.headers['if-match']).toBeUndefined();
  });

  it.each(Object.entries(HABITS))('keeps a member that was added since, if the server %s', async (_, habits) => {
    const api = await kilnServer(habits);
    const place = new HalClient(api.url).go('/kilns/3');
    const kiln = await place.get(Kiln);
    await place.put(kiln);
    api.edit({ note: 'Cracked' });
    await expect(place.put(kiln)).rejects.toMatchObject({ code: 'conflict' });
  });

  it('sees no conflict in a read-only member that its own write made appear', async () => {
    class StampedKiln extends Kiln {}
    define(StampedKiln, { properties: { savedBy: { type: 'string', readOnly: true } } } as object);
    const api = await kilnServer(HABITS['answers a write with a bare 204']);
    const place = new HalClient(api.url).go('/kilns/3');
    const kiln = await place.get(StampedKiln);
    await place.put(kiln);
    api.edit({ savedBy: 'me' });
    expect((await place.put(kiln)).status).toBe(204);
  });

  it('does not repeat a lost write to a resource that has stopped giving ETags', async () => {
    const api = await kilnServer({ shows: (tag) => (tag === '"1"' ? tag : undefined) });
    const place = new HalClient(api.url, { retry: { delay: 1 } }).go('/kilns/3');
    const kiln = await place.get(Kiln);
    await place.put(kiln);
    const overtaken = api.unheard((...given: [any, any]) => (api.edit({ stock: 5 }), drop(...given)));
    api.routes['PUT /kilns/3'] = inTurn(overtaken, api.answer);
    await expect(place.put(kiln)).rejects.toMatchObject({ outcomeUnknown: true });
    expect(api.kiln().stock).toBe(5);
  });

  it('guards the document in the answer to a write', async () => {
    const api = await kilnServer(HABITS['gives no ETag for a write']);
    const place = new HalClient(api.url).go('/kilns/3');
    const saved = await (await place.put(await place.get())).get(Kiln);
    api.edit({ colour: 'plum' });
    await expect(place.put(saved)).rejects.toThrow(
      'was not sent: the resource has changed since it was read, in colour.',
    );
  });

  it('guards the document of a resource that it has made', async () => {
    const api = await kilnServer();
    const created = await new HalClient(api.url).go('/kilns').post({ stock: 1 });
    api.edit({ stock: 2 }, 4);
    await expect(created.put(created.resource)).rejects.toMatchObject({ code: 'conflict' });
  });

  it("makes a weakened ETag work as the caller's own If-Match", async () => {
    const api = await kilnServer(HABITS['is behind a proxy that weakens ETags']);
    const place = new HalClient(api.url).go('/kilns/3');
    const headers = { 'if-match': responseOf(await place.get())!.headers.get('etag')! };
    await place.patch({ stock: 39 }, { headers });
    await expect(place.patch({ stock: 38 }, { headers })).rejects.toMatchObject({ code: 'conflict' });
    expect(api.kiln().stock).toBe(39);
  });

  it('guards a PUT form with the ETag of the resource that filled it', async () => {
    const _templates = { default: { method: 'PUT', properties: [{ name: 'stock', value: '40' }] } };
    const api = await serve({ 'GET /': reply(200, { _templates }, { etag: '"1"' }), 'PUT /': reply(204) });
    await new HalClient(api.url).submit('default');
    expect(api.seen[1].headers['if-match']).toBe('"1"');
  });

  it.each([
    ['a lost answer', true, drop],
    ['a 500', true, reply(500)],
    ['a 504', true, reply(504)],
    ['a 303 to what cannot be read', true, reply(303, undefined, { location: '/gone' })],
    ['an answer that is too large', true, reply(201, { text: 'x'.repeat(200) })],
    ['a 503', false, reply(503)],
    ['a 422', false, reply(422)],
  ])('says after %s that the outcome of a POST is unknown: %s', async (_, unknown, answer) => {
    const api = await serve({ '/': answer });
    const error = await failure(new HalClient(api.url, { limits: { documentBytes: 100 } }).post({}));
    expect([error.outcomeUnknown, error.message.includes('outcome is unknown')]).toStrictEqual([unknown, unknown]);
  });

  it('knows that a write whose connection was refused did not happen', async () => {
    const fetch = () => Promise.reject(new TypeError('fetch failed', { cause: { code: 'ECONNREFUSED' } }));
    await expect(new HalClient('https://kilns.example', { fetch }).post({})).rejects.toMatchObject({
      outcomeUnknown: false,
    });
  });

  it('takes a POST along to where a 301 says that the resource has moved', async () => {
    const api = await serve({ '/': reply(301, undefined, { location: '/new' }), '/new': reply(201) });
    await new HalClient(api.url).post({ a: 1 });
    expect(api.seen[1]).toMatchObject({ method: 'POST', url: '/new', body: '{"a":1}' });
  });
});
