import { define } from 'represent-hal';
import { createApi } from 'represent-hal/api';
import { restStore } from 'represent-hal/client';
import { memoryStore, ObjectManager } from 'represent-hal/store';
import { describe, expect, it } from 'vitest';

class Van {
  id?: number;
  #fuel = 5;
  gauge() {
    return this.#fuel;
  }
  refuel(litres: number) {
    this.#fuel = litres;
  }
}
class Truck {
  id?: number;
  #fuel = 5;
  get fuel() {
    return this.#fuel;
  }
  set fuel(litres: number) {
    this.#fuel = litres;
  }
}
class Seat {
  hall = '';
  number = 0;
  holder = '';
}
define(Van, { routes: [{ crud: '/vans' }], properties: { '#fuel': { getter: 'gauge', setter: 'refuel' } } });
define(Truck, { routes: [{ crud: '/trucks' }], properties: { fuel: { type: 'integer' } } });
define(Seat, { id: ['hall', 'number'], routes: [{ crud: '/seats' }], properties: { number: { type: 'integer' } } });

const classes = [Van, Truck, Seat];
const STORES = {
  memory: () => memoryStore(classes),
  REST() {
    const api = createApi({ classes, store: memoryStore(classes) });
    return restStore('https://fleet.example', classes, { fetch: (url, init) => api(new Request(url, init)) });
  },
};

describe.each(Object.entries(STORES))('a manager on the %s store', (_, open) => {
  it.each([
    [Van, (van: any) => van.gauge(), (van: any, litres: number) => van.refuel(litres)],
    [Truck, (truck: any) => truck.fuel, (truck: any, litres: number) => (truck.fuel = litres)],
  ])('stores and changes a private field (%#)', async (type: any, read, write) => {
    const store = open();
    const [first, second, made] = [new ObjectManager(store), new ObjectManager(store), new type()];
    write(made, 30);
    first.persist(made);
    await first.flush();
    const found = await second.find(type, made.id);
    expect([read(made), read(found)]).toStrictEqual([30, 30]);
    write(found, 12);
    await second.flush();
    await first.refresh(made);
    expect(read(made)).toBe(12);
  });

  it('manages rows with a composite id', async () => {
    const store = open();
    const [first, second] = [new ObjectManager(store), new ObjectManager(store)];
    for (const number of [9, 10]) first.persist(Object.assign(new Seat(), { hall: 'A, east', number }));
    await first.flush();
    const seat = (await second.find(Seat, ['A, east', 9]))!;
    expect(await second.find(Seat, { hall: 'A, east', number: 9 })).toBe(seat);
    expect((await second.findAll(Seat))[0]).toBe(seat);
    seat.holder = 'Mo';
    second.remove((await second.find(Seat, ['A, east', 10]))!);
    await second.flush();
    expect(await new ObjectManager(store).findAll(Seat)).toEqual([{ hall: 'A, east', number: 9, holder: 'Mo' }]);
    seat.number = 1;
    await expect(second.flush()).rejects.toThrow('cannot be changed');
  });
});
