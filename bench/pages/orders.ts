import { Exclude, instanceToPlain } from 'class-transformer';
import halson from 'halson';
import { Embedded, Hide, Link, listOf, Property } from 'represent-hal';
import type { Page } from './page.js';
import { flat, Random } from './random.js';

@Link('self', { route: 'customer' })
export class Customer {
  id = 0;
  name = '';
  email = '';
  @Hide() passwordHash = '';
}

@Link('self', { route: 'item' })
export class Item {
  id = 0;
  sku = '';
  quantity = 0;
  price = 0;
}

@Link('self', { route: 'order' })
@Link('invoice', '/orders/{id}/invoice')
export class Order {
  id = 0;
  number = '';
  status = '';
  total = 0;
  paid = false;
  note: string | null = null;
  @Property({ type: 'datetime' }) placedAt = new Date(0);
  tags: string[] = [];
  @Hide() riskScore = 0;
  @Embedded({ type: () => Customer }) customer = new Customer();
  @Embedded({ type: listOf(() => Item) }) items: Item[] = [];
}

Exclude()(Customer.prototype, 'passwordHash');
Exclude()(Order.prototype, 'riskScore');

const NAMES = ['Harbour Cafe No. 4', 'Green Lane Bakery', 'Mill Street Books'];

export function makeOrder(index: number, random: Random): Order {
  const buyer = random.integer(500, 999);
  const customer = Object.assign(new Customer(), {
    id: buyer,
    name: random.pick(NAMES),
    email: flat(`buyer${buyer}@shop.example`),
    passwordHash: 'not-for-output',
  });
  const items = random.list(3, (line) =>
    Object.assign(new Item(), {
      id: 10_000 + index * 3 + line,
      sku: flat(`SKU-${random.integer(1000, 9999)}`),
      quantity: random.integer(1, 5),
      price: random.integer(199, 9999) / 100,
    }),
  );
  return Object.assign(new Order(), {
    id: 1000 + index,
    number: flat(`ORD-2031-${String(index).padStart(6, '0')}`),
    status: random.pick(['open', 'paid', 'shipped']),
    total: Math.round(items.reduce((sum, item) => sum + item.price * item.quantity * 100, 0)) / 100,
    paid: random.fraction() < 0.7,
    note: random.fraction() < 0.1 ? 'Leave it at the side door' : null,
    placedAt: random.date(),
    tags: ['web', random.pick(['gift', 'express'])],
    riskScore: random.integer(0, 99),
    customer,
    items,
  });
}

export function makeOrders(count: number): Order[] {
  const random = new Random(1);
  return random.list(count, (index) => makeOrder(index, random));
}

export const orders: Page<Order> = {
  name: 'orders',
  title: '100 orders with short values, a date, two links and four embeds',
  rows: makeOrders(100),
  type: Order,
  map: (order) => ({
    id: order.id,
    number: order.number,
    status: order.status,
    total: order.total,
    paid: order.paid,
    note: order.note,
    placedAt: order.placedAt.toISOString(),
    tags: order.tags,
    _links: { self: { href: `/orders/${order.id}` }, invoice: { href: `/orders/${order.id}/invoice` } },
    _embedded: {
      customer: {
        id: order.customer.id,
        name: order.customer.name,
        email: order.customer.email,
        _links: { self: { href: `/customers/${order.customer.id}` } },
      },
      items: order.items.map((item) => ({
        id: item.id,
        sku: item.sku,
        quantity: item.quantity,
        price: item.price,
        _links: { self: { href: `/items/${item.id}` } },
      })),
    },
  }),
  transform(order) {
    const { customer, items, ...state } = instanceToPlain(order);
    return halson(state)
      .addLink('self', `/orders/${order.id}`)
      .addLink('invoice', `/orders/${order.id}/invoice`)
      .addEmbed('customer', halson(customer).addLink('self', `/customers/${customer.id}`))
      .addEmbed(
        'items',
        items.map((item) => halson(item).addLink('self', `/items/${item.id}`)),
      );
  },
};
