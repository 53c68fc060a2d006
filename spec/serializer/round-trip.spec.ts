import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  define,
  Embedded,
  GenericSerializer,
  HalSerializer,
  Link,
  listOf,
  mapOf,
  Property,
  setOf,
} from 'represent-hal';

@Link('self', '/lines/{count}')
class Line {
  @Property({ type: 'integer' }) count;
  @Property({ type: 'string' }) label;
}

@Link('self', '/loans/{serial}')
class Loan {
  @Property({ type: 'bigint' }) serial;
  @Property({ type: 'string', name: 'the note' }) note;
  @Property({ type: 'number' }) rate;
  @Property({ type: 'boolean' }) open;
  @Property({ type: 'datetime' }) dueAt;
  @Property({ type: listOf('string') }) tags;
  @Property({ type: listOf(listOf('integer')) }) grid;
  @Property({ type: setOf('integer') }) codes;
  @Property({ type: mapOf('string', 'number') }) fees;
  @Property({ type: () => Line }) first;
  @Embedded({ type: () => Line }) last;
  @Embedded({ type: listOf(() => Line) }) lines;
}

const of = (Type, fields) => fc.record(fields).map((values) => Object.assign(new Type(), values));
const text = fc.oneof(fc.string({ unit: 'grapheme' }), fc.string({ unit: fc.constantFrom(...' \n\r\t<>&"\']0') }));
const double = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
const line = of(Line, { count: fc.integer(), label: fc.option(text) });
const loan = of(Loan, {
  serial: fc.bigInt(),
  note: fc.option(text),
  rate: double,
  open: fc.option(fc.boolean()),
  dueAt: fc.date({ noInvalidDate: true }),
  tags: fc.option(fc.array(text, { maxLength: 3 })),
  grid: fc.array(fc.array(fc.integer(), { maxLength: 2 }), { maxLength: 2 }),
  codes: fc.array(fc.integer(), { maxLength: 3 }).map((codes) => new Set(codes)),
  fees: fc.array(fc.tuple(text, double), { maxLength: 3 }).map((entries) => new Map(entries)),
  first: fc.option(line),
  last: line,
  lines: fc.array(line, { maxLength: 3 }),
});

const cases = [HalSerializer, GenericSerializer].flatMap((Serializer) =>
  ['json', 'xml'].map((format) => [Serializer.name, format, new Serializer()]),
);

it.each(cases)('%s gives instances back from %s', (_, format, serializer) => {
  fc.assert(
    fc.property(loan, fc.boolean(), (original, pretty) => {
      expect(serializer.deserialize(Loan, serializer.toBytes(original, { format, pretty }))).toStrictEqual(original);
    }),
    { seed: 5, numRuns: 200 },
  );
});

const formats = ['json', 'xml'] as const;
const word = fc.stringMatching(/^[a-z]{1,4}$/);
const bytes = fc.uint8Array({ maxLength: 4 });

class Stack extends Array {}
class Index extends Map {}
class Bag extends Set {}

/** Kinds of value, each with what a field starts as and the type that declares it. */
const values = [
  { any: bytes.map((some) => Buffer.from(some)), initial: () => Buffer.alloc(0), type: () => Buffer },
  { any: bytes, initial: () => new Uint8Array(), type: () => Uint8Array },
  { any: bytes.map((some) => some.slice().buffer), initial: () => new ArrayBuffer(0), type: () => ArrayBuffer },
  { any: fc.int16Array({ maxLength: 3 }), initial: () => new Int16Array(), type: () => Int16Array },
  { any: fc.webUrl().map((url) => new URL(url)), initial: () => new URL('about:blank'), type: () => URL },
  {
    any: fc.array(word, { maxLength: 2 }).map((all) => Stack.from(all)),
    initial: () => new Stack(),
    type: () => Stack,
  },
  { any: fc.array(word, { maxLength: 2 }).map((all) => new Bag(all)), initial: () => new Bag(), type: () => Bag },
  {
    any: fc.array(fc.tuple(word, word), { maxLength: 2 }).map((all) => new Index(all)),
    initial: () => new Index(),
    type: () => Index,
  },
];

