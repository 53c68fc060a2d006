import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  DefinitionError,
  GenericSerializer,
  HalSerializer,
  LimitError,
  Property,
  Resource,
  WriteOnly,
} from 'represent-hal';
import { define, enumOf, listOf, mapOf, resourceOf, setOf, type PropertyDefinition } from 'represent-hal';
import { faultsOf, issuesOf, made } from './faults.js';

const hal = new HalSerializer();
const formats = ['json', 'xml'] as const;

function holderOf(value: PropertyDefinition): new () => { value?: unknown } {
  return define(class Holder {}, { properties: { value } });
}

const read = (property: PropertyDefinition, value: unknown): unknown =>
  hal.deserialize(holderOf(property), { value }).value;

describe('declared types', () => {
  it.each([
    ['integer', '1989', 1989],
    ['number', '1.5', 1.5],
    ['boolean', 'false', false],
    ['string', 12, '12'],
    ['bigint', 12, 12n],
    ['datetime', '2031-03-09T10:00:00+02:00', new Date('2031-03-09T08:00:00Z')],
    ['datetime', '2031-03-09T10:00:00', new Date('2031-03-09T10:00:00Z')],
    ['date', '2031-03-09', '2031-03-09'],
    ['integer', null, null],
  ])('reads %s from %j', (type, value, expected) => {
    expect(read({ type }, value)).toStrictEqual(expected);
  });

  it.each([
    ['integer', 1.5],
    ['integer', ''],
    ['number', 'NaN'],
    ['boolean', 'yes'],
    ['string', {}],
    ['string', ['a']],
    ['datetime', '2031-02-30'],
    ['date', '03/04/2031'],
    [enumOf('a', 'b'), 'c'],
    [listOf('string'), 'a'],
    [mapOf('string', 'string'), []],
  ])('refuses as %j the value %j', (type, value) => {
    expect(faultsOf(() => read({ type }, value))).toEqual(['value: invalid_type']);
  });

  it('gives a date as a Date where the field starts as one', () => {
    class Loan {
      @Property({ type: 'date' }) due = new Date(0);
    }
    expect(hal.deserialize(Loan, { due: '2031-03-09' }).due).toStrictEqual(new Date('2031-03-09T00:00:00Z'));
  });

  it('keeps every digit of a large integer', () => {
    expect(hal.deserialize(holderOf({ type: 'bigint' }), '{"value":9007199254740993}').value).toBe(9007199254740993n);
  });

  it('converts XML text only by the declared type', () => {
    class Part {
      code = 0;
      @Property({ type: 'string' }) batch = '';
      tags = [];
    }
    const xml = '<resource><code>0071</code><batch>3E10</batch><tags>new</tags></resource>';
    expect({ ...hal.deserialize(Part, xml) }).toStrictEqual({ code: '0071', batch: '3E10', tags: ['new'] });
  });

  it('reads a Resource built by hand, attributes included', () => {
    const resource = new Resource('/a', { '@value': '7' });
    expect(hal.deserialize(holderOf({ type: 'integer' }), resource).value).toBe(7);
  });

  it('keeps a key named __proto__ as data', () => {
    const text = '{"__proto__":{"polluted":1},"constructor":1,"value":{"__proto__":{"polluted":1}}}';
    const Holder = holderOf({});
    const holder = hal.deserialize(Holder, text);
    expect(Object.getPrototypeOf(holder)).toBe(Holder.prototype);
    expect(JSON.stringify(holder)).toBe('{"value":{"__proto__":{"polluted":1}}}');
    expect(Object.getPrototypeOf(holder.value)).toBe(Object.prototype);
  });

  it('stops at the nesting limit', () => {
    class Node {
      @Property({ type: () => Node }) next?: Node;
    }
    expect(() => hal.deserialize(Node, `${'{"next":'.repeat(5000)}{}${'}'.repeat(5000)}`)).toThrow(LimitError);
    expect(hal.deserialize(Node, `${'{"next":'.repeat(250)}{}${'}'.repeat(250)}`)).toBeInstanceOf(Node);
  });
});

