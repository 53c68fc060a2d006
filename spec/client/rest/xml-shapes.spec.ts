import { define, listOf, mapOf } from 'represent-hal';
import { restStore } from 'represent-hal/client';
import { describe, expect, it } from 'vitest';
import { reply, serve, xml } from '../loopback.js';

class Price {
  currency = '';
  amount = 0;
}
define(Price, { properties: { currency: { xml: { attribute: true } }, amount: { xml: { value: true } } } });

class Crate {
  id?: number;
  size = 0;
  note: string | null = '';
  price?: Price;
  phones: string[] = [];
  tags: string[] = [];
  marks: Record<string, string> = {};
  maker = '';
}
define(Crate, {
  properties: {
    id: { type: 'integer', readOnly: true, xml: { attribute: true } },
    size: { type: 'integer', xml: { attribute: true } },
    price: { type: () => Price },
    phones: { type: listOf('string'), xml: { list: { entry: 'phone' } } },
    tags: { type: listOf('string'), xml: { list: { entry: 'tag', inline: true } } },
    marks: { type: mapOf('string', 'string'), xml: { attributeMap: true } },
    maker: { xml: { namespace: 'urn:makers' } },
  },
});

const stored =
  '<resource id="1" size="2" lot="a"><note>n</note><price currency="EUR">3</price>' +
  '<phones><phone>1</phone></phones><tag>x</tag><tag>y</tag><m:maker xmlns:m="urn:makers">old</m:maker>' +
  '<unmapped>kept</unmapped></resource>';

async function open(options = {}, document = stored) {
  const api = await serve({
    '/crates/1': xml(document),
    'POST /crates': reply(201, undefined, { location: '/crates/2' }),
  });
  const sent = () => api.seen.find(({ method }) => method !== 'GET')!.body.replace(/^<\?.*\n/, '');
  return { store: restStore(api.url, [Crate], options), sent };
}

describe('a row that is written as XML', () => {
  it.each([
    [{ size: 5 }, 'size="2"', 'size="5"'],
    [{ price: { currency: 'USD', amount: 4 } }, '"EUR">3', '"USD">4'],
    [{ phones: ['7', '8'] }, '<phone>1</phone>', '<phone>7</phone><phone>8</phone>'],
    [{ tags: ['z'] }, '<tag>x</tag><tag>y</tag>', '<tag>z</tag>'],
    [{ tags: [] }, '<tag>x</tag><tag>y</tag>', ''],
    [{ marks: { bay: 'b' } }, 'lot="a" xmlns:m="urn:makers"', 'xmlns:m="urn:makers" bay="b"'],
  ])('has %j in the declared shape, and all else as it came', async (values, before, after) => {
    const unchanged = await open();
    await unchanged.store.update(Crate, 1, {});
    const { store, sent } = await open();
    await store.update(Crate, 1, values);
    expect(unchanged.sent()).toContain(before);
    expect(sent()).toBe(unchanged.sent().replace(before, after));
  });

  it('has a property once, whatever prefix the server gave it', async () => {
    const { store, sent } = await open();
    await store.update(Crate, 1, { maker: 'new' });
    expect(sent().match(/<\w+:maker[^<]*/g)).toStrictEqual([expect.stringMatching(/>new$/)]);
  });

  it('keeps an attribute that the class does not declare as one', async () => {
    class Box {
      id?: number;
      note = '';
    }
    const api = await serve({ '/boxes/1': xml('<resource note="a"><id>1</id></resource>') });
    await restStore(api.url, [define(Box, {})]).update(Box, 1, { note: 'b' });
    expect(api.seen[1].body).toContain('<resource note="b"><id>1</id></resource>');
  });

  it('has the shapes in an insert and a patch too', async () => {
    const values = { size: 5, phones: ['7'], tags: ['z'] };
    const expected = '<resource size="5"><phones><phone>7</phone></phones><tag>z</tag></resource>';
    const [one, other] = [await open({ format: 'xml' }), await open({ format: 'xml', update: 'patch' })];
    expect((await one.store.insert(Crate, values)).object).toMatchObject({ id: 2, ...values });
    await other.store.update(Crate, 1, values);
    expect([one.sent(), other.sent()]).toStrictEqual([expected, expected]);
  });
});
