import { dateOf, define, HalSerializer, listOf, mapOf, type Definition } from 'represent-hal';
import { createApi } from 'represent-hal/api';
import { memoryStore, type Store } from 'represent-hal/store';
import { typeormStore } from 'represent-hal/typeorm';
import { EntitySchema } from 'typeorm';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { startDatabase, type TestDatabase } from '../integrations/typeorm/databases.js';
import { outcome, tagOf } from './answers.js';
import { clientOf, notes, type Client } from './rental.js';

describe.each(['SQLite', 'PostgreSQL'] as const)('an entity that declares no types, on %s', (engine) => {
  class Crew {
    id?: number;
  }
  class Sailor {
    id?: number;
    fullName = '';
    age = 0;
    born = new Date(0);
    crewId: number | null = null;
    crew?: Crew;
    pinHash?: string;
  }
  define(Sailor, { routes: [{ crud: '/sailors' }], properties: { pinHash: { hide: true }, crew: { hide: true } } });
  const id = { type: Number, primary: true, generated: true } as const;
  let database: TestDatabase, store: Store, send: Client;

  beforeAll(async () => {
    const [text, number] = [{ type: String }, { type: Number }];
    database = await startDatabase(engine, [
      new EntitySchema<Crew>({ name: 'Crew', target: Crew, columns: { id } }),
      new EntitySchema<Sailor>({
        name: 'Sailor',
        target: Sailor,
        columns: {
          id,
          fullName: text,
          age: number,
          born: { type: Date },
          crewId: { ...number, nullable: true },
          pinHash: text,
        },
        relations: { crew: { type: 'many-to-one', target: 'Crew', joinColumn: { name: 'crewId' } } },
      }),
    ]);
    store = typeormStore(database.source);
    await store.insert(Sailor, { fullName: 'Ann', age: 30, pinHash: 'x' });
    send = clientOf(createApi({ classes: [Sailor], store, serializer: new HalSerializer({ naming: 'snake_case' }) }));
  });
  afterAll(() => database.close());

  it.each([
    { age: 'x' },
    { age: 1.5 },
    { age: 1e30 },
    { age: {} },
    { full_name: [1] },
    { full_name: null },
    { born: 'no' },
    { crew_id: {} },
  ])('refuses %j under its name on the wire, and changes nothing', async (patch) => {
    const before = await store.find(Sailor, 1);
    const { status, body } = await send('PATCH /sailors/1', patch);
    expect([status, body.issues[0].path]).toStrictEqual([422, Object.keys(patch)[0]]);
    expect(await store.find(Sailor, 1)).toStrictEqual(before);
  });

  it('names no hidden property in an error of the store', async () => {
    const details = [await send('POST /sailors', { full_name: 'Bo' }), await send('PATCH /sailors/1', { crew_id: 9 })];
    expect(details.map(({ status, body }) => [status, body.detail])).toStrictEqual([
      [422, 'Sailor lacks a value that the store accepts.'],
      [409, 'Sailor links to a row that does not exist.'],
    ]);
    expect(details[0]!.text).not.toMatch(/pin/i);
  });

  it('finds no text in a number', async () => {
    expect((await send('GET /sailors?id.contains=1')).body.total).toBe(0);
  });
});

describe('a nested object with a hidden property', () => {
  class Stop {
    street = '';
    gate = 'none';
  }
  class Tour {
    id = 0;
    start?: Stop;
    stops?: Stop[];
    spares?: Map<string, Stop>;
  }
  define(Stop, { properties: { gate: { hide: true } } });
  define(Tour, {
    routes: [{ crud: '/tours' }],
    properties: {
      start: { type: () => Stop },
      stops: { type: listOf(() => Stop) },
      spares: { type: mapOf('string', () => Stop) },
    },
  });
  const stop = (street: string, gate = street.toUpperCase()) => Object.assign(new Stop(), { street, gate });
  let store: Store;
  beforeEach(() => {
    const row = { start: stop('a'), stops: [stop('b'), stop('c')], spares: new Map([['x', stop('d')]]) };
    store = memoryStore([{ type: Tour, rows: [row] }]);
  });

  it.each(['PUT', 'PATCH'])('keeps it through %s, also in a list that is reordered', async (method) => {
    const stops = ['new', 'c', 'b'].map((street) => ({ street }));
    const body = { start: { street: 'z' }, stops, spares: { x: { street: 'y' } } };
    await clientOf(createApi({ classes: [Tour], store }))(`${method} /tours/1`, body);
    expect({ ...(await store.find(Tour, 1))!.object }).toStrictEqual({
      id: 1,
      start: stop('z', 'A'),
      stops: [stop('new', 'none'), stop('c'), stop('b')],
      spares: new Map([['x', stop('y', 'D')]]),
    });
  });

  it('keeps it when PUT leaves out, and so resets, the other members of an inline value', async () => {
    class Depot {
      id = 0;
      stop = new Stop();
    }
    define(Depot, { routes: [{ crud: '/depots' }], properties: { stop: { type: () => Stop, inline: true } } });
    const depots = memoryStore([{ type: Depot, rows: [{ stop: stop('a') }] }]);
    await clientOf(createApi({ classes: [Depot], store: depots }))('PUT /depots/1', {});
    expect((await depots.find(Depot, 1))!.object.stop).toStrictEqual(stop('', 'A'));
  });

  it.each<[Definition<any>, string]>([
    [
      { routes: [{ crud: '/notes', sort: ['text'] }], properties: { text: { type: () => Stop } } },
      'is not a single value',
    ],
    [{ routes: [{ crud: '/notes', filters: ['text'], expose: ['text.street'] }] }, 'is not exposed'],
  ])('cannot be compared, which would give it away', (definition, reason) => {
    expect(() => notes(definition)).toThrow(reason);
  });
});