describe('round trips', () => {
  class Sample {
    @Property({ type: 'string' }) text: string | null = null;
    @Property({ type: 'bigint' }) serial = 0n;
    @Property({ type: 'datetime' }) at = new Date(0);
    @Property({ type: listOf('string') }) tags = ['default'];
    @Property({ type: listOf(listOf('integer')) }) grid: (number | null)[][] = [];
    @Property({ type: setOf(enumOf(1, 2, 3)) }) sizes = new Set<number>();
    @Property({ type: mapOf('integer', listOf('boolean')) }) flags = new Map<number, boolean[]>();
    @Property({ type: mapOf('string', 'number'), xml: { map: {} } }) prices = new Map<string, number>();
  }
  const few = { maxLength: 3 };
  const samples = fc.record({
    text: fc.option(fc.string()),
    serial: fc.bigInt(),
    at: fc.date({ noInvalidDate: true }),
    tags: fc.array(fc.string(few), few),
    grid: fc.array(fc.array(fc.option(fc.integer()), few), few),
    sizes: fc.array(fc.constantFrom(1, 2, 3)).map((sizes) => new Set(sizes)),
    flags: fc.array(fc.tuple(fc.integer(), fc.array(fc.boolean(), few)), few).map((pairs) => new Map(pairs)),
    prices: fc
      .array(
        fc.tuple(
          fc.string(),
          fc.integer().map((cents) => cents / 100),
        ),
        few,
      )
      .map((pairs) => new Map(pairs)),
  });

  describe.each([
    ['HAL', hal],
    ['generic', new GenericSerializer()],
  ] as const)('%s', (_, serializer) => {
    it.each([
      { format: 'json' },
      { format: 'xml' },
      { format: 'xml', pretty: true },
      { format: 'xml', typed: true },
    ] as const)('keep any value in %j', (options) => {
      const survives = fc.property(samples, (values) => {
        const sample = made(Sample, values);
        expect(
          serializer.deserialize(Sample, serializer.serialize(sample, options), { unknown: 'error' }),
        ).toStrictEqual(sample);
      });
      fc.assert(survives, { seed: 11, numRuns: 100 });
    });
  });
});

describe('handlers and transforms', () => {
  class Cents {
    constructor(readonly amount: number) {
      if (amount < 0) throw new RangeError('An amount cannot be negative');
    }
  }
  const shop = new HalSerializer({
    handlers: [
      {
        type: Cents,
        wire: 'integer',
        serialize: (cents: Cents) => cents.amount,
        deserialize: (amount) => new Cents(amount as number),
      },
    ],
  });
  const Price = holderOf({ type: () => Cents });

  it.each(formats)('reads a value object in %s', (format) => {
    const price = made(Price, { value: new Cents(5) });
    expect(shop.deserialize(Price, shop.serialize(price, { format }))).toStrictEqual(price);
  });

  it('reports what a handler throws as a fault', () => {
    expect(issuesOf(() => shop.deserialize(Price, { value: -1 }))).toEqual([
      { path: 'value', code: 'rejected', message: 'Holder.value was rejected: An amount cannot be negative.' },
    ]);
  });

  it('says so when a handler cannot read', () => {
    const oneWay = new HalSerializer({ handlers: [{ type: Cents, serialize: String }] });
    expect(() => oneWay.deserialize(Price, { value: 1 })).toThrow(DefinitionError);
  });

  it('transforms after converting, with the context, and leaves null alone', () => {
    const Scaled = holderOf({ type: 'integer', deserialize: (value: number, factor: number) => value * factor });
    expect(
      [{ value: '2' }, { value: null }].map((body) => hal.deserialize(Scaled, body, { context: 3 }).value),
    ).toEqual([6, null]);
  });

  it('never repeats an error about a write-only value', () => {
    class Login {
      @WriteOnly()
      @Property({ deserialize: (value) => JSON.parse(value as string) })
      token = '';
    }
    expect(issuesOf(() => hal.deserialize(Login, { token: 'hunter2' }))).toEqual([
      { path: 'token', code: 'rejected', message: 'Login.token was rejected.' },
    ]);
  });
});

