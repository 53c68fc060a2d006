import { describe, expect, it } from 'vitest';
import { define, DefinitionError, ExclusionPolicy, HalSerializer, Hide, listOf, mapResources } from 'represent-hal';
import { Property, ReadOnly, shape, Show, Since, WriteOnly } from 'represent-hal';
import { failureOf } from '../failure.js';

const hal = new HalSerializer();

/** A class whose new instances have these fields. */
function classWith(fields, properties) {
  class Card {
    constructor() {
      Object.assign(this, fields);
    }
  }
  return define(Card, { properties });
}

describe('show: false', () => {
  it('hides, on output and on input, until a subclass shows it', () => {
    const Card = classWith({ holder: 'Mo', code: '417' }, { code: { show: false } });
    expect(hal.toPlain(new Card())).toStrictEqual({ holder: 'Mo' });
    expect(hal.deserialize(Card, { code: '1' }).code).toBe('417');
    const Open = define(class extends Card {}, { properties: { code: { show: true } } });
    expect(hal.toPlain(new Open())).toStrictEqual({ holder: 'Mo', code: '417' });
  });
});

describe('view in place of views', () => {
  it.each([['417'], [417], [['a']], [{ digits: '417', note: null }], [new Date(0)], [new Map([['a', 1]])]])(
    'is refused for %j',
    (code) => {
      const Card = classWith({ code }, { code: { view: 'billing' } });
      expect(() => hal.serialize(new Card())).toThrow(/Card.code has 'view'.*use 'views'/);
      expect(() => hal.check(Card)).toThrow("use 'views'");
      expect(() => hal.deserialize(Card, {})).toThrow("use 'views'");
    },
  );

  it.each(['string', listOf('integer'), () => Date])('is refused by its type alone', (type) => {
    expect(() => hal.check(classWith({}, { code: { type, view: 'billing' } }))).toThrow("use 'views'");
  });

  it('still chooses the view of nested objects', () => {
    const Owner = classWith({ phone: '555' }, { phone: { views: ['billing'] } });
    const fields = { one: new Owner(), deep: { n: 1, all: [new Owner()] }, none: [], unset: null };
    const Card = classWith(fields, Object.fromEntries(Object.keys(fields).map((key) => [key, { view: 'billing' }])));
    expect(hal.toPlain(new Card())).toStrictEqual({
      ...{ one: { phone: '555' }, deep: { n: 1, all: [{ phone: '555' }] }, none: [], unset: null },
    });
  });
});

