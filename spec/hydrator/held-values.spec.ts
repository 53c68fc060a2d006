import { describe, expect, it } from 'vitest';
import { define, GenericSerializer, HalSerializer, listOf, mapOf, type Definition } from 'represent-hal';
import { faultsOf, issuesOf, made } from './faults.js';

const hal = new HalSerializer();
const ways = [hal, new GenericSerializer()].flatMap((serializer) =>
  (['json', 'xml'] as const).map((format) => ({ serializer, format, name: serializer.constructor.name })),
);

/** A class whose one field, `held`, starts as what the function gives. */
function holder(initial: () => unknown, held: NonNullable<Definition['properties']>[string] = {}) {
  class Holder {
    held: any = initial();
  }
  define(Holder, { properties: { held } });
  return Holder;
}

describe('an instance in a field with no type', () => {
  class Tent {
    name = '';
    booked = false;
  }
  class Yurt extends Tent {}
  class Hut {
    beds = 1;
    booked = false;
  }
  class Pitch {
    tent = new Tent();
  }
  for (const type of [Tent, Hut]) define<any>(type, { properties: { booked: { hide: true } } });
  const given = { name: 'Dome', booked: true };
  const read = made(Tent, { name: 'Dome' });

  const places: [string, (tent: unknown) => unknown, unknown][] = [
    ['a set', (tent) => new Set([tent]), [given]],
    ['a map', (tent) => new Map([['a', tent]]), { a: given }],
    ['a plain object', (tent) => ({ a: tent, size: 1 }), { a: given, size: 1 }],
    ['a list in a list', (tent) => [[tent]], [[given]]],
    ['a list with other values', (tent) => [null, 'x', tent], [null, 'x', given]],
    ['plain objects in a list', (tent) => [{ a: { b: [tent] } }], [{ a: { b: [given] } }]],
    ['an instance with no definition', (tent) => made(Pitch, { tent: tent as Tent }), { tent: given }],
  ];

  it.each(places)('keeps what it hides out of reach in %s', (_, around, held) => {
    const [Full, Empty] = [holder(() => around(new Tent())), holder(() => undefined)];
    expect(hal.deserialize(Full, { held }).held).toStrictEqual(around(read));
    for (const merge of [false, true]) {
      const into = made(Empty, { held: around(new Tent()) });
      expect(hal.deserialize(Empty, { held }, { into, merge }).held).toStrictEqual(around(read));
    }
  });

  it.each([
    ['a set', () => new Set([new Tent()]), new Set([read])],
    ['a list with a subclass', () => [new Yurt(), new Tent()], [read]],
  ])('does so for embeds in %s, given as a list or alone', (_, present, expected) => {
    const Camp = holder(() => undefined, { embedded: true });
    for (const held of [[given], given]) {
      const into = made(Camp, { held: present() });
      expect(hal.deserialize(Camp, { _embedded: { held } }, { into }).held).toStrictEqual(expected);
    }
  });

  it('does so under new keys, and where the type names only the container', () => {
    const Dictionary = holder(() => ({ a: new Tent() }));
    const Declared = holder(() => new Set([new Tent()]), { type: () => Set });
    expect(hal.deserialize(Dictionary, { held: { b: given } }).held).toStrictEqual({ b: read });
    expect(hal.deserialize(Declared, { held: [given] }).held).toStrictEqual(new Set([read]));
  });

  it('is refused among instances of unrelated classes, unless nothing changes', () => {
    const Camp = holder(() => [new Tent(), new Hut()]);
    const into = new Camp();
    const { held } = into;
    expect(hal.deserialize(Camp, hal.serialize(into), { into }).held).toBe(held);
    for (const options of [{}, { into }]) {
      expect(faultsOf(() => hal.deserialize(Camp, { held: [given, { beds: 1 }] }, options))).toEqual([
        'held: invalid_type',
      ]);
    }
  });

  it('stays when its list is reordered', () => {
    const Camp = holder(() => []);
    const held = ['a', 'b', 'c'].map((name) => made(Tent, { name, booked: true }));
    const into = made(Camp, { held: [...held] });
    hal.deserialize(Camp, { held: [{ name: 'c' }, { name: 'd' }, { name: 'a' }] }, { into });
    expect(into.held).toStrictEqual([held[2], made(Tent, { name: 'd' }), held[0]]);
  });
});

describe('a subclass of a container', () => {
  class Queue extends Array {
    get front() {
      return this[0];
    }
  }
  class Words extends Set {
    override add(word) {
      if (word === '') throw new Error('A word has letters');
      return super.add(word.toLowerCase());
    }
  }
  class Glossary extends Map {
    constructor(readonly language: string) {
      super();
      if (!language) throw new Error('It needs a language');
    }
  }
  const cases = [
    [() => new Queue(), (held) => held.push('a'), listOf('string')],
    [() => new Words(), (held) => held.add('a'), undefined],
    [() => new Glossary('fi'), (held) => held.set('a', 'b'), mapOf('string', 'string')],
  ] as const;

  it.each(ways)('stays that class through $name in $format', ({ serializer, format }) => {
    for (const [initial, fill, declared] of cases) {
      for (const type of [undefined, declared, () => initial().constructor]) {
        const Holder = holder(initial, { type });
        const full = new Holder();
        fill(full.held);
        for (const value of [full, new Holder()]) {
          const text = serializer.serialize(value, { format });
          expect(serializer.deserialize(Holder, text)).toStrictEqual(value);
          expect(serializer.deserialize(Holder, text, { into: new Holder() })).toStrictEqual(value);
        }
      }
    }
  });

  it('is filled through its own methods, and never one that instances share', () => {
    const shared = new Words().add('kept');
    const Holder = holder(() => shared);
    expect([...hal.deserialize(Holder, { held: ['Oak'] }).held, ...shared]).toStrictEqual(['oak', 'kept']);
    expect(faultsOf(() => hal.deserialize(Holder, { held: [''] }))).toEqual(['held: rejected']);
  });
});

it.each([undefined, listOf('string'), mapOf('string', 'string'), () => holder(() => 0)])(
  'refuses a promise in the input for the type %o',
  (type) => {
    const [{ message }] = issuesOf(() =>
      hal.deserialize(
        holder(() => undefined, { type }),
        { held: Promise.resolve([]) },
      ),
    );
    expect(message).toMatch(/\.held must be .* but is a promise\.$/);
  },
);

it('reads a class whose field starts as a web of objects that refer to each other', () => {
  class Node {}
  const nodes = Array.from({ length: 40 }, (_, at) => (at % 2 ? new Node() : {}));
  for (const node of nodes) Object.assign(node, nodes);
  const Holder = holder(() => nodes[0]);
  expect(hal.deserialize(Holder, { held: 1 }).held).toBe(1);
});
