import { describe, expect, it } from 'vitest';
import { define, HalSerializer, listOf, Resource } from 'represent-hal';
import { createApi } from 'represent-hal/api';
import { HalClient } from 'represent-hal/client';
import { readBody, respond } from 'represent-hal/http';
import { memoryStore } from 'represent-hal/store';
import { siren } from '../../docs/examples/siren.js';
import { failureOf } from '../failure.js';

const SIREN = 'application/vnd.siren+json';
const hal = new HalSerializer({ mediaTypes: [siren] });

class Bulb {
  watts = 40;
}
class Lamp {
  id = 4;
  name = 'desk';
  cost = 9;
  bulbs = [new Bulb()];
}
define(Bulb, {});
define(Lamp, {
  links: [{ rel: 'self', href: '/lamps/{id}' }],
  properties: { id: { type: 'integer' }, cost: { hide: true }, bulbs: { embedded: true, type: listOf(() => Bulb) } },
  routes: [{ crud: '/lamps' }],
} as any);

const entity = (href = '/lamps/4') => ({
  class: ['Lamp'],
  properties: { id: 4, name: 'desk' },
  links: [{ rel: ['self'], href }],
  entities: [{ rel: ['bulbs'], class: ['Bulb'], properties: { watts: 40 } }],
});
const request = (path, headers = {}, method = 'GET', body = undefined) =>
  new Request(`http://shop.test${path}`, { method, headers, body: body && JSON.stringify(body) });

describe('Siren, registered once', () => {
  it('is written by every method', async () => {
    const options = { format: 'siren' };
    expect(JSON.parse(hal.serialize(new Lamp(), options))).toStrictEqual(entity());
    expect(JSON.parse(await hal.serializeAsync(Promise.resolve(new Lamp()), options))).toStrictEqual(entity());
    const page = await new Response(hal.stream([new Lamp()], options)).json();
    expect(page).toStrictEqual({ entities: [{ rel: ['items'], ...entity() }] });
  });

  it('is read, and sets nothing hidden', () => {
    const text = JSON.stringify({ ...entity(), properties: { id: 4, name: 'desk', cost: 0 } });
    expect(hal.deserialize(Lamp, text, { format: 'siren' })).toStrictEqual(new Lamp());
    expect(failureOf(() => hal.deserialize(Lamp, '[1]', { format: 'siren' })).message).toBe(
      'The document cannot be read as siren: an entity must be an object.',
    );
  });

  it('gives back an empty list, and a resource that stands among the properties', () => {
    class Room {
      lamps = [Object.assign(new Lamp(), { name: 'floor', bulbs: [new Bulb(), new Bulb()] })];
    }
    define(Room, { properties: { lamps: { type: listOf(() => Lamp) } } });
    const options = { format: 'siren' };
    const room = hal.serialize(new Room(), options);
    expect(JSON.parse(room).properties.lamps).toStrictEqual([
      { id: 4, name: 'floor', bulbs: [{ watts: 40 }, { watts: 40 }] },
    ]);
    expect(hal.deserialize(Room, room.replace('floor', 'wall'), options).lamps).toMatchObject([
      { name: 'wall', bulbs: [{}, {}] },
    ]);
    expect(
      hal.deserialize(
        listOf(() => Lamp),
        hal.serialize([], options),
        options,
      ),
    ).toStrictEqual([]);
  });

  it('is negotiated', async () => {
    const response = await respond(hal, request('/lamps/4', { accept: SIREN }), new Lamp());
    expect([response.headers.get('content-type'), await response.json()]).toStrictEqual([SIREN, entity()]);
  });

  it('is read from a request', async () => {
    const posted = request('/lamps', { 'content-type': SIREN }, 'POST', entity());
    expect(await readBody(hal, posted, Lamp)).toStrictEqual(new Lamp());
  });

  it('is served, taken and described by an API, and spoken by the client', async () => {
    const store = memoryStore([{ type: Lamp, rows: [new Lamp()] }]);
    const api = createApi({ serializer: hal, store, classes: [Lamp] });
    const types = [];
    const fetch = async (url, init) => {
      const sent = new Request(url, init);
      const response = await api(sent);
      types.push([sent.method, sent.headers.get('content-type'), response.headers.get('content-type')]);
      return response;
    };
    const lamp = new HalClient('http://shop.test/lamps/4', { serializer: hal, format: 'siren', fetch });
    const read = await lamp.get(Lamp);
    read.name = 'floor';
    await lamp.put(read);
    expect(types).toStrictEqual([
      ['GET', null, SIREN],
      ['PUT', SIREN, SIREN],
    ]);
    expect((await store.find(Lamp, 4)).object.name).toBe('floor');
    const { paths } = await (await api(request('/openapi.json'))).json();
    expect(Object.keys(paths['/lamps/{id}'].put.requestBody.content)).toContain(SIREN);
  });
});

it('converts the values of a format that has only text and lone items', () => {
  const form = {
    ...{ name: 'form', contentTypes: ['application/x-www-form-urlencoded'], writer: siren.writer },
    ...{ textOnly: true, loneItems: true },
    read: (bytes) => new Resource(null, Object.fromEntries(new URLSearchParams(new TextDecoder().decode(bytes)))),
  };
  const Order = define(class Order {}, { properties: { sizes: { type: listOf('integer') } } });
  const order = hal.extend({ mediaTypes: [form] }).deserialize(Order, 'sizes=7', { format: 'form' });
  expect({ ...order }).toStrictEqual({ sizes: [7] });
});

it('refuses a media type that lacks a part, and a format that none has', () => {
  expect(() => new HalSerializer({ mediaTypes: [{ ...siren, contentTypes: [] }] })).toThrow(
    /mediaTypes\[0] needs 'contentTypes'/,
  );
  expect(() => hal.serialize({}, { format: 'yaml' })).toThrow(/json, xml, siren/);
});
