// What every runtime runs. The API is made at module scope, where a worker may use neither randomness nor timers.
import { define } from 'represent-hal';
import { createApi } from 'represent-hal/api';
import { memoryStore } from 'represent-hal/store';

class Lamp {
  id = 0;
  name = '';
  watts = 0;
}
define(Lamp, { routes: [{ crud: '/lamps' }], properties: { watts: { type: 'integer' } } });

class Room {
  id = '';
}
define(Room, { routes: [{ crud: '/rooms' }], properties: { id: { type: 'string' } } });

const api = createApi({
  classes: [Lamp, Room],
  store: memoryStore([
    { type: Lamp, rows: [{ name: 'Läslampa', watts: 40 }] },
    { type: Room, rows: [{}] },
  ]),
  prefix: '/v2',
});

const call = (path, init) => api(new Request(`http://localhost/v2${path}`, init));

export async function report() {
  const hal = api.serializer;
  const lamp = Object.assign(new Lamp(), { id: 7, name: '提灯 <1>', watts: 5 });
  const xml = hal.serialize(lamp, { format: 'xml' });
  const read = hal.deserialize(Lamp, new TextEncoder().encode(xml));
  const first = await call('/lamps/1');
  const headers = { 'content-type': 'application/json', 'if-match': first.headers.get('etag') };
  const patch = async (body) => (await call('/lamps/1', { method: 'PATCH', headers, body })).status;
  return JSON.stringify({
    // Often enough for a plan to be compiled, where the runtime allows that.
    json: [...new Set(Array.from({ length: 3000 }, () => hal.serialize(lamp)))],
    read: [read instanceof Lamp, read.name, read.watts],
    seeded: await first.json(),
    statuses: [await patch('{"watts":"many"}'), await patch('{"watts":60}'), await patch('{"watts":75}')],
    room: (await (await call('/rooms')).json())._embedded.rooms[0].id,
    stored: (await (await call('/lamps?limit=1')).json())._embedded.lamps[0].watts,
  });
}
