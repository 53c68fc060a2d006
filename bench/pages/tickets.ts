import { Exclude, Expose, instanceToPlain } from 'class-transformer';
import halson from 'halson';
import { define } from 'represent-hal';
import type { Page } from './page.js';
import { Random } from './random.js';

class Ticket {
  id = 0;
  subject = '';
  status = '';
  priority = 0;
  ownerId = 0;
  internalNote = '';
  costCentre = '';
  spamScore = 0;

  get urgent(): boolean {
    return this.priority > 3 && this.status === 'open';
  }
}

const user = { id: 2 };
const mayClose = (ticket: Ticket): boolean => ticket.status === 'open';
const mayEdit = (ticket: Ticket, { id }: typeof user): boolean => ticket.ownerId === id;
const SHOWN = ['id', 'subject', 'status', 'priority', 'ownerId', 'urgent'];

define(Ticket, {
  exclusionPolicy: 'all',
  links: [
    { rel: 'self', href: '/tickets/{id}' },
    { rel: 'close', href: '/tickets/{id}/close', when: mayClose },
    { rel: 'edit', href: '/tickets/{id}/edit', when: mayEdit },
  ],
  properties: Object.fromEntries(SHOWN.map((key) => [key, { show: true }])),
});

Exclude()(Ticket);
for (const key of SHOWN) Expose()(Ticket.prototype, key);

const random = new Random(7);

export const tickets: Page<Ticket> = {
  name: 'tickets',
  title: '200 objects under policy `all`, with a getter and two conditional links',
  rows: random.list(200, (index) =>
    Object.assign(new Ticket(), {
      id: 52_000 + index,
      subject: random.words(4),
      status: random.pick(['open', 'closed']),
      priority: random.integer(1, 5),
      ownerId: random.integer(1, 3),
      internalNote: random.words(9),
      costCentre: 'north',
      spamScore: random.fraction(),
    }),
  ),
  type: Ticket,
  options: { context: user },
  map(ticket) {
    const _links: Record<string, object> = { self: { href: `/tickets/${ticket.id}` } };
    if (mayClose(ticket)) _links.close = { href: `/tickets/${ticket.id}/close` };
    if (mayEdit(ticket, user)) _links.edit = { href: `/tickets/${ticket.id}/edit` };
    const { id, subject, status, priority, ownerId, urgent } = ticket;
    return { id, subject, status, priority, ownerId, urgent, _links };
  },
  transform(ticket) {
    const resource = halson(instanceToPlain(ticket)).addLink('self', `/tickets/${ticket.id}`);
    if (mayClose(ticket)) resource.addLink('close', `/tickets/${ticket.id}/close`);
    if (mayEdit(ticket, user)) resource.addLink('edit', `/tickets/${ticket.id}/edit`);
    return resource;
  },
};
