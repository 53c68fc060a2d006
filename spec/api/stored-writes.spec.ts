import { define, HalSerializer, listOf, shape, type Definition } from 'represent-hal';
import { createApi, type ApiOptions } from 'represent-hal/api';
import { memoryStore } from 'represent-hal/store';
import { describe, expect, it } from 'vitest';
import { made } from '../hydrator/faults.js';
import { self } from './answers.js';
import { clientOf, type Answer } from './rental.js';

/** An API over some tables, and the first table's rows as they are stored. */
function serve(tables: any[], options: Partial<ApiOptions> = {}) {
  const store = memoryStore(tables);
  const classes = tables.map(({ type }) => type);
  const send = clientOf(createApi({ classes, store, ...options }));
  return {
    store,
    send,
    row: async (id = 1, load = {}): Promise<any> => (await store.find(classes[0], id, { load }))?.object,
  };
}

const faults = ({ status, body }: Answer) => [
  status,
  ...(body.issues ?? []).map(({ path, code }) => `${path}: ${code}`),
];
const XML = { accept: 'application/hal+xml', 'content-type': 'application/hal+xml' };

describe('a field that rows have and nothing declares', () => {
  const routes = [{ crud: '/boats' }];
  class Boat {
    id = 0;
    name = '';
  }
  define(Boat, { routes, properties: { pin: { hide: true } } } as Definition<any>);
  const Row = shape<any>()({ name: 'Boat', routes, properties: { name: { type: 'string' }, pin: { hide: true } } });
  const rows = [{ name: 'Tern', berth: 'A1', built: new Date(0), masts: 2, pin: '1' }, { name: 'Skua' }];

  describe.each([
    ['a class', Boat],
    ['a shape', Row],
  ])('of %s', (_, type) => {
    it.each([
      ['PATCH /boats/1', 1],
      ['PUT /boats/1', 1],
      ['PATCH /boats/2', 2],
      ['POST /boats', 3],
    ])('is stored by %s, and no other is', async (line, id) => {
      const { send, row } = serve([{ type, rows }]);
      await send(line, { name: 'Auk', berth: 'B2', built: '2031-03-09T00:00:00Z', pin: '9', admin: true });
      const { berth, built, pin, admin } = await row(id);
      expect([berth, built, pin, admin]).toStrictEqual([
        'B2',
        new Date('2031-03-09'),
        id === 1 ? '1' : undefined,
        undefined,
      ]);
    });

    it('is unchanged by XML that is sent back, and by a PUT that leaves it out', async () => {
      const { send, row } = serve([{ type, rows }], { unknown: 'error' });
      const before = await row();
      expect((await send('PUT /boats/1', (await send('GET /boats/1', undefined, XML)).text, XML)).status).toBe(200);
      await send('PUT /boats/1', { name: 'Tern' });
      expect(await row()).toStrictEqual(before);
    });
  });

  it('is stored inside nested values too', async () => {
    const Sail = shape<any>()({ name: 'Sail', properties: { cut: { type: 'string' } } });
    const Yacht = shape<any>()({ name: 'Yacht', routes, properties: { sails: { type: listOf(() => Sail) } } });
    const { send, row } = serve([{ type: Yacht, rows: [{ sails: [{ cut: 'jib', area: 9 }] }] }]);
    const sails = [{ cut: 'jib', area: 11 }];
    await send('PATCH /boats/1', { sails });
    await send('POST /boats', { sails });
    expect([(await row(1)).sails, (await row(2)).sails]).toStrictEqual([sails, sails]);
  });
});

