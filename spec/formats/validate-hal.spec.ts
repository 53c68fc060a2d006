import { parseHal, Resource, stringifyHal, validateHal } from 'represent-hal';
import { describe, expect, it } from 'vitest';

const self = { href: '/' };
const withLinks = (links: object) => ({ _links: { self, ...links } });
const withEmbeds = (_embedded: unknown) => ({ _links: { self }, _embedded });
const curie = { name: 'zoo', href: 'https://zoo.example/{rel}', templated: true };

describe('validateHal', () => {
  it.each(['json', 'xml'] as const)('finds nothing in a document that follows the draft, in %s', (format) => {
    const resource = new Resource('/zoo')
      .addCurie('zoo', 'https://zoo.example/{rel}')
      .addLink('Search', '/café{?q}', { templated: true, title: 'Find', deprecation: 'https://zoo.example/why' })
      .addLink('urn:example:gate', '/gate')
      .embed('zoo:pen', [new Resource('/pens/1').addLink('zoo:vet', '/vets/1')]);
    expect([validateHal(stringifyHal(resource, { format })), validateHal(resource)]).toStrictEqual([[], []]);
  });

  it.each<[unknown, string]>([
    [[withLinks({})], 'MUST invalid_resource '],
    ['7', 'MUST invalid_resource '],
    [withEmbeds(null), 'MUST invalid_section _embedded'],
    [withEmbeds([]), 'MUST invalid_section _embedded'],
    [withEmbeds({ item: null }), 'MUST invalid_resource _embedded.item'],
    [withEmbeds({ item: [[]] }), 'MUST invalid_resource _embedded.item[0]'],
    [withLinks({ next: null }), 'MUST invalid_link _links.next'],
    [withLinks({ next: [self, '/2'] }), 'MUST invalid_link _links.next[1]'],
    [withLinks({ next: {} }), 'MUST missing_href _links.next'],
    [withLinks({ next: { href: null } }), 'MUST invalid_href _links.next.href'],
    [withLinks({ next: { href: '/a b' } }), 'MUST invalid_href _links.next.href'],
    [withLinks({ next: { href: '/{a-b}', templated: true } }), 'MUST invalid_href _links.next.href'],
    [withLinks({ next: { href: '/', templated: 'no' } }), 'MUST invalid_link_attribute _links.next.templated'],
    [withLinks({ next: { href: '/', title: 7 } }), 'MUST invalid_link_attribute _links.next.title'],
    [
      withLinks({ next: { href: '/', deprecation: 'from May' } }),
      'MUST invalid_link_attribute _links.next.deprecation',
    ],
    [withLinks({ 'next last': self }), 'MUST invalid_rel _links["next last"]'],
    [withLinks({ curies: [{ ...curie, name: undefined }] }), 'MUST invalid_curie _links.curies[0]'],
    [withLinks({ curies: [{ name: 'zoo', href: '/rels/' }] }), 'MUST invalid_curie _links.curies[0].href'],
    [withEmbeds({ item: {} }), 'SHOULD missing_self _embedded.item'],
    [withLinks({ next: { href: '/{page}' } }), 'SHOULD missing_templated _links.next'],
    [withLinks({ next: { href: '' } }), 'SHOULD empty_href _links.next.href'],
    [withLinks({ keeper: self }), 'SHOULD unregistered_rel _links.keeper'],
    [withLinks({ 'zoo:keeper': self }), 'SHOULD undeclared_curie _links.zoo:keeper'],
    [withLinks({ curies: curie }), 'SHOULD curies_not_array _links.curies'],
    [withEmbeds({ item: withLinks({ curies: [curie] }) }), 'SHOULD curies_in_embed _embedded.item._links.curies'],
    ['{"a":[{"b":1,"b":2}],"_links":{"self":{"href":"/"}}}', 'SHOULD duplicate_key a[0].b'],
    ['{"a":1,}', 'MUST trailing_comma '],
  ])('finds in %j: %s', (input, found) => {
    expect(validateHal(input).map(({ level, code, path }) => `${level} ${code} ${path}`)).toStrictEqual([found]);
  });
});

describe('strict', () => {
  it('throws every finding, those that refuse first', () => {
    const issues = [
      {
        path: '_embedded.item',
        level: 'MUST',
        code: 'invalid_resource',
        message: '_embedded.item must be a resource object, but is null.',
      },
      { path: '', level: 'SHOULD', code: 'missing_self', message: 'The root should have a self link.' },
    ];
    expect(() => parseHal('{"_embedded":{"item":null}}', { strict: true })).toThrow(
      expect.objectContaining({ name: 'ValidationError', path: '_embedded.item', issues }),
    );
  });

  it('accepts a document that only goes against recommendations', () => {
    expect(parseHal('{"a":1}', { strict: true }).state).toStrictEqual({ a: 1 });
  });

  it('refuses a duplicate key, of which the last value is otherwise read', () => {
    expect(parseHal('{"a":1,"a":2}').state).toStrictEqual({ a: 2 });
    expect(() => parseHal('{"a":1,"a":2}', { strict: true })).toThrow('a should occur once');
  });
});

describe('with more findings than limits.issues', () => {
  const document = { _embedded: { item: [...Array(500).fill({}), { _links: { self: {} } }] } };

  it('keeps a late MUST, stays in order, and counts the rest', () => {
    const findings = validateHal(document, { limits: { issues: 3 } });
    expect(findings.map(({ level, code, path }) => `${level} ${code} ${path}`)).toStrictEqual([
      'SHOULD missing_self ',
      'SHOULD missing_self _embedded.item[0]',
      'MUST missing_href _embedded.item[500]._links.self',
      'SHOULD more_findings ',
    ]);
    expect(findings[3].message).toContain('499 more');
    expect(validateHal(document)).toHaveLength(101);
    expect(validateHal(document, { limits: { issues: Infinity } })).toHaveLength(502);
  });

  it('still refuses the document under strict', () => {
    expect(() => parseHal(document, { strict: true })).toThrow(
      expect.objectContaining({ omitted: 402, path: '_embedded.item[500]._links.self' }),
    );
  });

  it('bounds repeated keys, and long ones', () => {
    const findings = validateHal(`{"${'k'.repeat(10_000)}":{${'"a":0,'.repeat(5000)}"a":0}}`);
    expect(JSON.stringify(findings).length).toBeLessThan(60_000);
  });
});
