import { define, Hide, parseHal, Resource, stringifyHal } from 'represent-hal';
import { expect, it } from 'vitest';

class Decorated {
  @Hide() pin = 1234;
}
class Defined {
  pin = 1234;
}
define(Defined, { properties: { pin: { hide: true } } });
class Heir extends Defined {}

it.each([Decorated, Defined, Heir])('does not hand JSON.stringify the hidden fields of %o', (Class) => {
  const resource = new Resource(undefined, { cards: [new Class()] });
  expect(() => JSON.stringify(resource)).toThrow(`The Resource holds a ${Class.name},`);
  expect(stringifyHal(resource)).toBe('{"cards":[{}]}');
});

class Wallet {
  card = new Defined();
}
class Copier {
  cards = new Set([new Defined()]);
  toJSON() {
    return [...this.cards].map((card) => ({ ...card }));
  }
}
class Sealed {
  #card = new Defined();
  toJSON() {
    return { card: this.#card };
  }
}
class Deck extends Array {}
define(Deck, { properties: { pin: { hide: true } } });

it.each([
  ['an instance with no definition', new Wallet()],
  ['a toJSON that copies', new Copier()],
  ['a toJSON over a private field', new Sealed()],
  ['the toJSON of a plain object', { toJSON: () => new Defined() }],
  ['an instance with a constructor member', Object.assign(new Defined(), { constructor: Object })],
  ['a subclass of Array', new Deck()],
])('does not let a definition be passed by through %s', (_, value) => {
  expect(() => JSON.stringify(new Resource(undefined, { value }))).toThrow(/The Resource holds a (Defined|Deck),/);
});

it('does not copy an instance into a link, or into the state of an embed', () => {
  const target = Object.assign(new Defined(), { href: '/cards/1' });
  expect(() => new Resource().addLinks('card', [target])).toThrow('holds a Defined');
  const page = parseHal({ _embedded: { card: new Defined() } });
  expect(stringifyHal(page)).toBe('{"_embedded":{"card":{}}}');
  const [card] = page.embedded('card');
  for (const use of [() => card.state, () => card.toJSON(), () => stringifyHal(page)]) {
    expect(use).toThrow('holds a Defined');
  }
});

it('leaves values that hold no definition to JSON.stringify', () => {
  const state = {
    at: new Date(0),
    url: new URL('https://a.example/'),
    point: new (class {
      x = 1;
    })(),
  };
  expect(JSON.stringify(new Resource(undefined, state))).toBe(JSON.stringify(state));
});
