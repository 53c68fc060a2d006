import { define } from 'represent-hal';
import { createApi } from 'represent-hal/api';
import { memoryStore } from 'represent-hal/store';
import { describe, expect, it } from 'vitest';
import { clientOf } from './rental.js';

describe.each(['#fuel', 'fuel'])('a private field that is declared as %s with a getter and a setter', (key) => {
  class Tank {
    #litres = 1;
    get litres() {
      return this.#litres;
    }
    set litres(litres: number) {
      this.#litres = litres;
    }
  }
  class Van {
    id = 0;
    spare = new Tank();
    #fuel = 5;
    gauge() {
      return this.#fuel;
    }
    refuel(litres: number) {
      this.#fuel = litres;
    }
  }
  define(Tank, { properties: { litres: { type: 'integer' } } });
  define(Van, {
    routes: [{ crud: '/vans', filters: ['fuel'] }],
    properties: { [key]: { getter: 'gauge', setter: 'refuel', type: 'integer' }, spare: { type: () => Tank } },
  });
  const start = () => clientOf(createApi({ classes: [Van], store: memoryStore([{ type: Van, rows: [{}] }]) }));

  it('is stored by POST and PATCH, and can be a filter', async () => {
    const send = start();
    await send('POST /vans', { fuel: 30 });
    await send('PATCH /vans/1', { fuel: 12, spare: { litres: 4 } });
    const { vans } = (await send('GET /vans?fuel.gt=5')).body._embedded;
    expect(vans.map(({ fuel, spare }: any) => [fuel, spare.litres])).toStrictEqual([
      [12, 4],
      [30, 1],
    ]);
  });

  it('stays as it is in a nested value when the write is refused', async () => {
    const send = start();
    expect((await send('PATCH /vans/1', { id: 9, spare: { litres: 4 } })).status).toBe(422);
    expect((await send('GET /vans/1')).body.spare).toStrictEqual({ litres: 1 });
  });
});
