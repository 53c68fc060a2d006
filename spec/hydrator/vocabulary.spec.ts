import { describe, expect, it } from 'vitest';
import { define, DefinitionError, enumOf, GenericSerializer, HalSerializer, listOf, mapOf, setOf } from 'represent-hal';
import { faultsOf, issuesOf, made } from './faults.js';

const hal = new HalSerializer();
const generic = new GenericSerializer();
const formats = ['json', 'xml'] as const;

class Oar {
  length = 0;
  cost = 0;
}
define(Oar, { properties: { length: { type: 'integer' }, cost: { hide: true } } });
const oar = (length: number) => made(Oar, { length });

describe('any type as the target', () => {
  const maps = [
    [mapOf('string', 'integer'), new Map([['a', 1]])],
    [mapOf('string', 'integer'), new Map()],
    [mapOf('integer', () => Oar), new Map([[4, oar(2)]])],
    [mapOf('string', listOf('boolean')), new Map([['a', [true]]])],
    [listOf(mapOf('string', 'number')), [new Map([['a', 1.5]])]],
    [setOf(() => Oar), new Set([oar(1)])],
  ];
  const others = [
    ['string', ''],
    ['string', ' 7 '],
    ['integer', 7],
    ['boolean', false],
    ['bigint', 2n ** 70n],
    ['number', null],
    ['datetime', new Date(0)],
    [Date, new Date(0)],
    [URL, new URL('https://boats.example/')],
    [Buffer, Buffer.from('oar')],
    [Map, new Map([['a', 'b']])],
    [enumOf(1, 2), 2],
    [listOf('string'), []],
    [listOf('string'), ['']],
    [listOf('integer'), [1, null]],
    [listOf(() => URL), [new URL('https://boats.example/')]],
    [listOf(listOf('integer')), [[1], []]],
    [setOf('integer'), new Set([1])],
  ];

  it.each([...maps, ...others] as [any, unknown][])('reads %o as a GenericSerializer writes %o', (type, value) => {
    for (const format of formats)
      expect(generic.deserialize(type, generic.serialize(value, { format }))).toStrictEqual(value);
  });

  it.each(maps as [any, unknown][])('reads %o as HAL has %o', (type, value) => {
    for (const format of formats) expect(hal.deserialize(type, hal.serialize(value, { format }))).toStrictEqual(value);
  });

  it('leaves links out of a map, and names the place of a fault', () => {
    const counts = mapOf('string', 'integer') as any;
    expect(hal.deserialize(counts, { a: 1, _links: { self: { href: '/a' } } })).toStrictEqual(new Map([['a', 1]]));
    expect(issuesOf(() => hal.deserialize(counts, { a: [] }))[0].message).toBe(
      "Value.a is declared 'integer' but holds a list.",
    );
  });

  it.each(['integr', 7, { kind: 'list' }, () => 7])('refuses %o, which is no type', (type) => {
    expect(() => hal.deserialize(type as any, '{}')).toThrow(DefinitionError);
  });
});

it('gives an attribute map the attributes that no property takes', () => {
  class Flag {
    id = 0;
    look = new Map<string, number>();
  }
  const look = { type: mapOf('string', 'integer'), xml: { attributeMap: true } };
  define(Flag, { properties: { id: { type: 'integer', xml: { attribute: true } }, look } });
  const flag = made(Flag, { id: 4, look: new Map([['width', 3]]) });
  for (const input of ['<flag xmlns:x="urn:x" id="4" width="3"/>', { id: 4, look: { width: 3 } }]) {
    expect(hal.deserialize(Flag, input, { unknown: 'error' })).toStrictEqual(flag);
  }
});

it('gives an attribute map a key that an element or the text has as its name', () => {
  class Input {
    label?: string;
    value = 'Ann';
    attributes = { label: 'a', value: 'b', attributes: 'c' };
  }
  define(Input, {
    properties: { label: {}, value: { xml: { value: true } }, attributes: { xml: { attributeMap: true } } },
  });
  const input = made(Input, { value: 'Bo' });
  expect(hal.deserialize(Input, hal.serialize(input, { format: 'xml' }), { unknown: 'error' })).toStrictEqual(input);
});

it('reads a class whose content is an inline list', () => {
  class Locker {
    oars: Oar[] = [];
  }
  class Shed {
    locker?: Locker;
  }
  define(Locker, { properties: { oars: { type: listOf(() => Oar), inline: true } } });
  define(Shed, { properties: { locker: { type: () => Locker } } });
  const locker = made(Locker, { oars: [oar(2)] });
  expect([
    hal.deserialize(Locker, '[{"length":2}]'),
    hal.deserialize(Locker, { _embedded: { items: [{ length: 2 }] } }),
    generic.deserialize(Locker, '<result><entry><length>2</length></entry></result>'),
    hal.deserialize(Shed, { locker: [{ length: 2 }] }).locker,
    hal.deserialize(Shed, '<resource><locker><length>2</length></locker></resource>').locker,
  ]).toStrictEqual(Array(5).fill(locker));
});

it.each([0, 1, 2])('reads back an inline list of %i with named entries, as the root and nested', (count) => {
  class Rack {
    oars = Array.from({ length: count }, (_, at) => oar(at));
  }
  class Yard {
    near = new Rack();
    far = new Rack();
  }
  define(Rack, { properties: { oars: { type: listOf(() => Oar), inline: true, xml: { list: { entry: 'oar' } } } } });
  define(Yard, { properties: { near: { type: () => Rack }, far: { type: () => Rack, embedded: true } } });
  const other = (): Rack => made(Rack, { oars: [oar(9)] });
  for (const serializer of [hal, generic]) {
    for (const format of formats) {
      const [rack, yard] = [new Rack(), new Yard()].map((value) => serializer.serialize(value, { format }));
      const into = made(Yard, { near: other(), far: other() });
      expect(serializer.deserialize(Rack, rack, { into: other() })).toStrictEqual(new Rack());
      expect(serializer.deserialize(Yard, yard, { into, unknown: 'error' })).toStrictEqual(new Yard());
    }
  }
});