describe('constraints', () => {
  it.each([
    [{ required: true }, undefined, 'required', 'is required'],
    [{ required: true }, null, 'required', 'must not be null'],
    [{ minimum: 1 }, 0, 'too_small', 'must be at least 1'],
    [{ maximum: 9 }, '10', 'too_large', 'must be at most 9'],
    [{ maximum: 9 }, 'many', 'invalid_type', 'must be a number'],
    [{ type: 'bigint', maximum: 9 }, 10, 'too_large', 'must be at most 9'],
    [{ minLength: 2 }, '😀', 'too_short', 'must have at least 2 characters'],
    [{ maxLength: 1 }, [1, 2], 'too_long', 'must have at most 1 item'],
    [{ pattern: '^\\p{Lu}' }, 'élan', 'pattern_mismatch', 'must match /^\\p{Lu}/u'],
    [{ pattern: '^a' }, ['a'], 'invalid_type', 'must be a string'],
  ])('%j refuses %j', (property, value, code, predicate) => {
    expect(issuesOf(() => read(property, value))).toEqual([
      { path: 'value', code, message: `Holder.value ${predicate}.` },
    ]);
  });

  it('accepts the bounds themselves, and null where nothing is required', () => {
    const values = [read({ minimum: 1, maximum: 1 }, 1), read({ maxLength: 1 }, '😀'), read({ minimum: 1 }, null)];
    expect(values).toEqual([1, '😀', null]);
  });

  it('gives the same answer twice for a global pattern', () => {
    const Holder = holderOf({ pattern: /a/g });
    expect([1, 2].map(() => hal.deserialize(Holder, { value: 'a' }).value)).toEqual(['a', 'a']);
  });
});

it('shares no untyped value with the document that it keeps, and takes __proto__ as a key', () => {
  class Report {
    data: any = {};
  }
  const text = '{"data":{"rows":[{"n":1}],"__proto__":{"admin":true}}}';
  const report = new HalSerializer().deserialize(Report, text);
  expect([JSON.stringify(report), report.data.admin]).toStrictEqual([text, undefined]);
  report.data.rows[0].n = 2;
  expect(JSON.stringify(resourceOf(report)?.state)).toBe(text);
});

it('keeps every digit in the resource of an item of a root list', () => {
  class Probe {
    level = 0;
  }
  const item = '{"level":0.10000000000000000001}';
  const [probe] = new HalSerializer().deserialize(
    listOf(() => Probe),
    `[${item}]`,
  );
  expect(new HalSerializer().serialize(resourceOf(probe))).toBe(item);
});

describe('plain data whose keys start with @, as in JSON-LD', () => {
  const data = () => ({ '@type': 'Offer', type: 'b', '@xmlns': 'c', seller: { '@id': 'urn:mo' } });

  it.each([
    [{}, data()],
    [{ type: mapOf('string', 'string'), inline: true }, new Map([['@id', 'urn:mo']])],
  ])('comes back from XML as %j', (property, value) => {
    class Page {
      value;
      marks = new Map([['lot', 'a']]);
    }
    const marks = { type: mapOf('string', 'string'), xml: { attributeMap: true } };
    define(Page, { properties: { value: property, marks } });
    const page = Object.assign(new Page(), { value });
    expect(hal.deserialize(Page, hal.serialize(page, { format: 'xml' }))).toStrictEqual(page);
  });

  it('keeps an attribute beside an element of the same name', () => {
    const Page = define(
      class Page {
        value = {};
      },
      {},
    );
    const { value } = hal.deserialize(Page, '<resource><value id="1" lang="en"><id>2</id></value></resource>');
    expect(value).toStrictEqual({ '@id': '1', lang: 'en', id: '2' });
  });
});
