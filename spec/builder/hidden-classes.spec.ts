import { describe, expect, it } from 'vitest';
import { define, HalSerializer, Hide, listOf, mapOf, setOf } from 'represent-hal';

class Money {
  amount = 'secret';
}
class Bribe extends Money {}
class Token {
  toJSON() {
    return 'secret';
  }
}
class Codes extends Set<string> {}
class Vault extends Map<string, string> {}
class Birthday extends Date {}
class Keys {
  *[Symbol.iterator]() {
    yield 'secret';
  }
}
for (const target of [Bribe, Token, Codes, Vault, Birthday, Keys]) define(target, { hide: true });

const hal = new HalSerializer({
  handlers: [
    { type: Money, serialize: (money: Money) => ({ amount: money.amount }) },
    { name: 'text', serialize: (value) => JSON.stringify(value) },
  ],
});

const cases = [
  ['a handler of its base class', new Bribe(), () => Money],
  ['a named handler', new Token(), 'text'],
  ['a scalar type', new Token(), 'string'],
  ['a set type', new Codes(['secret']), setOf('string')],
  ['a list type', new Keys(), listOf('string')],
  ['a map type', new Vault([['a', 'secret']]), mapOf('string', 'string')],
  ['a date type', new Birthday(0), 'datetime'],
  ['a type of days', new Birthday(0), 'date'],
] as const;

describe('an instance of a hidden class', () => {
  it.each(cases)('is left out in spite of %s', (_, value, type) => {
    for (const property of [{}, { type }, { embedded: true }, { type, embedded: true }]) {
      class Holder {
        id = 1;
        value = value;
      }
      define(Holder, { properties: { value: property } });
      expect(hal.toPlain(new Holder())).toStrictEqual({ id: 1 });
      expect(hal.serialize(new Holder(), { format: 'xml' })).not.toContain('value');
    }
    expect(hal.toPlain({ all: [value] })).toStrictEqual({ all: [] });
  });

  it('leaves the handler of its base class to other instances', () => {
    expect(hal.toPlain({ price: new Money() })).toStrictEqual({ price: { amount: 'secret' } });
  });
});

describe('a subclass of Array', () => {
  const message = 'Pins is an array, so it cannot be hidden. Hide the properties that hold it.';

  it('cannot be hidden', () => {
    expect(() => define(class Pins extends Array {}, { hide: true })).toThrow(message);
    expect(() => {
      @Hide()
      class Pins extends Array {}
      return Pins;
    }).toThrow(message);
  });
});
