import { define } from 'represent-hal';
import { restStore } from 'represent-hal/client';
import { ObjectManager } from 'represent-hal/store';
import { describe, expect, it } from 'vitest';
import { Kiln, kilnServer } from '../kilns.js';
import { redirect, reply, serve } from '../loopback.js';

class Plot {
  slug = '';
}
define(Plot, { id: 'slug' });

const unknown = { code: 'outcome_unknown', outcomeUnknown: true };

describe('a receipt whose number is that of another row', () => {
  it.each([reply(202, undefined, { location: '/jobs/3' }), reply(202, { id: 3, status: 'queued' })])(
    'does not identify a new row',
    async (receipt) => {
      const api = await kilnServer();
      api.routes['POST /kilns'] = receipt;
      const { object } = await restStore(api.url, [Kiln]).insert(Kiln, { stock: 1, colour: 'plum' });
      expect({ ...object }).toEqual({ stock: 1, colour: 'plum' });
    },
  );

  it.each([200, 202])("does not put that row's values into an updated one, with %d", async (status) => {
    const api = await kilnServer();
    api.edit({ stock: 7, colour: 'plum' }, 4);
    api.routes['PUT /kilns/3'] = api.unheard(reply(status, { id: 4, status: 'done' }));
    const { object } = await restStore(api.url, [Kiln]).update(Kiln, 3, { stock: 39 });
    expect({ ...object }).toStrictEqual({ id: 3, stock: 39, colour: 'teal' });
  });
});

it.each([reply(202, undefined, { location: '/kilns/4' }), reply(202, { id: 4 })])(
  'takes the id from a 202 that names the row, made or not',
  async (answer) => {
    for (const isMade of [true, false]) {
      const api = await kilnServer();
      api.routes['POST /kilns'] = isMade ? api.unheard(answer) : answer;
      expect((await restStore(api.url, [Kiln]).insert(Kiln, { stock: 1 })).object.id).toBe(4);
    }
  },
);

it("does not take the collection's name for an id", async () => {
  const api = await serve({ 'POST /plots': reply(201, undefined, { location: '/plots' }) });
  expect((await restStore(api.url, [Plot]).insert(Plot, {})).object.slug).toBeUndefined();
});

describe.each([302, 303, 307])('a write that %d leads to a page for signing in', (status) => {
  it.each(['PUT', 'DELETE'])('stays pending, for %s', async (method) => {
    const api = await kilnServer();
    const manager = new ObjectManager(restStore(api.url, [Kiln]));
    const kiln = (await manager.find(Kiln, 3))!;
    api.routes['/sign-in'] = { page: 'Sign in' };
    api.routes[`${method} /kilns/3`] = redirect(status, '/sign-in');
    kiln.stock = 39;
    if (method === 'DELETE') manager.remove(kiln);
    await expect(manager.flush()).rejects.toMatchObject(unknown);
    api.routes[`${method} /kilns/3`] = api.answer;
    await manager.flush();
    expect(api.kiln()?.stock).toBe(method === 'PUT' ? 39 : undefined);
  });

  it('is not taken for an insert, also where reads are led there too', async () => {
    const api = await serve({ '/sign-in': { page: 'Sign in' }, '*': redirect(status, '/sign-in') });
    await expect(restStore(api.url, [Plot]).insert(Plot, { slug: 'a' })).rejects.toMatchObject(unknown);
  });
});

it('accepts writes that are carried out and then led to the list', async () => {
  const api = await kilnServer();
  const store = restStore(api.url, [Kiln]);
  api.routes['GET /kilns'] = reply(200, []);
  api.routes['PUT /kilns/3'] = api.routes['DELETE /kilns/3'] = api.unheard(redirect(303, '/kilns'));
  expect((await store.update(Kiln, 3, { stock: 39 })).object.stock).toBe(39);
  await store.remove(Kiln, 3);
  expect(api.rows.size).toBe(0);
});
