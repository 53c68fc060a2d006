import { ValidationError } from 'represent-hal';
import { restStore } from 'represent-hal/client';
import { StaleRevisionError } from 'represent-hal/store';
import { describe, expect, it } from 'vitest';
import { drop, failure, inTurn, links, reply, xml } from '../loopback.js';
import { Bike, bike, open, plainServer, row, rows } from './bikes.js';

describe('writing', () => {
  it.each([
    ['id', { dock_id: 6 }],
    ['href', { dock_id: 'URL/docks/6' }],
    ['link', links({ dock_id: 'URL/docks/6' })],
  ] as const)('sends a relation as %s, and nothing hidden or read-only', async (relations, expected) => {
    const { api, store } = await open({ '/bikes': row(1) }, { relations });
    await store.insert(Bike, { id: 9, frameSize: 50, pin: '1234', dock: 6 });
    expect(JSON.parse(api.seen[0].body.replace(api.url, 'URL'))).toStrictEqual({ frame_size: 50, ...expected });
  });

  it('reads a row back after a 201 or 204 with no body', async () => {
    const { store } = await open({
      'POST /bikes': reply(201, undefined, { location: '/bikes/4' }),
      'PUT /bikes/4': reply(204),
      '/bikes/4': reply(200, row(4), { etag: '"7"' }),
    });
    const expected = { object: bike({ id: 4, frameSize: 50, pin: undefined }), revision: '"7"' };
    expect([await store.insert(Bike, {}), await store.update(Bike, 4, {})]).toStrictEqual([expected, expected]);
  });

  it.each([
    reply(201, undefined, { location: '/elsewhere/4' }),
    reply(201, { id: 4 }),
    reply(201, '{broken', { location: '/bikes/4' }),
  ])('does not fail an insert whose row cannot be read back', async (created) => {
    const { store } = await open({ 'POST /bikes': created, '/bikes/4': reply(500) });
    expect((await store.insert(Bike, { frameSize: 52 })).object).toEqual({ id: 4, frameSize: 52 });
  });

  it('puts back every digit and member that the class does not map, in JSON and XML', async () => {
    const { api, store } = await open({
      '/bikes/1': reply(200, '{"id":1,"serial":9007199254740993,"rate":0.10000000000000000001,"motto":"a"}'),
      '/bikes/2': xml('<resource><id>2</id><serial>0071</serial><motto>a</motto></resource>'),
    });
    await store.update(Bike, 1, { motto: 'b' });
    await store.update(Bike, 2, { motto: 'b' });
    expect(api.seen.filter(({ method }) => method === 'PUT').map(({ body }) => body)).toStrictEqual([
      '{"id":1,"serial":9007199254740993,"rate":0.10000000000000000001,"motto":"b"}',
      expect.stringContaining('<resource><id>2</id><serial>0071</serial><motto>b</motto></resource>'),
    ]);
  });

  it('takes a row out of its envelope, and puts no Link header into it', async () => {
    const headers = { link: '</help>; rel=help' };
    const { api, store } = await open({ '/bikes/1': reply(200, row(1), headers), '/bikes/2': { data: row(2) } });
    expect((await store.find(Bike, 2))?.object).toStrictEqual(bike({ id: 2, frameSize: 50 }));
    await store.update(Bike, 1, {});
    await store.update(Bike, 2, {});
    const sent = api.seen.filter(({ method }) => method === 'PUT').map(({ body }) => JSON.parse(body));
    expect(sent).toStrictEqual([row(1), row(2)]);
  });

  it("does not undo a change made between a PUT's read and its write", async () => {
    const api = await plainServer({ bikes: [row(1)] });
    api.routes['PUT /bikes/1'] = inTurn(
      (...given) => ((api.tables.bikes[0].frame_size = 61), api.answer(...given)),
      api.answer,
    );
    await restStore(api.url, [Bike]).update(Bike, 1, { motto: 'Go' });
    expect(api.tables.bikes).toStrictEqual([{ id: 1, frame_size: 61, motto: 'Go' }]);
  });

  it('says that the outcome of an update with a lost answer is unknown, and finds out that of a removal', async () => {
    const api = await plainServer({ bikes: rows(3) });
    const store = restStore(api.url, [Bike], { retry: { delay: 1 } });
    const lost = (change: () => unknown) => inTurn((...given) => (change(), drop(...given)), api.answer);
    const save = async (id: number) =>
      store.update(Bike, id, { motto: 'Go' }, { revision: (await store.find(Bike, id))?.revision });
    api.routes['PUT /bikes/1'] = lost(() => (api.tables.bikes[0].motto = 'Go'));
    api.routes['PUT /bikes/2'] = lost(() => (api.tables.bikes[1].motto = 'Stop'));
    api.routes['DELETE /bikes/3'] = lost(() => api.tables.bikes.pop());
    await expect(save(1)).rejects.toMatchObject({ name: 'StoreError', code: 'outcome_unknown' });
    await expect(save(2)).rejects.toBeInstanceOf(StaleRevisionError);
    await expect(store.remove(Bike, 3)).resolves.toBeUndefined();
  });

  it("gives a refusal as a ValidationError with the server's faults", async () => {
    const { store } = await open({ '/bikes': reply(422, { errors: [{ field: 'frame_size', message: 'Too big.' }] }) });
    const error = await failure(store.insert(Bike, { frameSize: 900 }));
    expect(error).toBeInstanceOf(ValidationError);
    expect([error.issues, error.cause.status]).toStrictEqual([
      [{ path: 'frame_size', code: 'rejected', message: 'Too big.' }],
      422,
    ]);
  });
});