describe('a class that is only an inline list', () => {
  class Rack {
    oars = [oar(2)];
  }
  class Yard {
    rack?: Rack;
  }
  define(Rack, { properties: { oars: { type: listOf(() => Oar), inline: true, xml: { list: { entry: 'oar' } } } } });
  define(Yard, { properties: { rack: { type: () => Rack, embedded: true } } });
  const yard = made(Yard, { rack: new Rack() });

  it('has its named entries inside another element too', () => {
    const xml = '<result><rack><oar><length>2</length></oar></rack></result>';
    expect(generic.serialize(yard, { format: 'xml' })).toContain(xml);
    expect(generic.deserialize(Yard, xml)).toStrictEqual(yard);
  });

  it('takes a lone embed as its one item', () => {
    expect(hal.deserialize(Yard, { _embedded: { rack: { length: 2 } } })).toStrictEqual(yard);
  });

  it('has a fault at the path that the document has', () => {
    expect(faultsOf(() => hal.deserialize(Yard, { rack: [{ length: 'x' }] }))).toEqual([
      'rack[0].length: invalid_type',
    ]);
  });
});

describe('a rel that several properties share', () => {
  class Sail {
    area = 0;
  }
  define(Sail, {});
  class Boat {
    main: Sail | null = null;
    oars: Oar[] = [];
    spares: Oar[] = [];
  }
  class Dinghy {
    first: Oar | null = null;
    rest: Oar[] = [];
    sail: Sail | null = null;
  }
  const [one, many] = [
    (Type) => ({ type: () => Type, embedded: 'gear' }),
    { type: listOf(() => Oar), embedded: 'gear' },
  ];
  define(Boat, { properties: { main: one(Sail), oars: many, spares: many } });
  define(Dinghy, { properties: { first: one(Oar), rest: many, sail: one(Sail) } });
  const gear = (...items: object[]) => ({ _embedded: { gear: items } });

  it('is divided in order, by what each item is', () => {
    const [first, rest, sail] = [oar(1), [oar(2)], made(Sail, { area: 5 })];
    expect(hal.deserialize(Dinghy, gear(...[1, 2].map((length) => ({ length })), { area: 5 }))).toStrictEqual(
      made(Dinghy, { first, rest, sail }),
    );
    expect(hal.deserialize(Dinghy, gear({ area: 5 }))).toStrictEqual(made(Dinghy, { sail }));
  });

  it('is refused where that is open, unless an update has as many items as before', () => {
    const input = gear({ length: 1 }, { length: 2 });
    expect(faultsOf(() => hal.deserialize(Boat, input))).toEqual(['gear: invalid_type']);
    const into = made(Boat, { oars: [oar(8)], spares: [oar(9)] });
    expect(hal.deserialize(Boat, input, { into })).toStrictEqual(made(Boat, { oars: [oar(1)], spares: [oar(2)] }));
  });
});

it('accepts what a provider embeds, and keeps the value of a read-only class', () => {
  class Stamp {
    by = 'nobody';
  }
  class Log {
    text = '';
    stamp = made(Stamp, { by: 'Ann' });
  }
  define(Stamp, { readOnly: true });
  define(Log, { embeds: [() => [{ rel: 'oar', value: oar(1) }]] });
  const input = { text: 'calm', stamp: { by: 'Bo' }, _embedded: { oar: { length: 1 } } };
  expect(hal.deserialize(Log, input, { unknown: 'error' })).toStrictEqual(made(Log, { text: 'calm' }));
});

it('refuses a hidden class as the target', () => {
  class Vault {
    code = '';
  }
  define(Vault, { hide: true });
  expect(() => hal.deserialize(Vault, {})).toThrow('Vault is hidden, so it cannot be read.');
});

it('keeps the time of a date that comes back as its day', () => {
  class Trip {
    day = new Date('2031-03-09T10:00:00Z');
  }
  define(Trip, { properties: { day: { type: 'date' } } });
  expect(hal.deserialize(Trip, { day: '2031-03-09' }, { into: new Trip() })).toStrictEqual(new Trip());
});

describe('a read-only class', () => {
  class Mark {
    by = 'nobody';
  }
  class Rating extends Mark {
    stars = 0;
  }
  class Seal {
    by = 'nobody';
  }
  define(Mark, { readOnly: true, discriminator: { field: 'kind', map: { rating: () => Rating } } });
  define(Rating, { properties: { stars: { readOnly: false } } });
  define(Seal, { readOnly: true });

  it.each(formats)('is read from %s as a root, with its defaults', (format) => {
    expect(hal.deserialize(Seal, hal.serialize(made(Seal, { by: 'Bo' }), { format }))).toStrictEqual(new Seal());
  });

  it('takes what one of its subtypes lets input set', () => {
    class Review {
      mark?: Mark;
    }
    define(Review, { properties: { mark: { type: () => Mark } } });
    const input = { mark: { kind: 'rating', by: 'Bo', stars: 4 } };
    expect(hal.deserialize(Review, input).mark).toStrictEqual(made(Rating, { stars: 4 }));
  });
});
