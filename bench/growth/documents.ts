import assert from 'node:assert/strict';
import { define, listOf, parseHal, Resource, validateHal } from 'represent-hal';
import { htmlPage, respond } from 'represent-hal/http';
import { visit } from '../jobs/order-jobs.js';
import { makeOrders, Order } from '../pages/orders.js';
import { serializer } from '../pages/serializers.js';
import { range, type GrowthCase } from './case.js';

function page(title: string, size: number, make: (ids: number[]) => Resource): GrowthCase {
  return {
    title,
    size,
    prepare(count) {
      const resource = make(range(count));
      const request = new Request('http://localhost/', { headers: { accept: 'text/html' } });
      return async () => {
        const response = await respond(serializer, request, resource, { representations: [htmlPage()] });
        assert.ok((await response.text()).includes(`/things/${count}`));
      };
    },
  };
}

function ofOrders(title: string, format: 'json' | 'xml', run: (orders: Order[], text: string) => number): GrowthCase {
  return {
    title,
    size: 300,
    prepare(size) {
      const orders = makeOrders(size);
      const text = Buffer.from(serializer.toBytes(orders, { format })).toString();
      return () => assert.ok(run(orders, text) >= size);
    },
  };
}

function ofText(
  title: string,
  size: number,
  make: (ids: number[]) => object,
  run: (text: string) => number,
): GrowthCase {
  return {
    title,
    size,
    prepare(count) {
      const text = JSON.stringify(make(range(count)));
      return () => assert.ok(run(text) > 0);
    },
  };
}

class Basket {
  orders: Order[] = [];
}
define(Basket, { properties: { orders: { type: listOf(() => Order) } } });

const ORDERS = listOf(() => Order);

const withCuries = (ids: number[]): object => ({
  _links: {
    curies: ids.map((id) => ({ name: `c${id}`, href: `/rels/${id}/{rel}`, templated: true })),
    ...Object.fromEntries(ids.map((id) => [`c${id}:thing`, { href: `/things/${id}` }])),
  },
});

function lookUpAll(text: string): number {
  const resource = parseHal(text);
  return resource.linkRels().filter((rel) => resource.link(rel)).length;
}

export const DOCUMENT_CASES: GrowthCase[] = [
  page('The HTML page of a resource with many links', 300, (ids) => parseHal(withCuries(ids))),
  page('The HTML page of rows that each have a key of their own', 100, (ids) =>
    new Resource('/').embed(
      'item',
      ids.map((id) => new Resource(`/things/${id}`, { [`key${id}`]: id })),
    ),
  ),
  ofOrders('Write orders as JSON', 'json', (orders) => serializer.toBytes(orders).length),
  ofOrders('Write orders as XML', 'xml', (orders) => serializer.toBytes(orders, { format: 'xml' }).length),
  ofOrders('`parseHal` of JSON, and a visit to every link', 'json', (_, text) => visit(parseHal(text))),
  ofOrders('`deserialize` of JSON', 'json', (_, text) => serializer.deserialize(ORDERS, text).length),
  ofOrders('`deserialize` of XML', 'xml', (_, text) => serializer.deserialize(ORDERS, text).length),
  {
    title: '`deserialize` with `into` of a list with ids, reversed',
    size: 300,
    prepare(size) {
      const into = Object.assign(new Basket(), { orders: makeOrders(size) });
      const [first] = into.orders;
      const text = serializer.serialize(Object.assign(new Basket(), { orders: into.orders.toReversed() }));
      return () => assert.equal(serializer.deserialize(Basket, text, { into }).orders.at(-1), first);
    },
  },
  ofText('Look up each of many rels by its CURIE', 1000, withCuries, lookUpAll),
  ofText(
    'Look up each of many rels, where `_links` is an array',
    1000,
    (ids) => ({ _links: ids.map((id) => ({ rel: `thing${id}`, href: `/things/${id}` })) }),
    lookUpAll,
  ),
  ofText(
    '`validateHal` of a document with a finding for each embed',
    10_000,
    (ids) => ({ _embedded: { item: ids.map(() => ({})) } }),
    (text) => validateHal(text).length,
  ),
];
