import express from 'express';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { HalSerializer, define, listOf, shape, type Definition } from 'represent-hal';
import { createApi, type ApiOptions } from 'represent-hal/api';
import { mount } from 'represent-hal/express';
import { HttpError } from 'represent-hal/http';
import { memoryStore } from 'represent-hal/store';
import { describe, expect, it } from 'vitest';
import { Badge, Bike, Dock, clientOf, notes, useRental } from './rental.js';

const crud: Definition = { routes: [{ crud: '/notes' }] };
const FORMS = { accept: 'application/prs.hal-forms+json' };

describe('custom actions', () => {
  it('replace a default, and may proceed to it', async () => {
    const actions: ApiOptions['actions'] = {
      note: {
        DELETE: async ({ store, type, params, revision }) =>
          void (await store.update(type, params.id!, { text: 'gone' }, { revision })),
        GET: ({ object, proceed }) =>
          (object as { text: string }).text === 'gone' ? new Response(null, { status: 410 }) : proceed(),
      },
    };
    const send = clientOf(notes(crud, { actions }));
    const statuses: number[] = [];
    for (const line of ['GET /notes/1', 'DELETE /notes/1', 'GET /notes/1', 'DELETE /notes/9'])
      statuses.push((await send(line)).status);
    expect(statuses).toStrictEqual([200, 204, 410, 404]);
  });

  it('may read the body before they proceed, and keep the tag of a row that they give back', async () => {
    const actions: ApiOptions['actions'] = {
      note: { GET: ({ object }) => object, PATCH: ({ read, type, proceed }) => read(type).then(proceed) },
    };
    const send = clientOf(notes(crud, { actions }));
    const headers = { 'if-match': (await send('GET /notes/1')).headers.get('etag')! };
    expect((await send('PATCH /notes/1', { text: 'new' }, headers)).body.text).toBe('new');
  });

  it('get parameters that are no properties, and read a body', async () => {
    const Shout = shape<{ words: string }>()({ properties: { words: { type: 'string', required: true } } });
    const api = notes(
      { routes: [{ name: 'echo', pattern: '/echo/:times', methods: ['POST'] }] },
      { actions: { echo: { POST: async ({ params, read }) => ({ ...params, ...((await read(Shout)) as object) }) } } },
    );
    expect((await clientOf(api)('POST /echo/2', { words: 'hi' })).body).toStrictEqual({ times: '2', words: 'hi' });
    expect((await clientOf(api)('POST /echo/2', {})).status).toBe(422);
  });
});

