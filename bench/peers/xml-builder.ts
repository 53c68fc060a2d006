import { XMLBuilder } from 'fast-xml-parser';
import type { Order } from '../pages/orders.js';

const builder = new XMLBuilder({
  ignoreAttributes: false,
  attributeNamePrefix: '@',
  suppressEmptyNode: true,
  suppressBooleanAttributes: false,
});
const NIL = { '@xsi:nil': 'true' };

export function byXmlBuilder(orders: Order[]): string {
  const resource = orders.map(({ customer, ...order }) => ({
    '@rel': 'items',
    '@href': `/orders/${order.id}`,
    link: { '@rel': 'invoice', '@href': `/orders/${order.id}/invoice` },
    id: order.id,
    number: order.number,
    status: order.status,
    total: order.total,
    paid: order.paid,
    note: order.note ?? NIL,
    placedAt: order.placedAt.toISOString(),
    tags: order.tags,
    resource: [
      {
        '@rel': 'customer',
        '@href': `/customers/${customer.id}`,
        id: customer.id,
        name: customer.name,
        email: customer.email,
      },
      ...order.items.map(({ id, sku, quantity, price }) => ({
        '@rel': 'items',
        '@href': `/items/${id}`,
        id,
        sku,
        quantity,
        price,
      })),
    ],
  }));
  return builder.build({ resource: { '@xmlns:xsi': 'http://www.w3.org/2001/XMLSchema-instance', resource } });
}
