import { define } from 'represent-hal';
import { createApi } from 'represent-hal/api';
import { restStore, type RestStoreOptions } from 'represent-hal/client';
import { ConflictError, memoryStore, NotFoundError, ObjectManager } from 'represent-hal/store';
import { describe, expect, it } from 'vitest';
import { HABITS, Kiln, kilnServer } from '../kilns.js';
import { drop, failure, inTurn, redirect, reply } from '../loopback.js';
import { Bike, bike, plainServer } from './bikes.js';

const managerOf = (url: string, options?: RestStoreOptions) =>
  new ObjectManager(restStore(url, [Kiln], { retry: { delay: 1 }, ...options }));
const unknown = { code: 'outcome_unknown', outcomeUnknown: true };

describe('a manager whose update got no answer', () => {
  it.each([drop, reply(502)])("does not take another's equal write for its own", async (lost) => {
    const api = await kilnServer();
    const manager = managerOf(api.url);
    const kiln = (await manager.find(Kiln, 3))!;
    api.routes['PUT /kilns/3'] = inTurn((...given) => (api.edit({ stock: 39 }), lost(...given)), api.answer);
    kiln.stock--;
    for (const error of [await failure(manager.flush()), await failure(manager.flush())]) {
      expect(error).toMatchObject(unknown);
      expect(error).not.toBeInstanceOf(ConflictError);
    }
    await manager.refresh(kiln);
    kiln.stock--;
    await manager.flush();
    expect(api.kiln().stock).toBe(38);
  });

  it.each(['put', 'patch'] as const)('does not pass over an undo, by %s', async (update) => {
    for (const shows of [(tag: string) => tag, () => undefined]) {
      const api = await kilnServer({ shows });
      const manager = managerOf(api.url, { update, retry: false });
      const kiln = (await manager.find(Kiln, 3))!;
      api.routes[`${update.toUpperCase()} /kilns/3`] = inTurn(api.unheard(drop), api.answer);
      kiln.colour = 'plum';
      await expect(manager.flush()).rejects.toMatchObject({ name: 'NetworkError', outcomeUnknown: true });
      kiln.colour = 'teal';
      const code = await manager.flush().catch((error) => error.code);
      // With an ETag, the plum may be someone else's, and must not be overwritten.
      expect([code, api.kiln().colour]).toStrictEqual(shows('"1"') ? ['outcome_unknown', 'plum'] : [undefined, 'teal']);
    }
  });

  it('sends it again if the row shows that it never arrived', async () => {
    const api = await kilnServer();
    const manager = managerOf(api.url, { update: 'patch' });
    api.routes['PATCH /kilns/3'] = inTurn(drop, api.answer);
    (await manager.find(Kiln, 3))!.stock = 39;
    await failure(manager.flush());
    await manager.flush();
    await manager.flush();
    expect([api.kiln().stock, api.log().filter((line) => line.startsWith('PATCH')).length]).toStrictEqual([39, 2]);
  });
});

describe('a manager whose insert got no answer', () => {
  it.each([drop, reply(502), reply(500), redirect(302, '/sign-in')])(
    'makes no second row until told to',
    async (lost) => {
      const api = await kilnServer();
      api.routes['/sign-in'] = { page: 'Sign in' };
      api.routes['POST /kilns'] = inTurn(api.unheard(lost), api.answer);
      const [manager, kiln] = [managerOf(api.url), new Kiln()];
      manager.persist(kiln);
      await expect(manager.flush()).rejects.toMatchObject({ outcomeUnknown: true });
      for (const next of ['persist', 'remove'] as const) {
        manager[next](kiln);
        await expect(manager.flush()).rejects.toMatchObject(unknown);
      }
      expect(api.rows.size).toBe(2);
      manager.detach(kiln);
      manager.persist(kiln);
      await manager.flush();
      expect(kiln.id).toBe(5);
    },
  );

  it.each([true, false])('finds out by an id of its own choosing (the row was made: %s)', async (made) => {
    class Parcel {
      code = 'P-1';
      grams = 5;
    }
    define(Parcel, { id: 'code', routes: [{ crud: '/parcels' }] });
    const store = memoryStore([Parcel]);
    const api = createApi({ classes: [Parcel], store });
    let posts = 0;
    async function fetch(url: string, init: RequestInit) {
      if (init.method !== 'POST' || posts++ > 0) return api(new Request(url, init));
      if (made) await api(new Request(url, init));
      throw new TypeError('fetch failed');
    }
    const [manager, parcel] = [new ObjectManager(restStore('https://post.example', [Parcel], { fetch })), new Parcel()];
    manager.persist(parcel);
    await failure(manager.flush());
    parcel.grams = 6;
    await manager.flush();
    const { rows } = await store.list(Parcel);
    expect([rows.map(({ object }) => object), posts]).toEqual([[{ code: 'P-1', grams: 6 }], made ? 1 : 2]);
  });
});

describe('a manager', () => {
  it('does not take back a removal that went through unheard', async () => {
    const api = await kilnServer();
    const manager = managerOf(api.url, { retry: false });
    const kiln = (await manager.find(Kiln, 3))!;
    api.routes['DELETE /kilns/3'] = api.unheard(drop);
    manager.remove(kiln);
    await failure(manager.flush());
    manager.persist(kiln);
    await expect(manager.flush()).rejects.toBeInstanceOf(NotFoundError);
  });

  it('does not overwrite a row whose insert was answered with no ETag', async () => {
    const api = await kilnServer(HABITS['gives no ETag for a write']);
    const [manager, kiln] = [managerOf(api.url), new Kiln()];
    manager.persist(kiln);
    await manager.flush();
    api.edit({ stock: 7 }, 4);
    kiln.stock++;
    await expect(manager.flush()).rejects.toMatchObject({ code: 'stale_revision' });
  });

  it('does not overwrite a row that had an ETag and was refreshed with none', async () => {
    const api = await kilnServer({ shows: (tag) => (tag === '"1"' ? tag : undefined) });
    const manager = managerOf(api.url);
    const kiln = (await manager.find(Kiln, 3))!;
    api.edit({ stock: 30 });
    await manager.refresh(kiln);
    api.edit({ stock: 7 });
    kiln.stock--;
    await expect(manager.flush()).rejects.toMatchObject({ code: 'stale_revision' });
  });

  it('sees no conflict in a property that the API never shows', async () => {
    const api = await plainServer({ bikes: [{ id: 1, frame_size: 0, motto: null }] });
    api.routes['POST /bikes'] = reply(201, api.tables.bikes[0]);
    const [manager, mine] = [new ObjectManager(restStore(api.url, [Bike])), bike({ pin: '1234' })];
    manager.persist(mine);
    await manager.flush();
    mine.motto = 'Go';
    await manager.flush();
    expect([api.tables.bikes[0].motto, mine.pin]).toStrictEqual(['Go', '1234']);
  });
});