describe('members that cannot be stored', () => {
  class Kettle {
    id = 0;
    litres = 1;
    made = new Date(0);
    cost = 4;
    get cups(): number {
      return this.litres * 4;
    }
  }
  define(Kettle, {
    routes: [{ crud: '/kettles' }],
    properties: { litres: { type: 'number' }, made: { readOnly: true }, cost: { hide: true }, cups: { show: true } },
  });
  const tables = [{ type: Kettle, rows: [{ litres: 2 }] }];

  it.each(['POST /kettles', 'PUT /kettles/1', 'PATCH /kettles/1'])(
    'make %s fail if there is no other',
    async (line) => {
      const { send, row } = serve(tables);
      const answers = [
        await send(line, { kettle: { litres: 3 } }),
        await send(line, { cost: 1, ...self('/kettles/1') }),
        await send(line, { _embedded: { kettle: { litres: 3 } } }),
        await send(line, '<resource><kettle><litres>3</litres></kettle></resource>', { 'content-type': 'text/xml' }),
      ];
      expect(answers.map(faults)).toStrictEqual(answers.map(() => [422, ': no_known_member']));
      expect([await row(1), await row(2)]).toStrictEqual([made(Kettle, { id: 1, litres: 2 }), undefined]);
    },
  );

  it("are each refused under unknown: 'error', a hidden one like one that does not exist", async () => {
    const { send } = serve(tables, { unknown: 'error' });
    expect(faults(await send('POST /kettles', { litres: 1, cost: 1, lid: 1 }))).toStrictEqual([
      422,
      'cost: unknown_property',
      'lid: unknown_property',
    ]);
    const { body } = await send('GET /kettles/1');
    expect(faults(await send('PUT /kettles/1', { ...body, cups: 9 }))).toStrictEqual([422, 'cups: read_only']);
    expect((await send('PUT /kettles/1', { ...body, litres: 3 })).body.cups).toBe(12);
  });

  it('are refused when a PATCH changes them, and accepted when it repeats them', async () => {
    const { send, row } = serve(tables);
    expect(faults(await send('PATCH /kettles/1', { litres: 3, made: '2031-03-09T00:00:00Z', cups: 5 }))).toStrictEqual([
      422,
      'made: read_only',
      'cups: read_only',
    ]);
    expect((await row()).litres).toBe(2);
    expect((await send('PATCH /kettles/1', { litres: 3, made: '1970-01-01T01:00:00+01:00', cups: 8 })).status).toBe(
      200,
    );
  });

  it('may be out of date in a fetched document, so that a PUT can be repeated', async () => {
    const { send } = serve(tables);
    const document = { ...(await send('GET /kettles/1')).body, litres: 3 };
    const answers = [await send('PUT /kettles/1', document), await send('PUT /kettles/1', document)];
    expect(answers.map(({ body }) => body.cups)).toStrictEqual([12, 12]);
  });

  it('include one that the store says it does not keep', async () => {
    const store = { ...memoryStore(tables), keeps: (_, key) => key !== 'litres' };
    const send = clientOf(createApi({ classes: [Kettle], store }));
    expect(faults(await send('PATCH /kettles/1', { litres: 3 }))).toStrictEqual([422, 'litres: read_only']);
  });
});

it('stores a private field through its getter and setter', async () => {
  class Stove {
    id = 0;
    #heat = 1;
    read() {
      return this.#heat;
    }
    turn(heat) {
      this.#heat = heat;
    }
  }
  define(Stove, { routes: [{ crud: '/stoves' }], properties: { '#heat': { getter: 'read', setter: 'turn' } } });
  const { send, row } = serve([{ type: Stove }]);
  const heats = [];
  for (const [line, body] of [
    ['POST /stoves', { heat: 3 }],
    ['PATCH /stoves/1', { heat: 5 }],
    ['PUT /stoves/1', {}],
  ] as const) {
    await send(line, body);
    heats.push((await row()).read());
  }
  expect(heats).toStrictEqual([3, 5, 1]);
});

it.each([{}, XML])('keeps bytes as bytes through GET and PUT with %j', async (headers) => {
  class Print {
    id = 0;
    page = Buffer.alloc(0);
    mark = new Uint8Array();
    later?: Buffer;
  }
  define(Print, { routes: [{ crud: '/prints' }] });
  const first = { page: Buffer.from([0xc3, 0x28, 0]), mark: Uint8Array.of(7), later: Buffer.from('x') };
  const { send, row } = serve([{ type: Print, rows: [first, { page: Buffer.from([1]), mark: Uint8Array.of(1, 2) }] }]);
  const { text } = await send('GET /prints/1', undefined, headers);
  await send('PUT /prints/1', text, headers);
  await send('POST /prints', text, headers);
  expect(await row(1)).toStrictEqual(made(Print, { id: 1, ...first }));
  expect(await row(3)).toMatchObject({ page: first.page, mark: first.mark });
});

