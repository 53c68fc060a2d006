import { define, HalSerializer, listOf } from 'represent-hal';
import { createApi } from 'represent-hal/api';
import { restStore } from 'represent-hal/client';
import { memoryStore } from 'represent-hal/store';
import { describe, expect, it } from 'vitest';
import { clientOf } from './rental.js';

class Guest {
  id = 0;
}
class Room {
  id = 0;
}
class Party {
  id = 0;
  host: Guest | null = null;
  guests: Guest[] = [];
  room: Room | null = null;
}
define(Guest, { routes: [{ crud: '/guests' }] });
define(Room, { routes: [{ crud: '/rooms' }] });
define(Party, {
  routes: [{ crud: '/parties' }],
  properties: {
    host: { embedded: 'related', type: () => Guest },
    guests: { embedded: 'related', type: listOf(() => Guest) },
    room: { embedded: 'related', type: () => Room },
  },
});

const rows = [
  { type: Guest, rows: [{}, {}, {}] },
  { type: Room, rows: [{}, {}] },
];

describe('relations that share a rel', () => {
  const links = (...hrefs: string[]) => ({ _links: { related: hrefs.map((href) => ({ href })) } });

  it.each([
    ['a member', { related: ['/guests/2', '/guests/3', '/rooms/2'] }, [2, [3], 2]],
    ['links', links('/guests/2', '/guests/3', '/rooms/2'), [2, [3], 2]],
    ['the classes that the links lead to', { related: ['/guests/2', '/guests/3'] }, [2, [3], undefined]],
    ['one link to the last class', { related: ['/rooms/2'] }, [undefined, [], 2]],
    ['null', { related: null }, [undefined, [], undefined]],
  ])('are set by %s', async (_, body, expected) => {
    const store = memoryStore([...rows, Party]);
    await store.insert(Party, { host: 1, guests: [2], room: 1 });
    const send = clientOf(createApi({ classes: [Party, Guest, Room], store }));
    const statuses = [(await send('PATCH /parties/1', body)).status, (await send('POST /parties', body)).status];
    expect(statuses).toEqual([200, 201]);
    for (const id of [1, 2]) {
      const { host, guests, room } = (await store.find(Party, id, { load: { host: {}, guests: {}, room: {} } }))!
        .object;
      expect([host?.id, guests.map((guest) => guest.id), room?.id]).toEqual(expected);
    }
  });

  it('are written together by the REST store, or not at all', async () => {
    const store = memoryStore([...rows, Party]);
    await store.insert(Party, { host: 1, guests: [2], room: 1 });
    const api = createApi({ classes: [Party, Guest, Room], store });
    const fetch = (url: string, init: RequestInit) => api(new Request(url, init));
    const remote = restStore('http://api.test', [Party, Guest, Room], { fetch, relations: 'href' });
    await expect(remote.update(Party, 1, { guests: [3] })).rejects.toThrow("Party.host shares the rel 'related'");
    await remote.update(Party, 1, { room: 2, guests: [1, 3], host: 2 });
    const { host, guests, room } = (await store.find(Party, 1, { load: { host: {}, guests: {}, room: {} } }))!.object;
    expect([host?.id, guests.map((guest) => guest.id), room?.id]).toEqual([2, [1, 3], 2]);
  });

  it('are no filter, since one of them would stand for all', () => {
    class Dinner extends Party {}
    define(Dinner, { routes: [{ crud: '/dinners', filters: ['related'] }] });
    expect(() => createApi({ classes: [Dinner, Guest, Room], store: memoryStore([...rows, Dinner]) })).toThrow(
      "cannot filter on 'related', which is the rel of several properties",
    );
  });
});

it('gives no item to a property whose condition does not hold', () => {
  class Table {
    host?: Guest;
    guests: Guest[] = [];
  }
  define(Table, {
    properties: {
      host: { embedded: 'people', type: () => Guest, when: (_, role) => role === 'staff' },
      guests: { embedded: 'people', type: listOf(() => Guest) },
    },
  });
  const read = (context: string) =>
    new HalSerializer().deserialize(Table, { people: [{ id: 1 }, { id: 2 }] }, { context });
  expect([read('guest'), read('staff')]).toEqual([
    { guests: [{ id: 1 }, { id: 2 }] },
    { host: { id: 1 }, guests: [{ id: 2 }] },
  ]);
});
