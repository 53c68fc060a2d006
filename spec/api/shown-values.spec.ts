import { define, HalSerializer, listOf, type Handler } from 'represent-hal';
import { createApi } from 'represent-hal/api';
import { memoryStore, type Query, type Store } from 'represent-hal/store';
import { typeormStore } from 'represent-hal/typeorm';
import { EntitySchema } from 'typeorm';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { startDatabase, type TestDatabase } from '../integrations/typeorm/databases.js';
import { names, outcome } from './answers.js';
import { clientOf, ENGINES, type Client } from './rental.js';

class Distance {
  unit = 'm';
  #mm: number;
  constructor(mm: number) {
    this.#mm = mm;
  }
  millimetres() {
    return this.#mm;
  }
}
class Depot {
  id?: number;
  area = 0;
}
class Crate {
  id?: number;
  name = '';
  weight = 0;
  /** Shown rounded, and with no way back. */
  load = 0;
  /** The larger the stored value, the smaller the shown one. */
  free = 0;
  price = 0;
  length?: Distance | null;
  depot?: Depot | null;
}

const handlers: Handler<any>[] = [
  { type: Distance, serialize: (value) => value.millimetres() / 1000, deserialize: (m: any) => new Distance(m * 1000) },
];
const kilograms = { serialize: (g: any) => g / 1000, deserialize: (kg: any) => kg * 1000 };
const keys = ['weight', 'load', 'free', 'price', 'length'];
define(Depot, { properties: { area: kilograms } });
define(Crate, {
  routes: [
    { crud: '/crates', filters: [...keys, 'name', 'depot.area'], sort: [...keys, 'name'] },
    { name: 'purge', pattern: '/crates', collection: true, methods: ['DELETE'], filters: keys },
  ],
  properties: {
    weight: kilograms,
    load: { serialize: (value: any) => Math.round(value / 10) },
    free: { serialize: (used: any) => 100 - used, deserialize: (free: any) => 100 - free },
    price: { serialize: (cents: any) => `${(cents / 100).toFixed(2)} EUR` },
    depot: { type: () => Depot, embedded: true },
  },
});

const apiOn = (store: Store, classes: any[] = [Crate], own = handlers): Client =>
  clientOf(createApi({ classes, store, serializer: new HalSerializer({ handlers: own }) }));

describe.each(ENGINES)('filters and sorts by the values that are shown, on %s', (engine) => {
  let database: TestDatabase | undefined;
  let send: Client;
  const [id, number] = [{ type: Number, primary: true, generated: true } as const, { type: Number }];
  const transformer = { to: (d: any) => d?.millimetres?.() ?? d, from: (mm: any) => mm && new Distance(mm) };
  beforeAll(async () => {
    if (engine === 'memory') return;
    const length = { type: Number, nullable: true, transformer };
    database = await startDatabase(engine, [
      new EntitySchema<any>({ name: 'Depot', target: Depot, columns: { id, area: number } }),
      new EntitySchema<any>({
        name: 'Crate',
        target: Crate,
        columns: { id, name: { type: String }, weight: number, load: number, free: number, price: number, length },
        relations: { depot: { type: 'many-to-one', target: 'Depot' } },
      }),
    ]);
  });
  afterAll(() => database?.close());
  beforeEach(async () => {
    await database?.empty();
    const store = database ? typeormStore(database.source) : memoryStore([Crate, Depot]);
    await store.insert(Depot, { area: 4000 });
    for (const [name, weight, load, free, price, mm, depot] of [
      ['A', 2500, 26, 10, 10000, 8000, 1],
      ['B', 400, 34, 70, 950, 2000, null],
      ['C', 9000, 14, 40, 2000, 30000, null],
      ['D', 2500, 90, 0, 2000, null, null],
    ] as const) {
      await store.insert(Crate, { name, weight, load, free, price, depot, length: mm && new Distance(mm) });
    }
    send = apiOn(store);
  });

  it.each([
    ['weight=2.5', 'A,D'],
    ['weight=0.4&weight=9', 'B,C'],
    ['weight.lt=1', 'B'],
    ['weight.ne=2.5&sort=-name', 'C,B'],
    ['weight=2.5&name.ne=A', 'D'],
    ['load=3', 'A,B'],
    ['free.gt=50&sort=free', 'C,A,D'],
    ['price=20.00+EUR', 'C,D'],
    ['price=9.5+EUR&price=100+EUR', 'A,B'],
    ['price.gt=19.5+EUR', 'A,C,D'],
    ['price.contains=.5', 'B'],
    ['sort=price,-name', 'B,D,C,A'],
    ['length=8', 'A'],
    ['length.gt=4', 'A,C'],
    ['length.null=true', 'D'],
    ['sort=length', 'D,B,A,C'],
    ['depot.area=4', 'A'],
  ])('lists ?%s', async (query, expected) => expect(names(await send(`GET /crates?${query}`))).toBe(expected));

  it('pages, counts and embeds what it found', async () => {
    const { body } = await send('GET /crates?weight.gt=1&sort=-free&limit=1&page=2');
    const [crate] = body._embedded.crates;
    expect([body.total, crate.name, crate.length, crate._embedded.depot.area]).toStrictEqual([3, 'A', 8, 4]);
  });

  it('stores a change that shows only in a private field', async () => {
    await send('PATCH /crates/2', { length: 9 });
    expect(names(await send('GET /crates?length=9'))).toBe('B');
  });

  it('removes only the rows that match', async () => {
    expect((await send('DELETE /crates?weight.gt=5')).status).toBe(204);
    expect((await send('DELETE /crates?weight.gt=heavy')).status).toBe(204);
    expect(names(await send('GET /crates'))).toBe('A,B,D');
  });
});