describe('a nested value', () => {
  class Lock {
    label = '';
    jammed = false;
    fitted = new Date();
  }
  class Key extends Lock {
    kind = 'key';
    pins = 5;
    secret = 'none';
  }
  class Code extends Lock {
    kind = 'code';
    digits = 4;
    secret = 'none';
  }
  define(Lock, {
    discriminator: { field: 'kind', map: { key: () => Key, code: () => Code } },
    properties: {
      label: { when: (lock) => !lock.jammed || lock.label !== 'sealed' },
      jammed: { hide: true },
      fitted: { readOnly: true },
    },
  });
  for (const type of [Key, Code]) define<any>(type, { properties: { secret: { hide: true } } });
  class Door {
    id = 0;
    lock?: Lock;
    spares: Lock[] = [];
  }
  define(Door, {
    routes: [{ crud: '/doors' }],
    properties: { lock: { type: () => Lock }, spares: { type: listOf(() => Lock) } },
  });
  const unseen = { jammed: true, fitted: new Date(0) };
  const key = (values = {}) => made(Key, { label: 'front', secret: 'cut', ...unseen, ...values });

  it.each([
    ['PUT', ''],
    ['PATCH', 'front'],
  ])('keeps what its base class hides when %s changes its subtype', async (method, label) => {
    const { send, row } = serve([{ type: Door, rows: [{ lock: key() }] }]);
    await send(`${method} /doors/1`, { lock: { kind: 'code', digits: 6 } });
    expect((await row()).lock).toStrictEqual(made(Code, { digits: 6, label, ...unseen }));
  });

  it('is not unlocked by being replaced', async () => {
    const { send, row } = serve([{ type: Door, rows: [{ lock: key({ label: 'sealed' }) }] }]);
    await send('PUT /doors/1', { lock: { kind: 'key', label: 'open', pins: 7 } });
    expect((await row()).lock).toStrictEqual(key({ label: 'sealed', pins: 7 }));
  });

  it('is recognised in a long list that is reversed', async () => {
    const spares = Array.from({ length: 60 }, (_, pins) => key({ pins, secret: `cut ${pins}` }));
    const { send, row } = serve([{ type: Door, rows: [{ spares }] }]);
    await send('PATCH /doors/1', { spares: (await send('GET /doors/1')).body.spares.toReversed() });
    expect((await row()).spares).toStrictEqual(spares.toReversed());
  });

  class Shelf {
    id = 0;
    width = 1;
    note: string | null = 'new';
    cost = 0;
  }
  class Rack {
    id = 0;
    shelves: Shelf[] = [];
    top?: Shelf;
    extra: Record<string, string> = {};
  }
  define(Shelf, { properties: { cost: { hide: true } } });
  define(Rack, {
    routes: [{ crud: '/racks' }],
    properties: { shelves: { type: listOf(() => Shelf) }, top: { type: () => Shelf }, extra: { inline: true } },
  });

  it('loses what a PUT leaves out, also where its id stays', async () => {
    const shelves = [made(Shelf, { id: 4, width: 2, note: 'oak', cost: 9 })];
    const { send, row } = serve([{ type: Rack, rows: [{ shelves, extra: { a: '1', b: '2' } }] }]);
    await send('PUT /racks/1', { shelves: [{ id: 4, width: 3 }], b: '3' });
    expect(await row()).toMatchObject({ shelves: [made(Shelf, { id: 4, width: 3, cost: 9 })] });
    expect((await row()).extra).toStrictEqual({ b: '3' });
  });

  it('is not confused with another that has the same placeholder id', async () => {
    const shelves = [2, 3].map((width) => made(Shelf, { width, cost: width }));
    const { send, row } = serve([{ type: Rack, rows: [{ shelves }] }]);
    await send('PATCH /racks/1', { shelves: [3, 5, 2].map((width) => ({ id: 0, width, note: 'new' })) });
    expect((await row()).shelves).toStrictEqual([shelves[1], made(Shelf, { width: 5 }), shelves[0]]);
  });

  it('keeps a null that responses leave out', async () => {
    const serializer = new HalSerializer({ nulls: 'omit' });
    const { send, row } = serve([{ type: Rack, rows: [{ top: made(Shelf, { note: null }) }] }], { serializer });
    await send('PUT /racks/1', { top: { width: 2 } });
    expect((await row()).top).toStrictEqual(made(Shelf, { width: 2, note: null }));
  });
});