/** The choices that make up a model: an owner that holds values of a base class with two subtypes. */
const model = fc.record({
  place: fc.constantFrom('state', 'inline', 'embedded', 'list', 'embedded list', 'map', 'xml list'),
  codes: fc.constantFrom(['day', 'year'], [1, 2], [0, -7]),
  /** Whether the subtypes repeat the discriminator in a field. */
  field: fc.boolean(),
  /** Whether one subtype tells its own apart by another member. */
  deeper: fc.boolean(),
  namespaces: fc.constantFrom([], ['urn:owner'], ['urn:owner', 'urn:pass'], [undefined, 'urn:pass']),
  value: fc.constantFrom(...values),
  declared: fc.boolean(),
});

function classesOf({ place, codes, field, deeper, namespaces, value, declared }) {
  class Pass {
    price = 0;
  }
  class Day extends Pass {
    stamp = declared ? undefined : value.initial();
  }
  class Year extends Pass {
    months = 0;
  }
  class Junior extends Year {
    age = 0;
  }
  class Owner {
    name = '';
    pass;
  }
  const withCode = (Type, code) =>
    class extends Type {
      code = code;
    };
  const [First, Second] = [Day, Year].map((Type, at) => (field && !deeper ? withCode(Type, codes[at]) : Type));
  const xml = (uri) => (uri ? { xml: { namespaces: { '': uri } } } : {});
  const map = { [codes[0]]: () => First, [codes[1]]: () => Second };
  define(Pass, {
    discriminator: { field: 'code', map },
    properties: { price: { type: 'integer' } },
    ...xml(namespaces[1]),
  });
  define(Day, { properties: { stamp: { type: declared ? value.type : undefined } } });
  const groups = { field: 'group', map: { adult: () => Year, junior: () => Junior } };
  define(Year, { properties: { months: { type: 'integer' } }, ...(deeper ? { discriminator: groups } : {}) });
  define(Junior, { properties: { age: { type: 'integer' } } });
  const one = () => Pass;
  const pass = {
    type: place.endsWith('list') ? listOf(one) : place === 'map' ? mapOf('string', one) : one,
    inline: place === 'inline',
    embedded: place.startsWith('embedded'),
    xml: place === 'xml list' ? { list: { entry: 'item' } } : undefined,
  };
  define(Owner, { links: [{ rel: 'self', href: '/owners/1' }], properties: { pass }, ...xml(namespaces[0]) });
  return { Owner, First, Second, Junior };
}

const owners = model.chain((choices) => {
  const { Owner, First, Second, Junior } = classesOf(choices);
  const [price, months] = [fc.nat(9), fc.nat(9)];
  const pass = fc.oneof(
    of(First, { price, stamp: choices.value.any }),
    of(Second, { price, months }),
    ...(choices.deeper ? [of(Junior, { price, months, age: fc.nat(9) })] : []),
  );
  const held = choices.place.endsWith('list')
    ? fc.array(pass, { maxLength: 2 })
    : choices.place === 'map'
      ? fc.array(fc.tuple(word, pass), { maxLength: 2 }).map((entries) => new Map(entries))
      : pass;
  const owner = of(Owner, { name: word, pass: held });
  return fc.tuple(fc.constant(Owner), owner, owner);
});

/** The same XML with a prefix of the sender's choice in place of each default namespace. */
function prefixed(xml: string): string {
  const open: string[] = [];
  return xml.replace(/<(\/?)([\w.-]+)((?: [^>]*?)?)(\/?)>/g, (_, end, name, attributes, empty) => {
    if (end) return `</${open.pop()}${name}>`;
    const prefix = attributes.includes(' xmlns=') ? `p${open.length}:` : (open.at(-1) ?? '');
    if (!empty) open.push(prefix);
    return `<${prefix}${name}${attributes.replace(' xmlns=', ` xmlns:${prefix.slice(0, -1)}=`)}${empty}>`;
  });
}

it.each([HalSerializer, GenericSerializer])('%o gives subtypes and values back wherever they stand', (Serializer) => {
  const serializer = new Serializer();
  fc.assert(
    fc.property(owners, fc.constantFrom(...formats), fc.boolean(), ([Owner, original, other], format, foreign) => {
      const written = serializer.serialize(original, { format });
      const text = format === 'xml' && foreign ? prefixed(written) : written;
      expect(serializer.deserialize(Owner, text, { unknown: 'error' }), text).toStrictEqual(original);
      expect(serializer.deserialize(Owner, text, { into: other, unknown: 'error' }), text).toStrictEqual(original);
    }),
    { seed: 12, numRuns: 500, endOnFailure: true },
  );
});