describe('a rule whose name the class lacks', () => {
  const twins = [
    ['pasword', 'password'],
    ['passwrod', 'password'],
    ['paswrd', 'password'],
    ['Password', 'password'],
    ['password ', 'password'],
    ['_password', 'password'],
    ['password_hash', 'passwordHash'],
    ['passwordhash', 'passwordHash'],
    ['passwordHash', 'password_hash'],
    ['securtyCode', 'securityCode'],
    ['apiKye', 'apiKey'],
    ['tokens', 'token'],
    ['pinn', 'pin'],
    ['pni', 'pin'],
    ['card.code', 'card'],
    ['secret*', 'secretAnswer'],
  ];

  it.each(twins)('is refused: %j beside %j', (rule, key) => {
    const properties = { [rule]: { hide: true } };
    const Card = classWith({ [key]: 'classified' }, properties);
    const Late = classWith({}, properties);
    const calls = [
      () => hal.serialize(new Card()),
      () => hal.serialize(new Card(), { format: 'xml' }),
      () => hal.check(Card),
      () => hal.serialize([new Late(), Object.assign(new Late(), { [key]: 'classified' })]),
      () => hal.serialize({ [key]: 'classified' }, { type: shape()({ properties }) }),
    ];
    for (const call of [...calls, ...calls]) {
      const error = failureOf(call);
      expect(error).toBeInstanceOf(DefinitionError);
      expect(error.message).toContain(`a rule for '${rule}' but no such property, and '${key}' is left open`);
      expect(error.message).not.toContain('classified');
    }
  });

  it.each([
    { show: false },
    { writeOnly: true },
    { views: ['a'] },
    { until: '1' },
    { when: () => false },
    { serialize: () => '*' },
  ])('is refused for %o too', (rule) => {
    const Card = classWith({ password: 'p' }, { pasword: rule, password: { type: 'string' } });
    expect(() => hal.serialize(new Card())).toThrow("rule for 'pasword'");
  });

  it.each([{ hide: true }, { readOnly: true }, { views: ['staff'] }])('is refused on input for %o', (rule) => {
    const properties = { is_admin: rule };
    const row = shape()({ properties: { ...properties, isAdmin: { type: 'boolean' } } });
    for (const type of [classWith({ isAdmin: false }, properties), row]) {
      expect(() => hal.deserialize(type, { isAdmin: true })).toThrow("rule for 'is_admin'");
    }
  });

  it('is refused where it is the name on the wire', () => {
    const Card = classWith({ dateBuilt: 1 }, { dateBuilt: { name: 'year' }, year: { hide: true } });
    expect(() => hal.serialize(new Card())).toThrow("rule for 'year'");
  });

  it.each([
    ['resetToken', 'name'],
    ['password', 'passwordChangedAt'],
    ['deletedBy', 'deletedAt'],
    ['userIp', 'userId'],
    ['minPrice', 'maxPrice'],
    ['internalId', 'externalId'],
    ['ownerId', 'owner'],
    ['salary', 'salaryId'],
    ['secretId', 'secret'],
    ['line2', 'line1'],
    ['cost', 'host'],
    ['pin', 'ping'],
    ['_id', 'id'],
  ])('is legal: %j beside %j', (rule, key) => {
    const Card = classWith({ [key]: 1 }, { [rule]: { hide: true } });
    hal.check(Card);
    expect(hal.toPlain(new Card())).toStrictEqual({ [key]: 1 });
    expect(hal.toPlain(Object.assign(new Card(), { [rule]: 2 }))).toStrictEqual({ [key]: 1 });
  });

  it('is legal beside a twin once anything shows that there are two properties', () => {
    const properties = { note: { hide: true } };
    class Sometimes {
      notes = 1;
      annotate() {
        this.note = 2;
      }
    }
    class Decorated {
      notes = 1;
    }
    Hide()(Decorated.prototype, 'note');
    const Both = classWith({ note: 2, notes: 1 }, properties);
    const Shown = classWith({ notes: 1 }, { ...properties, notes: { show: true } });
    define(Sometimes, { properties });
    for (const type of [Sometimes, Decorated, Both, Shown]) {
      hal.check(type);
      expect(hal.toPlain({ notes: 1 }, { type })).toStrictEqual({ notes: 1 });
    }
    expect(hal.toPlain({ note: 2, notes: 1 }, { type: shape()({ properties }) })).toStrictEqual({ notes: 1 });
  });
});

it('keeps both conditions of one property', () => {
  class Card {
    @Show({ when: (_, user) => user.staff }) @Show({ when: 'expr(context.verified)' }) code = 1;
  }
  const seen = (staff, verified) => 'code' in hal.toPlain(new Card(), { context: { staff, verified } });
  expect([seen(true, true), seen(true, false), seen(false, true)]).toStrictEqual([true, false, false]);
});

it('reads v2 as version 2', () => {
  const Card = classWith({ code: 1 }, { code: { since: 'v2' } });
  expect(['1', 'v1', '2', 'v2'].map((version) => 'code' in hal.toPlain(new Card(), { version }))).toStrictEqual([
    ...[false, false, true, true],
  ]);
});

it.each([
  ['@Hide without brackets', () => Hide({}, 'code', undefined)],
  ['@WriteOnly without brackets', () => WriteOnly(undefined, { kind: 'field' })],
  ['@ReadOnly with a condition', () => ReadOnly(() => true)],
  ['@Show(false)', () => Show(false)],
  ['@Show with a bare function', () => Show(() => false)],
  ['@Property with a bare function', () => Property(() => Date)],
  ['@Since(undefined)', () => Since(undefined)],
  ['@ExclusionPolicy()', () => ExclusionPolicy()],
  ['shape called once', () => shape({ properties: {} })],
  ['rules in mapResources', () => mapResources([{ type: class {}, route: 'a', properties: {} }])],
  ['properties as a Map', () => hal.check(classWith({}, new Map([['code', { hide: true }]])))],
])('refuses %s', (_, call) => {
  expect(failureOf(call)).toBeInstanceOf(DefinitionError);
});