describe('a relation that a document gives twice', () => {
  class Pilot {
    id = 0;
    name = '';
  }
  define(Pilot, { routes: [{ crud: '/pilots' }] });
  const flights = (href: string) => {
    class Flight {
      id = 0;
      gate = '';
      pilot?: Pilot;
    }
    define(Flight, {
      routes: [{ crud: '/flights' }],
      links: [{ rel: 'pilot', href, params: href.includes('{id}') ? {} : { pilot: (flight) => flight.pilot?.id } }],
      properties: { pilot: { type: () => Pilot, embedded: true } },
    });
    const served = serve([{ type: Flight }, { type: Pilot, rows: ['Ann', 'Bo', 'Cy'].map((name) => ({ name })) }]);
    const edited = async (link?: string, embed?: object) => {
      await served.store.insert(Flight, { pilot: 1 });
      const { body } = await served.send('GET /flights/1');
      if (link) body._links.pilot.href = link;
      Object.assign(body._embedded.pilot, embed);
      return body;
    };
    return { ...served, edited, pilot: async () => (await served.row(1, { pilot: {} })).pilot.name };
  };

  describe.each(['/pilots/{pilot}', '/flights/{id}/pilot'])('with the link %s', (href) => {
    it.each([
      ['neither', undefined, undefined, 'Ann'],
      ['the link', '/pilots/2', undefined, 'Bo'],
      ["the embed's link", undefined, self('/pilots/2'), 'Bo'],
      ["the embed's id", undefined, { id: 2 }, 'Bo'],
      ['both alike', '/pilots/2', self('/pilots/2'), 'Bo'],
    ])('follows a change of %s', async (_, link, embed, name) => {
      const { send, edited, pilot } = flights(href);
      expect([(await send('PUT /flights/1', await edited(link, embed))).status, await pilot()]).toStrictEqual([
        200,
        name,
      ]);
    });

    it.each([
      ['PUT /flights/1', '/pilots/2', self('/pilots/3'), 'conflicting_relation'],
      ['POST /flights', '/pilots/2', undefined, 'conflicting_relation'],
      ['PUT /flights/1', 'https://elsewhere.test/pilots/2', undefined, 'invalid_reference'],
    ])('refuses %s with the link %s and the embed %j', async (line, link, embed, code) => {
      const { send, edited, pilot } = flights(href);
      expect([...faults(await send(line, await edited(link, embed))), await pilot()]).toStrictEqual([
        422,
        `pilot: ${code}`,
        'Ann',
      ]);
    });

    it('makes a copy of a fetched document', async () => {
      const { send, edited } = flights(href);
      expect((await send('POST /flights', await edited())).body._embedded.pilot.name).toBe('Ann');
    });
  });

  it("refuses a PATCH of the related row's own fields", async () => {
    const { send, edited } = flights('/pilots/{pilot}');
    await edited();
    expect(faults(await send('PATCH /flights/1', { pilot: { id: 1, name: 'Di' } }))).toStrictEqual([
      422,
      'pilot.name: read_only',
    ]);
  });
});

describe('a row inside a nested value', () => {
  class Seed {
    id = 0;
    name = '';
  }
  class Bed {
    count = 0;
    seed?: Seed;
  }
  class Garden {
    id = 0;
    beds: Bed[] = [];
  }
  define(Seed, { routes: [{ crud: '/seeds' }], properties: { id: { readOnly: true } } });
  define(Bed, { properties: { seed: { type: () => Seed, embedded: true } } });
  define(Garden, { routes: [{ crud: '/gardens' }], properties: { beds: { type: listOf(() => Bed) } } });
  const tables = [{ type: Garden }, { type: Seed, rows: [{ name: 'Pea' }, { name: 'Leek' }] }];
  const leek = { id: 2, name: 'Leek', ...self('/seeds/2') };

  it.each([
    { _embedded: { seed: self('/seeds/2') } },
    { _embedded: { seed: leek } },
    { _links: { seed: { href: '/seeds/2' } } },
    { seed: '/seeds/2' },
    { seed: { href: '/seeds/2' } },
    { seed: { id: 2 } },
    { seed: 2 },
  ])('is the one that %j names', async (bed) => {
    const { send } = serve(tables);
    const beds = [{ count: 3, _embedded: { seed: leek } }];
    expect((await send('POST /gardens', { beds: [{ count: 3, ...bed }] })).body.beds).toStrictEqual(beds);
    await send('PATCH /gardens/1', { beds: [{ count: 3, seed: 1 }] });
    expect((await send('PATCH /gardens/1', { beds: [{ count: 3, ...bed }] })).body.beds).toStrictEqual(beds);
  });

  it('must exist and be in scope, unless the value has it already', async () => {
    const { send, store } = serve(tables, { scope: (type) => (type === Seed ? { name: 'Leek' } : undefined) });
    const post = async (seed: unknown) => (await send('POST /gardens', { beds: [{ seed }] })).status;
    expect([await post(9), await post(1), await post('/gardens/1'), await post(2)]).toStrictEqual([409, 409, 422, 201]);
    await store.remove(Seed, 2);
    expect((await send('PUT /gardens/1', (await send('GET /gardens/1')).body)).status).toBe(200);
  });
});

describe('a value that could not be written again', () => {
  class Bin {
    id = 0;
    data = 0;
  }
  define(Bin, { routes: [{ crud: '/bins' }] });
  const nested = (levels) => '['.repeat(levels) + '1' + ']'.repeat(levels);

  async function statusesAfter(data) {
    const api = createApi({ classes: [Bin], store: memoryStore([Bin]) });
    const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: `{"data":${data}}` };
    const posted = await api(new Request('http://shop.test/bins', init));
    return [posted.status, (await api(new Request('http://shop.test/bins'))).status];
  }

  it.each(['1e999', '{"a":[-1e999]}'])('is refused: %s', async (data) => {
    expect(await statusesAfter(data)).toStrictEqual([422, 200]);
  });

  it('is refused where it would be too deep in a page', async () => {
    const seen = new Set();
    for (let levels = 248; levels < 257; levels++) seen.add(String(await statusesAfter(nested(levels))));
    expect([...seen]).toStrictEqual(['201,200', '413,200']);
  });
});
