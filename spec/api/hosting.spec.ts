import { define } from 'represent-hal';
import { createApi } from 'represent-hal/api';
import { mount } from 'represent-hal/hono';
import { combineStores, ConflictError, memoryStore, StoreError, type Store, type Usage } from 'represent-hal/store';
import { Hono } from 'hono';
import { describe, expect, it } from 'vitest';
import { outcome } from './answers.js';
import { Badge, Bike, clientOf, Dock, notes, useRental } from './rental.js';

describe('an API with a prefix', () => {
  const rental = useRental('memory');

  it('answers below it, and puts it before every link', async () => {
    const send = rental.api({ prefix: '/api/' });
    const { body, headers } = await send('POST /api/bikes', { name: 'Elk', dock: '/api/docks/2' });
    expect([
      headers.get('location'),
      body._embedded.dock._links.self.href,
      (await send('GET /api/bikes?limit=1')).body._links.next.href,
      (await send('GET /api')).body._links['service-desc'].href,
      (await send('GET /api/openapi.json')).body.servers[0].url,
    ]).toStrictEqual(['/api/bikes/5', '/api/docks/2', '/api/bikes?page=2&limit=1', '/api/openapi.json', '/api']);
  });

  it.each(['/bikes', '/apis/bikes', '/', '/api/api/bikes'])('answers 404 for %s', async (path) => {
    expect((await rental.api({ prefix: '/api' })(`GET ${path}`)).status).toBe(404);
  });

  it('gives hooks the very request that it got', async () => {
    const request = new Request('http://api.test/api/bikes');
    const authorize = (attempt: any) => attempt.request === request;
    const api = createApi({ classes: [Bike, Dock, Badge], store: rental.store, prefix: '/api', authorize });
    expect((await api(request)).status).toBe(200);
  });

  it.each([
    ['/api', '/api/docks/1'],
    ['/eu', '/eu/api/docks/1'],
  ])('works under a mount at %s', async (prefix, path) => {
    const api = createApi({ classes: [Dock], store: rental.store, prefix: '/api' });
    const app = new Hono().use(mount(api, { prefix }));
    expect((await clientOf(async (request) => app.fetch(request))(`GET ${path}`)).body._links.self.href).toBe(path);
  });
});

describe('a write from another origin', () => {
  const [partner, stranger] = ['https://partner.example', 'https://stranger.example'];
  const routes = [{ crud: '/notes' }, { name: 'pin', pattern: '/notes/:id/pin', methods: ['POST'] as const }];
  const start = (options = {}) =>
    clientOf(notes({ routes }, { actions: { pin: { POST() {} } }, trustedOrigins: [partner], ...options }));

  it.each([
    [stranger, 'application/json', 'cors', 204],
    [stranger, 'application/ld+json', 'cors', 204],
    [stranger, 'Text/Plain; x=application/json', 'no-cors', 403],
    [stranger, 'multipart/form-data; boundary=x', 'navigate', 403],
    [stranger, 'text/ping', 'no-cors', 403],
    [stranger, undefined, 'cors', 403],
    [partner, undefined, 'cors', 204],
    [partner, 'multipart/form-data; boundary=x', 'cors', 204],
    [partner, 'application/x-www-form-urlencoded', 'navigate', 403],
    [`${partner}.evil.test`, undefined, 'cors', 403],
  ])('from %s as %s by %s is answered %i', async (origin, type, mode, status) => {
    const headers = { origin, 'sec-fetch-site': 'cross-site', 'sec-fetch-mode': mode };
    for (const page of [true, false]) {
      const answer = await start({ page })('POST /notes/1/pin', undefined, {
        ...headers,
        ...(type && { 'content-type': type }),
      });
      expect(answer.status).toBe(status);
    }
  });

  it('is granted a preflight only if the origin is trusted, with no hook asked', async () => {
    const send = start({ context: () => Promise.reject(new Error('No credentials.')) });
    const asks = { 'access-control-request-method': 'PATCH', 'access-control-request-headers': 'if-match' };
    const granted = async (origin: string) => {
      const { status, headers } = await send('OPTIONS /notes/1', undefined, { origin, ...asks });
      return [status, ...['origin', 'methods', 'headers'].map((name) => headers.get(`access-control-allow-${name}`))];
    };
    expect(await granted(partner)).toStrictEqual([204, partner, 'PATCH', 'if-match']);
    expect(await granted(stranger)).toStrictEqual([204, null, null, null]);
  });

  it('lets a trusted origin read tags and errors', async () => {
    const { headers } = await start()('GET /notes/9', undefined, { origin: partner });
    expect(headers.get('access-control-allow-origin')).toBe(partner);
    expect(headers.get('access-control-expose-headers')).toContain('ETag');
    expect(headers.get('vary')).toBe('Accept, Origin');
  });

  it.each(['*', 'null', 'https://*.example', `${partner}/`])('cannot be trusted as %s', (origin) => {
    expect(() => start({ trustedOrigins: [origin] })).toThrow(
      'Option trustedOrigins[0] of createApi must be an origin',
    );
  });
});

