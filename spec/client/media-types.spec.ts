import { define, HalSerializer } from 'represent-hal';
import { HalClient, restStore } from 'represent-hal/client';
import { htmlPage, readBody, respond } from 'represent-hal/http';
import { ObjectManager } from 'represent-hal/store';
import { describe, expect, it } from 'vitest';
import { siren } from '../../docs/examples/siren.js';

class Lamp {
  id = 1;
  watts = 40;
}
define(Lamp, { links: [{ rel: 'self', href: '/lamps/{id}' }] });

const SIREN = 'application/vnd.siren+json';
const serializer = new HalSerializer({ mediaTypes: [siren] });

/** A server that speaks only Siren. */
function open() {
  const server = { lamp: new Lamp(), requests: [] as Request[] };
  async function fetch(url: string, init: RequestInit) {
    const request = new Request(url, init);
    server.requests.push(request);
    if (request.method === 'PUT') server.lamp = await readBody(serializer, request, Lamp, { formats: ['siren'] });
    return respond(serializer, request, server.lamp, { formats: ['siren'] });
  }
  return { server, options: { fetch, serializer, format: 'siren' } };
}

describe("a serializer's own media type", () => {
  it('is asked for, read and sent by the client', async () => {
    const { server, options } = open();
    const place = new HalClient('https://lamps.example/lamps/1', options).follow('self');
    await place.put(Object.assign(await place.get(Lamp), { watts: 60 }));
    expect(server.lamp.watts).toBe(60);
    expect(server.requests[0].headers.get('accept')).toMatch(`${SIREN}, application/hal+json;q=0.9, `);
  });

  it('is read when it was not preferred', async () => {
    const client = new HalClient('https://lamps.example', { ...open().options, format: undefined });
    expect(await client.get(Lamp)).toStrictEqual(new Lamp());
  });

  it('carries the rows of the REST store', async () => {
    const { server, options } = open();
    const manager = new ObjectManager(restStore('https://lamps.example', [Lamp], options));
    (await manager.find(Lamp, 1))!.watts = 60;
    await manager.flush();
    expect(server.lamp.watts).toBe(60);
  });

  it('is shown on the page', async () => {
    const request = new Request('https://lamps.example', { headers: { accept: 'text/html' } });
    const page = await respond(serializer, request, new Lamp(), { representations: [htmlPage()] });
    expect(await page.text()).toMatch(/Raw JSON.*Raw XML.*Raw SIREN.*properties/s);
  });

  it('must be registered to be named', () => {
    expect(() => new HalClient('https://lamps.example', { format: 'siren' })).toThrow('Known formats: json, xml.');
  });
});

it('sends the XML shapes of a class that has a read-only property', async () => {
  class Shade {
    id = 1;
    colours = ['red'];
    marks = { size: 'S' };
  }
  define(Shade, {
    properties: {
      id: { readOnly: true },
      colours: { xml: { list: { entry: 'colour' } } },
      marks: { xml: { attributeMap: true } },
    },
  });
  const bodies: string[] = [];
  async function fetch(url: string, init: RequestInit) {
    bodies.push(await new Request(url, init).text());
    return new Response(null, { status: 204 });
  }
  await new HalClient('https://lamps.example/shades/1', { fetch, format: 'xml' }).put(new Shade());
  expect(bodies.map((body) => body.split('\n')[1])).toEqual([
    '<resource size="S"><colours><colour>red</colour></colours></resource>',
  ]);
});