it('does not filter on a property that a subtype hides', async () => {
  class Post {
    id = 0;
    author = '';
  }
  class Tip extends Post {}
  define(Tip, { properties: { author: { hide: true } } });
  define(Post, {
    routes: [{ crud: '/posts', filters: ['author'] }],
    discriminator: { field: 'kind', map: { post: () => Post, tip: () => Tip } },
  });
  const send = clientOf(createApi({ classes: [Post], store: memoryStore([Post]) }));
  expect(outcome(await send('GET /posts?author=Ann'))).toStrictEqual([400, 'invalid_query']);
});

describe('a row that cannot be shown', () => {
  const xml = { accept: 'application/hal+xml' };

  it('is still confirmed as written', async () => {
    const send = clientOf(notes({ routes: [{ crud: '/notes' }] }));
    const created = await send('POST /notes', { text: '\u0007' }, xml);
    expect([created.status, created.headers.get('location'), created.text]).toStrictEqual([201, '/notes/4', '']);
    const changed = await send('PATCH /notes/4', { slug: 'bell' }, { ...xml, 'if-match': tagOf(created) });
    expect([changed.status, (await send('GET /notes/4')).body.slug]).toStrictEqual([204, 'bell']);
    expect((await send('GET /notes', undefined, xml)).status).toBe(406);
  });
});

describe('descriptions', () => {
  const send = clientOf(
    notes({
      routes: [{ crud: '/notes', methods: ['GET'], filters: ['slug', 'text'], sort: ['text'] }],
      properties: {
        id: { type: 'integer', xml: { attribute: true } },
        slug: { views: ['staff'] },
        text: { type: 'string' },
      },
    }),
  );

  it('give a collection a form for the filters that the caller can see, filled in from the query', async () => {
    const query = 'text.contains=o&text.ne=two&limit=1&page=2';
    const { body } = await send(`GET /notes?${query}`, undefined, { accept: 'application/prs.hal-forms+json' });
    const inline = [
      { prompt: 'Text, ascending', value: 'text' },
      { prompt: 'Text, descending', value: '-text' },
    ];
    expect(body._templates).toStrictEqual({
      default: {
        ...{ title: 'Filter', method: 'GET', target: '/notes?text.ne=two&limit=1' },
        properties: [
          { name: 'text.contains', prompt: 'Text contains', type: 'text', value: 'o' },
          { name: 'sort', prompt: 'Sort by', type: 'text', options: { inline, maxItems: 1 } },
        ],
      },
    });
  });

  it('name the elements and attributes of an XML body', async () => {
    const { content } = (await send('GET /openapi.json')).body.paths['/notes/{id}'].get.responses[200];
    const { xml, properties } = content['application/hal+xml'].schema;
    expect([xml, Object.keys(properties), properties.id]).toStrictEqual([
      { name: 'resource' },
      ['href', 'link', 'id', 'text', 'resource'],
      { type: 'integer', xml: { attribute: true } },
    ]);
    expect((await send('GET /notes/1', undefined, { accept: 'application/hal+xml' })).text).toMatch(
      /<resource href="\/notes\/1" id="1"><text>one<\/text><\/resource>/,
    );
  });
});

it('says what a filter on a formatted date takes', async () => {
  const definition = {
    routes: [{ crud: '/notes', filters: ['day'] }],
    properties: { day: { type: dateOf({ format: 'dd.MM.yyyy' }) } },
  };
  expect((await clientOf(notes(definition))('GET /notes?day=31.02.2031')).body.detail).toBe(
    "The parameter 'day' must be a valid value, in the form that responses have.",
  );
});

it('resets an object that a PUT leaves out only if the caller was shown some of it', async () => {
  class Costs {
    net = 0;
  }
  class Offer {
    id = 0;
    costs: Costs | null = null;
  }
  define(Costs, { properties: { net: { views: ['staff'] } } });
  define(Offer, { routes: [{ crud: '/offers' }], properties: { costs: { skipWhenEmpty: 'written' } } });
  const costs = Object.assign(new Costs(), { net: 77 });
  const store = memoryStore([{ type: Offer, rows: [{ costs }] }]);
  const afterPut = async (view?: string) => {
    await clientOf(createApi({ classes: [Offer], store, view: () => view }))('PUT /offers/1', { id: 1 });
    return (await store.find(Offer, 1))?.object.costs;
  };
  expect([await afterPut(), await afterPut('staff')]).toStrictEqual([costs, null]);
});