describe('applying input', () => {
  function start<T extends object>(type: new () => T, definition: Definition<T>, rows: Record<string, unknown>[] = []) {
    const store = memoryStore([{ type: define(type, definition as never), rows }]);
    const stored = async (id: string | number = 1) => ({ ...(await store.find(type, id))?.object });
    return { send: clientOf(createApi({ classes: [type], store })), stored };
  }

  it('goes through a handler method, which sees only exposed members and loses no update', async () => {
    class Counter {
      id = 0;
      count = 0;
      async add({ step, ...others }: { step: number }): Promise<void> {
        if (step < 1) throw new HttpError(422);
        this.count += await Promise.resolve(step + Object.keys(others).length);
      }
    }
    const { send, stored } = start(Counter, {
      routes: [{ crud: '/counters', handler: 'add', expose: ['count', 'step'] }],
    });
    await send('POST /counters', { step: 2, id: 7 });
    await Promise.all(Array.from({ length: 20 }, () => send('PATCH /counters/1', { step: 1 })));
    expect((await send('PATCH /counters/1', { step: 0 })).status).toBe(422);
    expect(await stored()).toStrictEqual({ id: 1, count: 22 });
  });

  it('stores what setters and hooks do, and keeps a write-only value through a PUT', async () => {
    class User {
      id = 0;
      name = '';
      slug = '';
      hash = '';
    }
    const { send, stored } = start(User, {
      routes: [{ crud: '/users' }],
      properties: {
        hash: { hide: true },
        slug: { readOnly: true },
        password: { writeOnly: true, setter: (user, value) => (user.hash = `#${value}`) },
      },
      hooks: { postDeserialize: (user) => (user.slug = user.name.toLowerCase()) },
    });
    await send('POST /users', { name: 'Ada', password: 'x' });
    await send('PUT /users/1', { name: 'Bo' });
    expect(await stored()).toStrictEqual({ id: 1, name: 'Bo', slug: 'bo', hash: '#x' });
  });

  it('merges nested values in a PATCH and replaces them in a PUT', async () => {
    class Page {
      id = 0;
      style: object = {};
    }
    const { send } = start(Page, { routes: [{ crud: '/pages' }] }, [{ style: { font: 'serif', size: 1, ink: 'red' } }]);
    expect((await send('PATCH /pages/1', { style: { size: 2, ink: null } })).body.style).toStrictEqual({
      font: 'serif',
      size: 2,
    });
    expect((await send('PUT /pages/1', { style: { size: 3 } })).body.style).toStrictEqual({ size: 3 });
  });

  it('keeps the part of a nested value that is not exposed', async () => {
    class Home {
      id = 0;
      address: object = {};
    }
    const routes = [{ crud: '/homes', expose: [{ address: ['city'] }] }];
    const { send, stored } = start(Home, { routes }, [{ address: { city: 'Oslo', door: '4' } }]);
    expect((await send('PUT /homes/1', { address: { city: 'Rome', door: '9' } })).body.address).toStrictEqual({
      city: 'Rome',
    });
    await send('PUT /homes/1', {});
    expect((await send('PATCH /homes/1', { address: null })).body.issues[0].code).toBe('partly_exposed');
    expect(await stored()).toStrictEqual({ id: 1, address: { city: 'Rome', door: '4' } });
  });

  it('lets the caller choose only a natural key, and never change it', async () => {
    const part = start(
      class Part {
        code = '';
      },
      { id: 'code', routes: [{ crud: '/parts' }] },
    );
    expect((await part.send('POST /parts', { code: 'X/9' })).headers.get('location')).toBe('/parts/X%2F9');
    expect((await part.send('PUT /parts/X%2F9', { code: 'Y' })).body.issues[0].code).toBe('id_changed');
    expect((await clientOf(notes(crud))('POST /notes', { id: 70 })).body.id).toBe(4);
  });

  it('creates and changes subtypes through the routes of their base', async () => {
    class Vehicle {
      id = 0;
    }
    class Tram extends Vehicle {
      line = '';
    }
    const { send } = start(Vehicle, {
      routes: [{ crud: '/vehicles' }],
      discriminator: { field: 'kind', map: { tram: () => Tram } },
    });
    await send('POST /vehicles', { kind: 'tram', line: 'A' });
    const tram = { kind: 'tram', id: 1, line: 'B', _links: { self: { href: '/vehicles/1' } } };
    expect((await send('PATCH /vehicles/1', { line: 'B' })).body).toStrictEqual(tram);
    expect((await send('POST /vehicles', { kind: 'blimp' })).status).toBe(422);
  });
});

describe('relations', () => {
  class Team {
    id = 0;
    slug = '';
    players?: Player[];
  }
  class Player {
    id = 0;
    team?: Team;
  }
  define(Team, {
    routes: [{ name: 'team', pattern: '/teams/:slug' }],
    properties: { id: { hide: true }, players: { type: listOf(() => Player), embedded: true } },
  });
  define(Player, {
    routes: [
      { crud: '/players' },
      { name: 'squad', pattern: '/teams/:key/players', params: { key: 'team.slug' }, collection: true },
    ],
    properties: { team: { type: () => Team, embedded: true } },
  });
  const start = (serializer?: HalSerializer) => {
    const teams = { type: Team, mappedBy: { players: 'team' }, rows: [{ slug: 'reds' }] };
    return clientOf(createApi({ classes: [Team, Player], store: memoryStore([teams, Player]), serializer }));
  };

  it('looks up a link that does not hold the id, and ends classes that embed each other', async () => {
    const send = start();
    const player = { id: 1, _links: { self: { href: '/players/1' } } };
    const team = { slug: 'reds', _links: { self: { href: '/teams/reds' } }, _embedded: { players: [player] } };
    expect((await send('POST /players', { team: '/teams/reds' })).body).toStrictEqual({
      ...player,
      _embedded: { team },
    });
    expect((await send('GET /teams/reds/players')).body.total).toBe(1);
    expect((await send('POST /players', { team: '/teams/blues' })).status).toBe(409);
  });

  it('loads as deep as maxDepth says', async () => {
    const send = start(new HalSerializer({ maxDepth: 0 }));
    const { body } = await send('POST /players', { team: '/teams/reds' });
    expect(body._embedded).toStrictEqual({ team: { _links: { self: { href: '/teams/reds' } } } });
  });
});

