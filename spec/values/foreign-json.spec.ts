import { describe, expect, it } from 'vitest';
import { define, HalSerializer, Hide, Property, shape, View } from 'represent-hal';
import { failureOf } from '../failure.js';

class Card {
  holder = 'Mo';
  @Hide() code = '417';
  @Hide() tries = 1;
  @Hide() blocked = true;
  @Hide() issuer = { name: 'First Bank of Ely' };
  @View('billing') limit = 500;
  @Property({ serialize: (number: string) => `*${number.slice(-2)}` }) number = '4111222233334444';
}

const holding = (toJSON, card: any = new Card()) => ({ card, toJSON });
const SHOWN = { holder: 'Mo', number: '*44' };

describe.each([false, true])('a toJSON around an instance with a definition, strict: %s', (strict) => {
  const hal = new HalSerializer({ strict });
  const written = (value, options = {}) => hal.toPlain({ value }, options).value;

  it.each<[string, (this: any) => unknown, unknown]>([
    [
      'spreads it',
      function () {
        return { ...this.card };
      },
      SHOWN,
    ],
    [
      'copies it into a list',
      function () {
        return { all: [{ ...this.card }] };
      },
      { all: [SHOWN] },
    ],
    [
      'clones it',
      function () {
        return JSON.parse(JSON.stringify(this.card));
      },
      SHOWN,
    ],
    [
      'makes a Map of it',
      function () {
        return new Map(Object.entries(this.card));
      },
      SHOWN,
    ],
    [
      'picks a hidden field',
      function () {
        return { code: this.card.code, n: 2 };
      },
      { n: 2 },
    ],
  ])('loses the hidden fields when it %s', (_, toJSON, expected) => {
    expect(written(holding(toJSON))).toStrictEqual(expected);
    expect(written(holding(toJSON, Object.freeze(new Card())))).toStrictEqual(expected);
  });

  it.each<[string, (this: any) => unknown]>([
    [
      'renames text',
      function () {
        return { cvv: this.card.code };
      },
    ],
    [
      'renames a number',
      function () {
        return { n: this.card.tries };
      },
    ],
    [
      'renames a flag',
      function () {
        return [this.card.blocked];
      },
    ],
    [
      'takes a part',
      function () {
        return { bank: this.card.issuer.name };
      },
    ],
    [
      'renames an object',
      function () {
        return { bank: this.card.issuer };
      },
    ],
    [
      'puts it in a sentence',
      function () {
        return `code ${this.card.code}!`;
      },
    ],
    [
      'makes it a key',
      function () {
        return { [this.card.issuer.name]: 0 };
      },
    ],
    [
      'gives JSON text',
      function () {
        return JSON.stringify(this.card);
      },
    ],
    [
      'unmasks it',
      function () {
        return { pan: this.card.number };
      },
    ],
  ])('is refused, with the path and without the value, when it %s', (_, toJSON) => {
    const wrapper = holding(toJSON);
    const { code, path, message } = failureOf(() => written(wrapper));
    expect([code, path]).toStrictEqual(['hidden_value', 'value']);
    expect(message).toMatch(/^value has a toJSON that shows Card\.\w+, which is hidden\. [\w ,]+\.$/);
    expect(wrapper.card).toStrictEqual(new Card());
  });

  it.each<[string, (this: any) => unknown]>([
    [
      'shows only what is shown',
      function () {
        return { who: this.card.holder };
      },
    ],
    [
      'has the same values by chance',
      function () {
        return { count: 1, ok: true, room: 'B417', tries: 1 };
      },
    ],
    [
      'is steered by a hidden flag',
      function () {
        return { ok: true, who: this.card.blocked ? [] : ['Mo'] };
      },
    ],
  ])('keeps its output when it %s', (_, toJSON) => {
    expect(written(holding(toJSON))).toStrictEqual(holding(toJSON).toJSON());
  });

  it('is called once when nothing in its output looks hidden', () => {
    let calls = 0;
    expect(written(holding(() => ({ calls: `${++calls}.` })))).toStrictEqual({ calls: '1.' });
    expect(calls).toBe(1);
  });

  it('shows what the view shows', () => {
    const spread = holding(function () {
      return { ...this.card };
    });
    expect(written(spread, { view: 'billing' })).toStrictEqual({ ...SHOWN, limit: 500 });
  });

  it('loses them from a copy that it has cached', () => {
    const cached = holding(function () {
      return (this.cache ??= { ...this.card });
    });
    expect([written(cached), written(cached)]).toStrictEqual([SHOWN, SHOWN]);
  });

  it('loses what a condition, a shape or a private field hides', () => {
    const address = shape<any>()({ properties: { gate: { hide: true } } });
    class Owner {
      #pin = '9021';
      phone = '555';
      home = { town: 'Ely', gate: '77' };
      get pin() {
        return this.#pin;
      }
    }
    define(Owner, { properties: { pin: { hide: true }, phone: { when: () => false }, home: { type: () => address } } });
    const wrapper = holding(function () {
      return { ...this.card, pin: this.card.pin };
    }, new Owner());
    expect(written(wrapper)).toStrictEqual({ home: { town: 'Ely' } });
  });
});

describe('an ordinary class that has a toJSON and gains a definition', () => {
  const hal = new HalSerializer();
  const classWith = (toJSON, properties = {}) => {
    class User {
      name = 'Mo';
      password = 'x';
    }
    return define(Object.assign(User.prototype, { toJSON }).constructor as typeof User, { properties });
  };
  function removing() {
    const copy = { ...this };
    delete copy.password;
    delete copy.token;
    return copy;
  }

  it('still keeps out the fields that toJSON takes out, and lets input set them', () => {
    const User = classWith(removing);
    expect(hal.toPlain(Object.assign(new User(), { token: 't' }))).toStrictEqual({ name: 'Mo' });
    expect(hal.deserialize(User, { password: 'y' }).password).toBe('y');
  });

  it.each([
    ['the field is declared', classWith(removing, { password: {} })],
    ['toJSON builds a form of its own', classWith(() => ({ label: 'Mo' }))],
    [
      'toJSON calls the serializer',
      classWith(function () {
        return hal.toPlain(this);
      }),
    ],
  ])('is written by its definition alone when %s', (_, User) => {
    expect(hal.toPlain(new User())).toStrictEqual({ name: 'Mo', password: 'x' });
  });
});
