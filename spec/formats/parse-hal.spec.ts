import fc from 'fast-check';
import { DefinitionError, HalSerializer, listOf, parseHal, Resource, resourceOf, stringifyHal } from 'represent-hal';
import { describe, expect, it } from 'vitest';

const viaTypedXml = (text: string) => parseHal(stringifyHal(parseHal(text), { format: 'xml', typed: true }));

const ODDITIES = [
  '{}',
  '[]',
  '[{"a":1},[{"b":2}],null,3]',
  '{"_links":{},"_embedded":{}}',
  '{"_links":[],"_embedded":null}',
  '{"_links":null,"_embedded":[{"a":1}]}',
  '{"_links":{"self":[{"href":"/a"}],"b":null,"c":"/c","d":{"href":null},"e":{"href":"","hints":{"allow":["GET"]}}}}',
  '{"_links":{"curies":{"name":"a","href":"/rels/"},"b:c d":{"href":"//host/{x}"}}}',
  '{"_embedded":{"a":[[{"n":1}],[]],"b":"text","c":null,"d":[],"e":[1,true]}}',
  '{"link":"a","resource":{"_links":{"self":{"href":"/inner"}}},"unit price":1,"@type":"T","#text":"","":0}',
  '{"__proto__":{"a":1},"constructor":2,"toJSON":3,"_links":{"__proto__":{"href":"/p","__proto__":1}},"_embedded":{"__proto__":{}}}',
  '{"serial":9007199254740993,"list":[-123456789012345678901234567890]}',
];

describe('parseHal and stringifyHal', () => {
  it.each(ODDITIES)('write %s back as it was, also after every part was visited', (text) => {
    const visit = (resource: Resource): unknown => [resource.state, resource.links(), resource.embedded().map(visit)];
    const resource = parseHal(text);
    expect(stringifyHal(resource)).toBe(text);
    visit(resource);
    expect(stringifyHal(resource)).toBe(text);
  });

  it.each(ODDITIES)('bring %s back from typed XML', (text) => {
    expect(viaTypedXml(text).toJSON()).toEqual(parseHal(text).toJSON());
  });

  it('agree with JSON.parse on generated documents, on the quick and on the exact path', () => {
    const property = fc.property(fc.dictionary(fc.string(), fc.jsonValue()), fc.boolean(), (state, indent) => {
      // A leading 1e21 sends the whole document down the exact path.
      for (const document of [{ state }, { force: 1e21, state }]) {
        const text = JSON.stringify(document, null, indent ? '\t' : undefined);
        expect(stringifyHal(parseHal(text))).toBe(JSON.stringify(document));
      }
    });
    fc.assert(property, { seed: 4, numRuns: 300 });
  });

  it('reach embeds in a root array, an array for _embedded and nested arrays', () => {
    const states = (text: string, rel: string) =>
      parseHal(text)
        .embedded(rel)
        .map((item) => item.state);
    expect(states('[{"n":1},2]', 'items')).toStrictEqual([{ n: 1 }]);
    expect(states('{"_embedded":[{"n":1}]}', 'items')).toStrictEqual([{ n: 1 }]);
    expect(states('{"_embedded":{"a":[[{"n":1}],[{"n":2},null]]}}', 'a')).toStrictEqual([{ n: 1 }, { n: 2 }]);
  });

  it('treat __proto__ as an ordinary key and rel', () => {
    const resource = parseHal('{"__proto__":{"admin":true}}')
      .addLink('__proto__', '/p')
      .embed('__proto__', new Resource());
    expect(Object.entries(resource.state)).toStrictEqual([['__proto__', { admin: true }]]);
    expect([resource.state.admin, resource.link('__proto__')?.href, resource.embeddedRels()]).toStrictEqual([
      undefined,
      '/p',
      ['__proto__'],
    ]);
  });

  it.each([
    [0, '{"n":0}'],
    [1, '{"n":0,"_embedded":{"a":[{"n":1}]}}'],
    [2, '{"n":0,"_embedded":{"a":[{"n":1,"_embedded":{"b":{"n":2}}}]}}'],
  ])('keep %i levels of embeds under depth', (depth, kept) => {
    const text = '{"n":0,"_embedded":{"a":[{"n":1,"_embedded":{"b":{"n":2}}}]}}';
    expect(stringifyHal(parseHal(text, { depth }))).toBe(kept);
  });

  it.each([{ depth: -1 }, { format: 'yaml' }, { limits: { size: 1 } }, { baseUrl: 'api' }])(
    'refuse the option %o',
    (options) => {
      expect(() => parseHal('{}', options as never)).toThrow(DefinitionError);
    },
  );
});