describe('forms and the page', () => {
  const rental = useRental('memory');
  const summary = ({ _templates = {} }: any) =>
    Object.values<any>(_templates).map(
      (form) => `${form.method} ${form.target} ${form.properties.map((field: any) => field.name)}`,
    );

  it('offers the writes that this caller may make', async () => {
    const send = rental.api({
      authorize({ method, type, route }) {
        if (type.name === 'Dock' && method !== 'GET') throw new HttpError(401);
        return method !== 'DELETE' && route !== 'badges';
      },
    });
    const { body } = await send('GET /bikes/1', undefined, FORMS);
    expect(summary(body)).toStrictEqual(['PATCH /bikes/1 name,motto,rent,dock,badges', 'PATCH /signs/Ant motto,dock']);
    expect(summary(body._embedded.dock)).toStrictEqual([]);
    const links = body._templates.default.properties.map((field: any) => field.options?.link?.href);
    expect(links.filter(Boolean)).toStrictEqual(['/docks']);
    expect(summary((await send('GET /bikes?rent=9', undefined, FORMS)).body)).toStrictEqual([
      'POST /bikes name,motto,rent,dock,badges',
      'GET /bikes?rent=9 name.contains,motto.contains,rent.gte,rent.lte,dock,dock.name.contains,badges,sort',
    ]);
  });

  it('has a page only when asked to, whose tag a write accepts', async () => {
    const browser = { accept: 'text/html,application/xml;q=0.9,*/*;q=0.8' };
    expect((await rental.api()('GET /bikes/1', undefined, browser)).body.id).toBe(1);
    const { text } = await rental.api({ page: true })('GET /bikes/1', undefined, browser);
    const headers = { 'if-match': /data-etag="([^"]+)"/.exec(text)![1]!.replace(/&quot;|&#34;/g, '"') };
    const write = async (rent: number) => (await rental.api()('PATCH /bikes/1', { rent }, headers)).status;
    expect([await write(1), await write(2)]).toStrictEqual([200, 412]);
  });

  it.each([
    [false, { origin: 'http://other.test', 'content-type': 'text/plain' }, 403],
    [false, { 'sec-fetch-site': 'same-site', 'content-type': 'application/x-www-form-urlencoded' }, 403],
    [false, { 'content-type': 'text/plain' }, 415],
    [false, { origin: 'http://other.test' }, 201],
    [true, { origin: 'http://other.test' }, 201],
    [true, { origin: 'http://other.test', 'content-type': 'text/plain' }, 403],
    [true, { origin: 'http://api.test' }, 201],
  ])('with page: %s, answers a POST that has %j with %i', async (page, headers, status) => {
    expect((await rental.api({ page })('POST /bikes', { name: 'Elk' }, headers)).status).toBe(status);
  });

  it('writes and reads links under the prefix of a mount', async () => {
    const api = createApi({ classes: [Bike, Dock, Badge], store: rental.store });
    const server = express().use('/v2', mount(api)).listen(0, '127.0.0.1');
    await once(server, 'listening');
    try {
      const send = clientOf(fetch, `http://127.0.0.1:${(server.address() as AddressInfo).port}`);
      const { body, headers } = await send('POST /v2/bikes', { name: 'Elk', dock: '/v2/docks/2' }, FORMS);
      const hrefs = [headers.get('location'), body._embedded.dock._links.self.href, body._templates.default.target];
      expect(hrefs).toStrictEqual(['/v2/bikes/5', '/v2/docks/2', '/v2/bikes/5']);
      expect((await send('GET /v2/bikes?limit=1')).body._links.next.href).toMatch(/^\/v2\/bikes\?/);
      expect((await send('GET /v2')).body._links['service-desc'].href).toBe('/v2/openapi.json');
    } finally {
      server.close().closeAllConnections();
    }
  });
});
