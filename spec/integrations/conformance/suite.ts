import { Client } from 'ketting';
import { once } from 'node:events';
import { request as httpRequest, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { parseHal } from 'represent-hal';
import { afterAll, beforeAll, beforeEach, describe, expect, it, vi } from 'vitest';
import { BROWSER, treeJson } from '../../http/orchard.js';
import { seen } from './routes.js';

/** What every adapter does alike. `start` gives a server of `routes` that listens on 127.0.0.1, or is about to. */
export function conformance(name: string, start: () => Server | Promise<Server>): void {
  describe(name, () => {
    let server: Server;
    let origin: string;
    const get = (path: string, headers = {}, method = 'GET') => fetch(origin + path, { headers, method });
    const post = (path: string, type: string, body: BodyInit) =>
      fetch(origin + path, { method: 'POST', headers: { 'content-type': type }, body });
    // Compression adds a name, and a CORS layer may repeat one.
    const vary = ({ headers }: Response) =>
      [...new Set(headers.get('vary')?.split(/, */))].filter((name) => !/encoding/i.test(name));
    const head = ({ status, headers }: Response) => [status, headers.get('content-type')];

    beforeAll(async () => {
      server = await start();
      if (!server.listening) await once(server, 'listening');
      origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    });
    afterAll(() => {
      server.closeAllConnections();
      server.close();
    });
    beforeEach(() => void (seen.errors = []));

    it.each([
      ['*/*', 'application/hal+json'],
      [BROWSER, 'application/hal+json'],
      ['application/json', 'application/json'],
      ['application/xml', 'application/xml'],
      ['application/hal+json;q=0.4, application/hal+xml;charset=utf-8', 'application/hal+xml'],
    ])('answers %s with %s, for an item and a list', async (accept, type) => {
      for (const path of ['/trees/1', '/trees']) {
        const response = await get(path, { accept });
        expect([...head(response), vary(response)]).toEqual([200, type, ['Origin', 'Accept']]);
        const text = await response.text();
        expect([text[0], parseHal(text).href?.split('?')[0]]).toEqual([type.endsWith('xml') ? '<' : '{', path]);
      }
    });

    it('answers 406 when nothing fits', async () => {
      expect(head(await get('/trees/1', { accept: 'text/csv' }))).toEqual([406, 'application/problem+json']);
    });

    it('takes the view from the request, and lets the caller narrow it', async () => {
      const { _links } = treeJson();
      expect(await (await get('/trees/1', { role: 'staff' })).json()).toEqual({ ...treeJson(), worth: 900 });
      expect(await (await get('/trees/1?fields=kind,cost,worth')).json()).toEqual({ kind: 'oak', _links });
    });

    it('awaits a lazy relation', async () => {
      expect((await (await get('/kept')).json())._embedded.keeper.name).toBe('Ada');
    });

    it('answers 304 to a current tag, and HEAD with the headers of GET', async () => {
      const full = await get('/trees/1');
      const etag = full.headers.get('etag');
      const cached = await get('/trees/1', { 'if-none-match': etag });
      expect([...head(cached), cached.headers.get('etag'), await cached.text()]).toEqual([304, null, etag, '']);
      const { status, headers } = await get('/trees/1', {}, 'HEAD');
      expect([status, ...['etag', 'content-length', 'link'].map((header) => headers.get(header))]).toEqual([
        200,
        etag,
        String((await full.text()).length),
        '</trees/1>; rel="self"',
      ]);
    });

    it('answers no value with 404 to a read and 204 to a write', async () => {
      expect(head(await get('/trees/2'))).toEqual([404, 'application/problem+json']);
      expect(head(await get('/trees/1', {}, 'DELETE'))).toEqual([204, null]);
    });

    it('keeps cookies apart', async () => {
      expect((await get('/cookies')).headers.getSetCookie()).toEqual(['a=1', 'b=2']);
    });

    it('heeds forwarded headers only when they are trusted', async () => {
      const headers = { forwarded: 'proto=https;host=shop.example', 'x-forwarded-prefix': '/v2' };
      expect(await (await get('/proxied', headers)).json()).toEqual(treeJson(1, 'https://shop.example/v2'));
      expect(await (await get('/absolute', headers)).json()).toEqual(treeJson(1, origin));
    });

    it('lets Ketting page through a collection', async () => {
      const visited: unknown[] = [];
      for (let page = new Client(origin).go('/trees?kind=oak&kind=elm&limit=2'); ; page = await page.follow('next')) {
        const state = await page.get();
        visited.push([page.uri.slice(origin.length), ...state.getEmbedded().map((item) => item.data.id)]);
        if (!state.links.has('next')) break;
      }
      expect(visited).toEqual([
        ['/trees?kind=oak&kind=elm&limit=2', 1, 2],
        ['/trees?kind=oak&kind=elm&page=2&limit=2', 3, 4],
        ['/trees?kind=oak&kind=elm&page=3&limit=2', 5],
      ]);
      expect(head(await get('/trees?page=0'))).toEqual([400, 'application/problem+json']);
    });

    describe.each(['', '/api'])('a body posted under "%s"', (prefix) => {
      const json = '{"id":9,"kind":"érable","cost":1}';
      const xml = '<resource><id>9</id><kind>érable</kind></resource>';

      it.each([
        ['application/hal+json', json],
        ['application/json; charset=UTF-8', json],
        ['application/hal+xml', xml],
        ['text/xml; charset=iso-8859-1', Buffer.from(xml, 'latin1')],
      ])('is read as %s, and answered with 201 and Location', async (type, body) => {
        const response = await post(`${prefix}/trees`, type, body);
        expect([response.status, response.headers.get('location'), await response.json()]).toEqual([
          201,
          `${prefix}/trees/9`,
          { ...treeJson(9, prefix), kind: 'érable' },
        ]);
      });

      it.each([
        [415, 'text/plain', json],
        [415, 'text/csv', json],
        [400, 'application/json', '{"id":'],
        [400, 'application/json', ''],
        [400, 'application/hal+json', ''],
        [400, 'application/hal+xml', '<resource>'],
        [413, 'application/json', JSON.stringify({ kind: 'x'.repeat(5000) })],
        [422, 'application/json', '{"age":"old"}'],
      ])('is refused with %i as %s', async (status, type, body) => {
        expect(head(await post(`${prefix}/trees`, type, body))).toEqual([status, 'application/problem+json']);
      });

      it('is refused while it is still arriving, once it is too large', async () => {
        const headers = { 'content-type': 'application/hal+xml' };
        const upload = httpRequest(`${origin}${prefix}/trees`, { method: 'POST', headers });
        upload.on('error', () => {}).write(' '.repeat(10_000));
        const [response] = await once(upload, 'response');
        upload.destroy();
        expect(response.statusCode).toBe(413);
      });
    });

    it('sends the problem of an HttpError in the negotiated format', async () => {
      const response = await get('/busy', { accept: 'application/hal+xml' });
      expect([...head(response), response.headers.get('retry-after')]).toEqual([429, 'application/problem+xml', '5']);
      expect(await response.text()).toContain('<detail>Wait.</detail>');
    });

    it.each(['/crash', '/breaks-at-once'])('reports the failure of %s and tells the caller nothing', async (path) => {
      const problem = {
        type: 'about:blank',
        title: 'Internal Server Error',
        status: 500,
        code: 'internal_server_error',
      };
      const response = await get(path);
      expect([response.status, await response.json(), seen.errors.length]).toEqual([500, problem, 1]);
    });

    it.each(['json', 'xml'])('streams a cursor as %s', async (format) => {
      const response = await get('/all', { accept: `application/hal+${format}` });
      expect(response.headers.get('content-length')).toBeNull();
      expect(parseHal(await response.text()).embedded('trees')).toHaveLength(3000);
    });

    it.each(['/breaks-later', '/api/breaks-later'])('aborts %s, whose stream fails half-way', async (path) => {
      const response = await get(path);
      expect(response.status).toBe(200);
      await expect(response.text()).rejects.toThrow();
      expect(seen.errors.map(String)).toEqual(['Error: connection to db-7 lost']);
    });

    it('never completes a 200 whose stream fails right after its first chunk', async () => {
      const outcome = get('/breaks-early').then((response) => response.text().then(() => response.status));
      expect(await outcome.catch(() => 'aborted')).toBeOneOf(['aborted', 500]);
    });

    it.each(['/endless', '/api/endless'])(
      'pauses %s for a slow caller, and closes it when they leave',
      async (path) => {
        const download = httpRequest(origin + path).end();
        await once(download, 'response');
        let before = -1;
        const paused = () => expect(before).toBe((before = seen.cursor.read));
        await vi.waitFor(paused, { interval: 200, timeout: 30_000 });
        expect(seen.cursor.closed).toBe(false);
        download.destroy();
        await vi.waitFor(() => expect(seen.cursor.closed).toBe(true), 10_000);
      },
    );

    it.each(['/endless', '/api/endless'])('closes %s when a caller who takes gzip leaves', async (path) => {
      const download = httpRequest(origin + path, { headers: { 'accept-encoding': 'gzip' } }).end();
      await once(download, 'response');
      download.destroy();
      await vi.waitFor(() => expect(seen.cursor.closed).toBe(true), 10_000);
    });

    it('answers 500 when a mounted handler rejects', async () => {
      expect(head(await get('/api/rejects'))).toEqual([500, 'application/problem+json']);
    });

    it('closes a stream that HEAD does not send', async () => {
      const response = await get('/endless', {}, 'HEAD');
      expect([...head(response), response.headers.get('content-length')]).toEqual([200, 'application/hal+json', null]);
      expect(seen.cursor.closed).toBe(true);
    });

    it.each([
      ['/api', '/'],
      ['/api/', '/'],
      ['/api?x=1', '/?x=1'],
      ['/api/a/b%2Fc?x=1', '/a/b%2Fc?x=1'],
    ])('shows %s to a mounted handler as %s, and puts the prefix before its links', async (path, kind) => {
      const response = await get(path);
      expect(await response.json()).toEqual({ ...treeJson(1, '/api'), kind });
      expect(vary(response)).toEqual(['Origin', 'Accept']);
    });

    it('answers HEAD and If-None-Match through a mounted handler', async () => {
      const { headers } = await get('/api/x', {}, 'HEAD');
      expect(headers.get('content-length')).toBe(String((await (await get('/api/x')).text()).length));
      expect(head(await get('/api/x', { 'if-none-match': headers.get('etag') }))).toEqual([304, null]);
    });

    it('answers with a problem when the options for a request cannot be had', async () => {
      expect(head(await get('/trees/1', { role: 'forged' }))).toEqual([401, 'application/problem+json']);
    });

    it('leaves a path that only begins like the prefix to the framework', async () => {
      expect((await get('/apiary')).status).toBe(404);
    });

    it('passes a form to a mounted handler, and its empty answer back', async () => {
      const response = await post('/api/form', 'application/x-www-form-urlencoded', 'a=1&a=%C3%A9&b=x+y');
      expect(await response.json()).toEqual([...new URLSearchParams('a=1&a=é&b=x y')]);
      expect(head(await get('/api/gone', {}, 'DELETE'))).toEqual([204, null]);
    });
  });
}