describe('filters and sorts by the values that are shown, in a large table', () => {
  const rows = Array.from({ length: 2500 }, (_, n) => ({
    ...{ name: `#${n}`, weight: n * 500, load: n, free: n },
    length: new Distance(n * 1000),
  }));
  const inner = memoryStore([{ type: Crate, rows }, Depot]);
  const ask = async (query: string) => {
    const asked: Query[] = [];
    const store: Store = { ...inner, list: (type, query = {}) => (asked.push(query), inner.list(type, query)) };
    const found = names(await apiOn(store)(`GET /crates?${query}&limit=3`));
    return [found, asked.some(({ offset = 0 }) => offset >= 1000) ? 'read here' : 'left to the store'];
  };

  it.each([
    ['weight.gte=1200&sort=-weight', '#2499,#2498,#2497', 'left to the store'],
    ['free=-2000', '#2100', 'left to the store'],
    ['free.lt=-2396', '#2497,#2498,#2499', 'read here'],
    ['sort=free', '#2499,#2498,#2497', 'read here'],
    ['load=200', '#1995,#1996,#1997', 'read here'],
    ['length.gt=2496', '#2497,#2498,#2499', 'read here'],
  ])('lists ?%s', async (query, ...expected) => expect(await ask(query)).toStrictEqual(expected));
});

describe('a field that only stored rows have', () => {
  it('can be set, and be a filter and a sort key', async () => {
    class Walk {}
    define(Walk, { routes: [{ crud: '/walks', filters: ['steps'], sort: ['steps'] }] });
    const rows = [9, 100, 20].map((steps, at) => ({ name: 'ABC'[at], steps }));
    const send = apiOn(memoryStore([{ type: Walk, rows }]), [Walk]);
    await send('POST /walks', { name: 'D', steps: 50 });
    expect(names(await send('GET /walks?steps.gt=9&sort=steps'))).toBe('C,D,B');
  });
});

describe('filters and sorts by other kinds of value', () => {
  class Grade {
    constructor(readonly steps: number) {}
    toJSON() {
      return this.steps * 2;
    }
  }
  class Parcel {
    id = 0;
    name = '';
    day = new Date(0);
    sent = new Date(0);
    grade = new Grade(0);
    site = new URL('http://a.test/');
    tags: string[] = [];
  }
  const all = ['day', 'sent', 'grade', 'site', 'tags'];
  define(Parcel, {
    routes: [{ crud: '/parcels', filters: all, sort: all }],
    properties: { day: { type: 'date' }, sent: { type: 'german' }, tags: { type: listOf('string') } },
  });
  const german: Handler<any> = {
    name: 'german',
    serialize: (date) => date.toISOString().slice(0, 10).split('-').reverse().join('.'),
    deserialize(text: any) {
      if (!/^\d\d\.\d\d\.\d{4}$/.test(text)) throw new Error('No date.');
      return new Date(text.split('.').reverse().join('-'));
    },
  };
  const row = (name: string, at: string, steps: number, tags: string[]) => ({
    ...{ name, day: new Date(at), sent: new Date(at), grade: new Grade(steps), tags },
    site: new URL(`http://${name}.test/`),
  });
  const rows = [row('A', '2031-02-01T15:00Z', 5, ['x', 'y']), row('B', '2031-01-20T08:00Z', 1, ['y'])];
  const send = apiOn(memoryStore([{ type: Parcel, rows }]), [Parcel], [german]);

  it.each([
    ['day=2031-02-01', 'A'],
    ['day.lte=2031-01-20', 'B'],
    ['sent=01.02.2031', 'A'],
    ['sent.lte=20.01.2031', 'B'],
    ['sort=sent', 'B,A'],
    ['grade=10', 'A'],
    ['sort=grade', 'B,A'],
    ['site=http://b.test/', 'B'],
    ['site=HTTP://B.test', 'B'],
    ['tags=x', 'A'],
    ['tags.ne=x', 'B'],
    ['sort=-tags', 'B,A'],
    ['tags=["y"]', 'B'],
  ])('lists ?%s', async (query, expected) => expect(names(await send(`GET /parcels?${query}`))).toBe(expected));

  it('refuses a value that the handler cannot read', async () => {
    expect(outcome(await send('GET /parcels?sent=soon'))).toStrictEqual([400, 'invalid_query']);
  });
});
