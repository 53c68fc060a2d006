import { describe, expect, it } from 'vitest';
import { define, GenericSerializer, HalSerializer, mapOf } from 'represent-hal';
import { failureOf } from '../failure.js';

const hal = new HalSerializer();
const boxed = (v, rules = {}) => Object.assign(new (define(class Box {}, { properties: { v: rules } }))(), { v });

class Purse {
  #cents = 5;
  get cents() {
    return this.#cents;
  }
}

class Tally {
  constructor() {
    let count = 0;
    Object.assign(this, { next: () => ++count });
  }
}

describe.each([
  ['Error', Object.assign(new Error('late'), { code: 7 })],
  ['RangeError', new RangeError('far')],
  ['RegExp', /^x\d/],
  ['Blob', new Blob(['hi'])],
  ['WeakMap', new WeakMap()],
  ['WeakRef', new WeakRef(hal)],
  ['AbortController', new AbortController()],
  ['Response', new Response('hi')],
  ['Purse', new Purse()],
  ['Tally', new Tally()],
])('an instance of %s', (kind, value) => {
  it.each([
    ['in state', {}],
    ['as its declared type', { type: () => value.constructor }],
    ['as an embed', { embedded: true }],
    ['inline', { inline: true }],
  ])('is refused %s', (_, rules) => {
    expect(failureOf(() => hal.serialize(boxed(value, rules)))).toMatchObject({
      code: 'invalid_value',
      message: `Box.v holds an instance of ${kind}, whose content is not in its fields. Add a handler for it, or hide it.`,
    });
  });

  it('is refused within plain data', () => {
    expect(failureOf(() => new GenericSerializer().serialize({ a: [{ b: value }] })).path).toBe('a[0].b');
  });

  it('is written by a handler', () => {
    const handlers = [{ type: value.constructor, serialize: () => kind }];
    expect(hal.extend({ handlers }).serialize(boxed(value))).toBe(`{"v":"${kind}"}`);
  });
});

it('writes an instance whose optional fields are all unset', () => {
  class Filter {
    describe() {
      return 'everything';
    }
  }
  expect(hal.serialize(boxed(new Filter()))).toBe('{"v":{}}');
});

it('writes what a definition declares of an error', () => {
  class Late extends Error {}
  define(Late, { properties: { message: {} } });
  expect(hal.serialize(boxed(new Late('by a day')))).toBe('{"v":{"message":"by a day"}}');
});

it('writes a declared class that has only private state by its toJSON', () => {
  class Coin extends Purse {
    toJSON() {
      return `${this.cents}c`;
    }
  }
  expect(hal.serialize(boxed(new Coin(), { type: () => Coin }))).toBe('{"v":"5c"}');
});

describe('a subclass of a container', () => {
  class Tracks extends Array {}
  class Tags extends Set {}
  class Ranks extends Map {}

  it.each([
    [Tracks.of({ a: 1 }), '[{"a":1}]'],
    [new Tags([{ a: 1 }]), '[{"a":1}]'],
    [new Ranks([['a', 1]]), '{"a":1}'],
  ])('is written with its items: %o', (value, json) => {
    for (const type of [undefined, () => value.constructor]) {
      expect(hal.serialize(boxed(value, { type }))).toBe(`{"v":${json}}`);
      expect(hal.serialize(boxed(value, { type, embedded: true }))).toBe(`{"_embedded":{"v":${json}}}`);
    }
  });

  it('is refused where a definition would drop its items', () => {
    const Labels = define(class Labels extends Set {}, { links: [{ rel: 'self', href: '/labels' }] });
    expect(failureOf(() => hal.serialize(boxed(new Labels(['a'])))).code).toBe('invalid_value');
  });
});

describe('an embedded map', () => {
  const rules = { embedded: true, type: mapOf('date', 'integer') };

  it('has its keys written by their type', () => {
    const days = new Map([[new Date('2031-03-09T00:00:00Z'), 4]]);
    expect(hal.serialize(boxed(days, rules))).toBe('{"_embedded":{"v":{"2031-03-09":4}}}');
  });

  it.each([
    [new Map([['soon', 4]]), rules, 'wrong_type'],
    [new Map([[{}, 4]]), { embedded: true }, 'wrong_type'],
    [new Map().set(1, 'a').set('1', 'b'), { embedded: true }, 'duplicate_name'],
  ])('is refused with keys %o', (map, rules, code) => {
    expect(failureOf(() => hal.serialize(boxed(map, rules))).code).toBe(code);
  });
});

it('writes the discriminator of an inline value among the members of its parent', () => {
  class Fare {}
  class Season extends Fare {
    weeks = 4;
  }
  define(Fare, { discriminator: { field: 'kind', map: { season: () => Season } } });
  expect(hal.serialize(boxed(new Season(), { inline: true, type: () => Fare }))).toBe('{"kind":"season","weeks":4}');
});

it('refuses a list that is declared an XML map', () => {
  const failure = failureOf(() => hal.serialize(boxed(['p'], { xml: { map: { entry: 'code' } } }), { format: 'xml' }));
  expect(failure.message).toBe('Box.v is declared an XML map but holds a list. Declare an XML list.');
});