describe('what a store says', () => {
  const rental = useRental('memory');
  const failing = (error: Error): Store => {
    const fail = () => Promise.reject(error);
    return { ...rental.store, find: fail, list: fail, insert: fail };
  };

  it.each([
    ['GET /bikes/1', new StoreError('store_unavailable', 'The store cannot be reached.'), 503, 'store_unavailable'],
    ['POST /docks', new ConflictError('write_conflict', 'Try it again.'), 409, 'write_conflict'],
    ['GET /bikes?name=x', new StoreError('invalid_query', 'A value is unreadable.'), 400, 'invalid_query'],
    ['GET /bikes/1', new StoreError('invalid_query', 'A value is unreadable.'), 404, 'not_found'],
  ])('answers %s, when it is %o, with %i', async (line, error, ...expected) => {
    const send = rental.api({ store: failing(error), onError() {} });
    expect(outcome(await send(line, line.startsWith('POST') ? { name: 'Pier' } : undefined))).toStrictEqual(expected);
  });

  it('about a route stops the API from starting, also through combineStores', () => {
    const asked: Usage[] = [];
    const check = (_: unknown, usage: Usage) => (asked.push(usage), ['Bike cannot be kept.']);
    const store = combineStores({ ...rental.store, check });
    expect(() => createApi({ classes: [Bike], store })).toThrow(/^Bike cannot be kept\.$/);
    expect(asked.slice(0, 2)).toStrictEqual([
      {
        filters: ['name', 'motto', 'rent', 'cost', 'dock', 'dock.name', 'badges'],
        sort: ['name', 'rent', 'cost'],
        writes: ['insert'],
      },
      { filters: ['id'], sort: [], writes: ['update', 'remove'] },
    ]);
  });
});

describe('a class that input cannot set', () => {
  const start = (route: object, property: object = { readOnly: true }) => {
    class Gauge {
      id = 0;
    }
    define(Gauge, { routes: [{ crud: '/gauges', ...route }], properties: { id: property } });
    return () => createApi({ classes: [Gauge], store: memoryStore([Gauge]) });
  };

  it('cannot have a route that writes', () => {
    expect(start({})).toThrow("Route 'gauges' (/gauges) of Gauge takes POST, but the class has no property that input");
    expect(start({ methods: ['GET', 'DELETE'] })).not.toThrow();
  });

  it('refuses the write of a caller who lacks the view in which it can be set', async () => {
    const send = clientOf(start({}, { views: ['staff'] })());
    for (const body of [{}, { id: 1 }]) expect((await send('POST /gauges', body)).status).toBeOneOf([403, 422]);
  });
});

describe('fields in a header', () => {
  const rental = useRental('memory');

  it('narrow a row and a page, unless the query names some', async () => {
    const send = (path: string) =>
      rental.api({ fieldsHeader: 'X-Fields' })(`GET ${path}`, undefined, { 'x-fields': 'name, dock.name' });
    const { body, headers } = await send('/bikes/1');
    const dock = { name: 'Quay', _links: { self: { href: '/docks/1' } } };
    expect(body).toStrictEqual({ name: 'Ant', _links: { self: { href: '/bikes/1' } }, _embedded: { dock } });
    expect(headers.get('vary')).toBe('Accept, X-Fields');
    expect((await send('/bikes')).body._embedded.bikes[0]).toStrictEqual(body);
    expect(Object.keys((await send('/bikes/1?fields=rent')).body)).toStrictEqual(['rent', '_links']);
  });
});

describe('the option vary', () => {
  const rental = useRental('memory');

  it.each(['/', '/bikes', '/bikes/1'])('names the headers that the answer to %s depends on', async (path) => {
    const { headers } = await rental.api({ vary: ['Accept-Language'] })(`GET ${path}`);
    expect(headers.get('vary')).toBe('Accept, Accept-Language');
  });
});

describe('a custom action for OPTIONS', () => {
  const rental = useRental('memory');
  const actions = {
    bike: { OPTIONS: ({ object }: any) => ({ rentable: object.rent > 5 }) },
    bikes: { OPTIONS: ({ proceed }: any) => proceed() },
  };

  it('answers with its value and Allow', async () => {
    const { status, body, headers } = await rental.api({ actions })('OPTIONS /bikes/1', undefined, {
      'if-match': '"x"',
    });
    const allow = 'GET, HEAD, PUT, PATCH, DELETE, OPTIONS';
    expect([status, body, headers.get('allow')]).toStrictEqual([200, { rentable: true }, allow]);
    expect((await rental.api({ actions })('OPTIONS /bikes')).status).toBe(204);
  });

  it('is for those who may read', async () => {
    const send = rental.api({ actions, authorize: ({ method }) => method !== 'GET' });
    expect((await send('OPTIONS /bikes/1')).status).toBe(403);
  });
});
