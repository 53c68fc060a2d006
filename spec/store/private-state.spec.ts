import { define, Property } from 'represent-hal';
import { memoryStore } from 'represent-hal/store';
import { afterEach, describe, expect, it, vi } from 'vitest';

const one = async (type: any, values: Record<string, unknown>, table = {}) => {
  const store = memoryStore([{ type, rows: [values], ...table }]);
  return { store, read: async (): Promise<any> => (await store.find(type, 1))!.object };
};

describe('a row with private fields in the memory store', () => {
  class ByMethods {
    id = 0;
    #fuel = 5;
    gauge() {
      return this.#fuel;
    }
    refuel(litres: number) {
      this.#fuel = litres;
    }
  }
  class Renamed extends ByMethods {}
  class Conventional {
    id = 0;
    #fuel = 5;
    getFuel() {
      return this.#fuel;
    }
    setFuel(litres: number) {
      this.#fuel = litres;
    }
  }
  class ByAccessors {
    id = 0;
    #fuel = 5;
    get fuel() {
      return this.#fuel;
    }
    set fuel(litres: number) {
      this.#fuel = litres;
    }
  }
  class Decorated {
    id = 0;
    @Property() #fuel = 5;
    gauge() {
      return this.#fuel;
    }
  }
  class Constructed {
    id = 0;
    readonly #fuel: number;
    constructor(fuel: number) {
      this.#fuel = fuel;
    }
    get fuel() {
      return this.#fuel;
    }
  }
  const methods = { getter: 'gauge', setter: 'refuel' };
  define(ByMethods, { properties: { '#fuel': methods } });
  class Unprefixed {
    id = 0;
    #fuel = 5;
    gauge() {
      return this.#fuel;
    }
    refuel(litres: number) {
      this.#fuel = litres;
    }
  }
  define(Unprefixed, { properties: { fuel: methods } });
  define(Conventional, { properties: { fuel: { access: 'method' } } });
  define(Constructed, { properties: { fuel: {} }, construct: ({ fuel }) => new Constructed(fuel ?? 5) });

  it.each([
    [ByMethods, '#fuel'],
    [Renamed, '#fuel'],
    [Unprefixed, 'fuel'],
    [Conventional, 'fuel'],
    [ByAccessors, 'fuel'],
    [Decorated, '#fuel'],
    [Constructed, 'fuel'],
  ])('keeps, changes and finds the value of %o', async (type, key) => {
    const { store, read } = await one(type, { [key]: 30 });
    const fuel = async () => read().then((van) => van.gauge?.() ?? van.getFuel?.() ?? van.fuel);
    expect([await fuel(), Object.keys(await read())]).toStrictEqual([30, ['id']]);
    await store.update(type as any, 1, { [key]: 12 });
    expect(await fuel()).toBe(12);
    const { rows } = await store.list(type as any, { where: [{ property: key, operator: 'lt', value: 20 }] });
    expect(rows).toHaveLength(1);
  });

  it('refuses a value that would not read back the same', async () => {
    class Tank extends ByMethods {
      override refuel(litres: number) {
        super.refuel(this.gauge() + litres);
      }
    }
    await expect(memoryStore([Tank]).insert(Tank, { '#fuel': 30 })).rejects.toThrow(
      'Tank.#fuel cannot be kept, since its getter does not give back what its setter was given.',
    );
  });

  it('keeps an accessor and the fields behind it in step', async () => {
    class Person {
      id = 0;
      first = '';
      last = '';
      get name() {
        return `${this.first} ${this.last}`;
      }
      set name(name: string) {
        [this.first = '', this.last = ''] = name.split(' ');
      }
    }
    define(Person, { properties: { name: {} } });
    const { store, read } = await one(Person, { name: 'Ann Lee' });
    await store.update(Person, 1, { first: 'Bo' });
    expect((await read()).name).toBe('Bo Lee');
    await store.update(Person, 1, { name: 'Cy Ito' });
    expect({ ...(await read()) }).toStrictEqual({ id: 1, first: 'Cy', last: 'Ito' });
  });
});

describe('a value in the memory store', () => {
  class Holder {
    id = 0;
    value: any;
  }
  class Distance {
    unit = 'm';
    #mm: number;
    constructor(mm: number) {
      this.#mm = mm;
    }
    metres() {
      return this.#mm / 1000;
    }
  }
  class Playlist extends Array<string> {}
  class Index extends Map<string, number> {}

  it('keeps private fields beside public ones', async () => {
    const { store, read } = await one(Holder, { value: new Distance(8000) }, { unique: ['value'] });
    await store.insert(Holder, { value: new Distance(2000) });
    expect((await read()).value.metres()).toBe(8);
  });

  it.each([
    Float32Array.of(1.5, 2),
    Uint8Array.of(7).buffer,
    Buffer.from('hi'),
    Playlist.of('Tides'),
    new Index([['a', 1]]),
    new URL('http://a.test/b'),
    /^x/i,
  ])('keeps %o, and knows it again', async (value) => {
    const { store, read } = await one(Holder, { value }, { unique: ['value'] });
    expect((await read()).value).toStrictEqual(value);
    await expect(store.insert(Holder, { value: (await read()).value })).rejects.toThrow('must be unique');
  });

  it('is a copy where its definition declares the private state', async () => {
    class Tank {
      #litres = 0;
      get litres() {
        return this.#litres;
      }
      set litres(litres: number) {
        this.#litres = litres;
      }
    }
    define(Tank, { properties: { litres: {} } });
    const { read } = await one(Holder, { value: Object.assign(new Tank(), { litres: 30 }) });
    (await read()).value.litres = 1;
    expect((await read()).value.litres).toBe(30);
  });
});

describe('the memory store where Web Crypto is forbidden while a module loads', () => {
  afterEach(() => vi.restoreAllMocks());

  it('starts with rows, ids and revisions', async () => {
    class Lamp {
      id = '';
    }
    vi.spyOn(crypto, 'getRandomValues').mockImplementation(() => {
      throw new Error('Disallowed operation called within global scope.');
    });
    const { rows } = await memoryStore([{ type: Lamp, ids: 'uuid', rows: [{}, {}] }]).list(Lamp);
    expect(rows[0]!.object.id).toMatch(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/);
    expect(rows[0]!.revision).not.toBe(rows[1]!.revision);
  });
});