describe('numbers', () => {
  it('are bigints only where an integer is not safe', () => {
    expect(parseHal('{"a":9007199254740991,"b":9007199254740992,"c":1e21,"d":"9007199254740993"}').state).toStrictEqual(
      {
        a: 9007199254740991,
        b: 9007199254740992n,
        c: 1e21,
        d: '9007199254740993',
      },
    );
  });

  it.each([
    '-0',
    '1e400',
    '1e-400',
    '0.10000000000000000001',
    '1.00000000000000000001',
    '9007199254740993.0',
    '12345678901234567891e-9',
  ])('are the nearest double in state, and keep the digits of %s when written', (digits) => {
    const text = `{"a":${digits},"b":[${digits}],"_embedded":{"c":{"d":${digits}}}}`;
    const resource = parseHal(text);
    expect([resource.state.a, resource.embedded()[0].state.d]).toStrictEqual([Number(digits), Number(digits)]);
    expect([stringifyHal(resource), stringifyHal(viaTypedXml(text))]).toStrictEqual([text, text]);
  });

  it('lose their kept digits when they are changed', () => {
    const resource = parseHal('{"a":0.10000000000000000001,"b":0.10000000000000000001}');
    resource.state.a = 2;
    expect(stringifyHal(resource)).toBe('{"a":2,"b":0.10000000000000000001}');
  });
});

describe('input that is no document', () => {
  it.each([
    ['', 'empty_document', 1, 1],
    [' \r\n', 'empty_document', 1, 1],
    ['\n<!DOCTYPE html>\n<html><body>502</body></html>', 'html_document', 2, 1],
    ['<html>\r\n<head><title>502</title></head></html>', 'html_document', 1, 1],
    ['{\r\n  "a": [1, 2', 'truncated', 2, 13],
    ['{"a": "unfinis\n', 'truncated', 2, 1],
    ['{"a": tr', 'truncated', 1, 9],
    ['{"a": 1.', 'truncated', 1, 9],
    ['{\n  // why\n  "a": 1\n}', 'json_comment', 2, 3],
    ['{"a": 1 /* why */}', 'json_comment', 1, 9],
    ['{\n  "a": 1,\n}', 'trailing_comma', 2, 9],
    ['[1,]', 'trailing_comma', 1, 3],
    ["{'a': 1}", 'invalid_json', 1, 2],
    ['{"a": NaN}', 'invalid_json', 1, 7],
    ['{"a": 01}', 'invalid_json', 1, 8],
    ['{"a": "C:\\dir"}', 'invalid_json', 1, 10],
    ['{"a": "two\nlines"}', 'invalid_json', 1, 11],
    ['{}\n{}', 'invalid_json', 2, 1],
    ['Bad Gateway', 'invalid_json', 1, 1],
    ['"text"', 'not_hal', 1, 1],
    ['null', 'not_hal', 1, 1],
  ])('%j is a ParseError %s at line %i, column %i', (text, code, line, column) => {
    for (const input of [text, Buffer.from(text)]) {
      expect(() => parseHal(input)).toThrow(expect.objectContaining({ name: 'ParseError', code, line, column }));
    }
  });

  it.each([
    ['<resource/>', 'json'],
    ['{}', 'xml'],
  ] as const)('%s is refused as %s', (text, format) => {
    expect(() => parseHal(text, { format })).toThrow(expect.objectContaining({ code: 'wrong_format' }));
  });

  it.each([Promise.resolve('{}'), new Response('{}'), 7])('%o is refused', (input) => {
    expect(() => parseHal(input)).toThrow(expect.objectContaining({ code: 'not_hal' }));
  });
});

it('keeps the digits of one long number among many full-precision floats, also through edits and copies', () => {
  const floats = Array.from({ length: 40 }, (_, at) => `{"x":${Math.sqrt(at + 0.5)}}`).join();
  const items = `"_embedded":{"item":[${floats},{"2":[0.30000000000000000001],"x":0.10000000000000000001}]}`;
  const page = parseHal(`{"gone":{"n":1},${items}}`);
  delete page.state.gone;
  expect(page.embedded('item')[40].state.x).toBe(0.1);
  expect(stringifyHal(parseHal(page.toJSON()))).toBe(`{${items}}`);
});

it.each([
  ['an object', (item) => `{"_embedded":{"items":[${item}]}}`],
  ['an array', (item) => `[${item}]`],
])('keeps long digits for the resource of an instance that was read from %s', (_, around) => {
  class Probe {
    x = 0;
  }
  const item = '{"x":0.10000000000000000001}';
  const [probe] = new HalSerializer().deserialize(
    listOf(() => Probe),
    around(item),
  );
  expect([probe.x, stringifyHal(resourceOf(probe))]).toStrictEqual([0.1, item]);
});
