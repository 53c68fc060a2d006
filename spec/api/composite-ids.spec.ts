import { define, listOf } from 'represent-hal';
import { createApi, type ApiOptions } from 'represent-hal/api';
import { idOf, memoryStore, scopedStore, type Store } from 'represent-hal/store';
import { typeormStore } from 'represent-hal/typeorm';
import { EntitySchema } from 'typeorm';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { startDatabase, type TestDatabase } from '../integrations/typeorm/databases.js';
import { outcome, self, tagOf } from './answers.js';
import { clientOf, ENGINES } from './rental.js';

class Seat {
  hall = '';
  number = 0;
  price = 10;
}
class Ticket {
  id?: number;
  seat?: Seat | null;
}
define(Seat, {
  id: ['hall', 'number'],
  routes: [{ crud: '/seats' }, { name: 'purge', pattern: '/seats', collection: true, methods: ['DELETE'] }],
});
define(Ticket, {
  routes: [{ crud: '/tickets', filters: ['seat'] }],
  properties: { id: { type: 'integer' }, seat: { type: () => Seat, embedded: true } },
});

describe.each(ENGINES)('rows with a composite id, on %s', (engine) => {
  let database: TestDatabase | undefined;
  let store: Store;
  const api = (options: Partial<ApiOptions<undefined>> = {}) =>
    clientOf(createApi({ classes: [Seat, Ticket], store, ...options }));
  const send: ReturnType<typeof api> = (...request) => api()(...request);
  const seats = async (query = '', client = send) =>
    (await client(`GET /seats${query}`)).body._embedded.seats.map((seat: any) => `${seat.hall}${seat.number}`).join();

  beforeAll(async () => {
    if (engine === 'memory') return;
    const key = { primary: true };
    database = await startDatabase(engine, [
      new EntitySchema<any>({
        name: 'Seat',
        target: Seat,
        columns: { hall: { type: String, ...key }, number: { type: Number, ...key }, price: { type: Number } },
      }),
      new EntitySchema<any>({
        name: 'Ticket',
        target: Ticket,
        columns: { id: { type: Number, ...key, generated: true } },
        relations: { seat: { type: 'many-to-one', target: 'Seat' } },
      }),
    ]);
  });
  afterAll(() => database?.close());
  beforeEach(async () => {
    await database?.empty();
    store = database ? typeormStore(database.source) : memoryStore([Seat, Ticket]);
    for (const [hall, number] of [
      ['B', 9],
      ['A', 10],
      ['A', 9],
      ['B', 10],
    ])
      await store.insert(Seat, { hall, number });
  });

  it('are found by all parts, and listed in their order', async () => {
    expect((await send('GET /seats/B/9')).body).toStrictEqual({
      hall: 'B',
      number: 9,
      price: 10,
      ...self('/seats/B/9'),
    });
    expect((await store.find(Seat, idOf(Seat, { hall: 'B', number: 10 })!))?.object.number).toBe(10);
    expect([await seats(), await seats('?number=9&sort=-hall')]).toStrictEqual(['A9,A10,B9,B10', 'B9,A9']);
    for (const path of ['C/9', 'A/x', 'A', 'A,9']) expect((await send(`GET /seats/${path}`)).status).toBe(404);
  });

  it('are created with any text in a part, and only once', async () => {
    const seat = { hall: 'x,y/%2C', number: 0 };
    const { status, headers } = await send('POST /seats', seat);
    expect([status, (await send(`GET ${headers.get('location')}`)).body]).toMatchObject([201, seat]);
    expect(outcome(await send('POST /seats', seat))).toStrictEqual([409, 'unique_conflict']);
    expect(outcome(await send('POST /seats', { hall: '..', number: 1 }))).toStrictEqual([422, 'invalid_input']);
  });

  it('are changed and removed one at a time, and keep their id', async () => {
    const headers = { 'if-match': tagOf(await send('GET /seats/A/9')) };
    expect((await send('PUT /seats/A/9', { price: 12 }, headers)).body).toMatchObject({
      hall: 'A',
      number: 9,
      price: 12,
    });
    expect((await send('PATCH /seats/A/9', { number: 11 })).body.issues[0].code).toBe('id_changed');
    expect((await send('DELETE /seats/B/9')).status).toBe(204);
    expect((await send('DELETE /seats/A/')).status).toBe(404);
    expect((await store.list(Seat)).rows.map(({ object }) => object.price)).toStrictEqual([12, 10, 10]);
    await send('DELETE /seats?number=10');
    expect(await seats()).toBe('A9');
  });

  it.each(['/seats/B/9', 'B,9', { hall: 'B', number: 9 }])('are linked to as %j', async (seat) => {
    expect((await send('POST /tickets', { seat })).body._embedded.seat._links.self.href).toBe('/seats/B/9');
    const total = async (link: string) => (await send(`GET /tickets?seat=${link}`)).body.total;
    expect([await total('/seats/B/9'), await total('/seats/A/9')]).toStrictEqual([1, 0]);
  });

  it('are kept within a scope on one part, which a new row gets', async () => {
    const mine = api({ scope: (type) => (type === Seat ? { hall: 'A' } : undefined) });
    expect((await mine('POST /seats', { number: 1 })).headers.get('location')).toBe('/seats/A/1');
    expect([await seats('', mine), (await mine('GET /seats/B/9')).status]).toStrictEqual(['A1,A9,A10', 404]);
    expect(outcome(await mine('POST /tickets', { seat: '/seats/B/9' }))).toStrictEqual([409, 'reference_conflict']);
  });
});

describe('a composite id', () => {
  it('shares its first parts with the path of the collection', async () => {
    class Room {
      floor = 0;
      door = 0;
    }
    define(Room, { id: ['floor', 'door'], routes: [{ crud: '/floors/:floor/rooms' }] });
    const send = clientOf(createApi({ classes: [Room], store: memoryStore([Room]) }));
    expect((await send('POST /floors/2/rooms', { door: 7 })).headers.get('location')).toBe('/floors/2/rooms/7');
  });

  it('may have a date for a part', async () => {
    class Reading {
      sensor = 0;
      at = new Date(0);
    }
    define(Reading, { id: ['sensor', 'at'], routes: [{ crud: '/readings' }] });
    const send = clientOf(createApi({ classes: [Reading], store: memoryStore([Reading]) }));
    const { headers, body } = await send('POST /readings', { sensor: 4, at: '2031-03-09T10:00:00Z' });
    expect((await send(`GET ${headers.get('location')}`)).body).toStrictEqual(body);
  });

  it('does not match a mix of the parts of two others', async () => {
    class Row {
      id = 0;
      seats?: Seat[];
    }
    define(Row, { properties: { seats: { type: listOf(() => Seat) } } });
    const rows = [1, 2].flatMap((number) => ['A', 'B'].map((hall) => ({ hall, number })));
    const store = scopedStore(memoryStore([{ type: Seat, rows }, Row]), () => ({}));
    const { object } = await store.insert(Row, { seats: ['A,1', 'B,2'] }, { load: { seats: {} } });
    expect(object.seats!.map((seat) => idOf(Seat, seat))).toStrictEqual(['A,1', 'B,2']);
  });
});
