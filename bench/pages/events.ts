import { instanceToPlain } from 'class-transformer';
import halson from 'halson';
import { define } from 'represent-hal';
import type { Page } from './page.js';
import { Random } from './random.js';

class AuditEvent {
  id = 0;
  kind = '';
  payload: object = {};
}

define(AuditEvent, { links: [{ rel: 'self', href: '/events/{id}' }] });

const random = new Random(6);

/** Parsed from text, as a driver gives a JSON column. Its members differ from row to row. */
function payload(): object {
  const value = {
    actor: { id: random.integer(1, 9999), name: random.words(2), roles: random.list(2, () => random.words(1)) },
    request: { method: random.pick(['GET', 'PUT', 'POST']), status: 200, timing: { db: random.integer(1, 900) / 10 } },
    changes: random.list(random.integer(1, 5), () => ({
      field: random.words(1),
      from: random.pick([null, random.integer(0, 99), random.words(2)]),
      to: random.pick([true, random.integer(0, 99), random.words(3)]),
    })),
    flags: Object.fromEntries(random.list(random.integer(0, 4), () => [random.words(1), random.fraction() < 0.5])),
    reason: random.fraction() < 0.3 ? random.words(8) : undefined,
  };
  return JSON.parse(JSON.stringify(value));
}

export const events: Page<AuditEvent> = {
  name: 'events',
  title: '100 rows with a nested JSON column',
  rows: random.list(100, (index) =>
    Object.assign(new AuditEvent(), {
      id: 90_000 + index,
      kind: random.pick(['row.created', 'row.changed', 'row.removed']),
      payload: payload(),
    }),
  ),
  type: AuditEvent,
  map: (event) => ({
    id: event.id,
    kind: event.kind,
    payload: event.payload,
    _links: { self: { href: `/events/${event.id}` } },
  }),
  transform: (event) => halson(instanceToPlain(event)).addLink('self', `/events/${event.id}`),
  freeForm: ['payload'],
};
