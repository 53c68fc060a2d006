import { instanceToPlain } from 'class-transformer';
import halson from 'halson';
import { define } from 'represent-hal';
import type { Page } from './page.js';
import { Random } from './random.js';

class Reading {
  id = 0;
  latitude = 0;
  longitude = 0;
  celsius = 0;
  pressure = 0;
  takenAt = new Date(0);
}

define(Reading, { links: [{ rel: 'self', href: '/readings/{id}' }], properties: { takenAt: { type: 'datetime' } } });

const random = new Random(4);

export const readings: Page<Reading> = {
  name: 'readings',
  title: '300 readings with full-precision floats and a date',
  rows: random.list(300, (index) =>
    Object.assign(new Reading(), {
      id: 4_200_000 + index,
      latitude: random.fraction() * 180 - 90,
      longitude: random.fraction() * 360 - 180,
      celsius: random.fraction() * 50 - 15,
      pressure: random.fraction() * 80 + 970,
      takenAt: random.date(),
    }),
  ),
  type: Reading,
  map: (reading) => ({
    id: reading.id,
    latitude: reading.latitude,
    longitude: reading.longitude,
    celsius: reading.celsius,
    pressure: reading.pressure,
    takenAt: reading.takenAt.toISOString(),
    _links: { self: { href: `/readings/${reading.id}` } },
  }),
  transform: (reading) => halson(instanceToPlain(reading)).addLink('self', `/readings/${reading.id}`),
};
