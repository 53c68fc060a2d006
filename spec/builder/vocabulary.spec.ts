import { describe, expect, it } from 'vitest';
import { define, GenericSerializer, HalSerializer } from 'represent-hal';
import { failureOf } from '../failure.js';

const hal = new HalSerializer();
const generic = new GenericSerializer();
const box = (definition, members) => Object.assign(new (define(class Box {}, definition))(), members);
const xml = (value, serializer = generic) => serializer.serialize(value, { format: 'xml' }).split('\n')[1];

describe('an instance of a hidden class', () => {
  const Vault = define(class Vault {}, { hide: true, links: [{ rel: 'self', href: '/vault' }] });
  const vault = new Vault();

  it('is left out of properties, lists, maps, embeds and links', () => {
    const value = box(
      { properties: { held: { embedded: true } }, links: [{ rel: 'vault', of: 'one' }] },
      { one: vault, list: [1, vault, 2], map: new Map([['a', vault]]), data: { vault }, held: vault },
    );
    expect(hal.serialize(value)).toBe('{"list":[1,2],"map":{},"data":{}}');
    expect(hal.serialize([vault, { a: 1 }])).toBe('{"_embedded":{"items":[{"a":1}]}}');
  });

  it.each([hal, generic])('is refused at the root', (serializer) => {
    expect(failureOf(() => serializer.serialize(vault)).message).toBe(
      'Vault is of a hidden class, which is never written.',
    );
  });
});

describe("skipWhenEmpty: 'written'", () => {
  const rules = { properties: { inner: { skipWhenEmpty: 'written' } } };
  const staffOnly = (pay) => box({ properties: { pay: { views: ['staff'] } } }, { pay });
  const outer = (inner) => box(rules, { a: 1, inner, z: 2 });

  it.each([
    ['that the view leaves bare', staffOnly(5), {}, '{"a":1,"z":2}'],
    ['that the view leaves a member', staffOnly(5), { view: 'staff' }, '{"a":1,"inner":{"pay":5},"z":2}'],
    ['whose one member is skipped in turn', box(rules, { inner: staffOnly(5) }), {}, '{"a":1,"z":2}'],
    ['whose one member is an empty object', { b: {} }, {}, '{"a":1,"inner":{"b":{}},"z":2}'],
    ['that has only a null to omit', { b: null }, { nulls: 'omit' }, '{"a":1,"z":2}'],
  ])('for an object %s', (_, inner, options, expected) => {
    expect(hal.serialize(outer(inner), options)).toBe(expected);
  });

  it.each([
    [undefined, '{"a":1,"z":2}'],
    [7, '{"a":1,"inner":{"b":7},"z":2}'],
  ])('waits for a promise of %s', async (b, expected) => {
    expect(await hal.serializeAsync(outer({ b: Promise.resolve(b) }))).toBe(expected);
  });

  it('keeps the path of what the writer refuses', () => {
    expect(failureOf(() => xml(outer({ b: '\0' }))).path).toBe('Box.inner.b');
  });
});

describe('embeds', () => {
  const shared = { properties: { lead: { embedded: 'crew' }, hands: { embedded: 'crew' } } };

  it('of one rel are one list, in order', async () => {
    const ship = box(shared, { hands: Promise.resolve([{ n: 2 }, null, { n: 3 }]), lead: { n: 1 } });
    expect(await hal.serializeAsync(ship)).toBe('{"_embedded":{"crew":[{"n":1},{"n":2},{"n":3}]}}');
    expect(await hal.serializeAsync(ship, { embed: [] })).toBe('{}');
  });

  it('from providers follow the declared ones', async () => {
    const embeds = [async () => [{ rel: 'lead', value: { n: 2 } }], (_, port) => [{ rel: 'port', value: port }]];
    const ship = box({ properties: { lead: { embedded: true } }, embeds }, { lead: { n: 1 } });
    expect(await hal.serializeAsync(ship, { context: { n: 3 } })).toBe(
      '{"_embedded":{"lead":[{"n":1},{"n":2}],"port":{"n":3}}}',
    );
  });
});

describe('an object that is only an inline list', () => {
  const definition = { xml: { root: 'tags' }, properties: { all: { inline: true, xml: { list: { entry: 'tag' } } } } };
  const tags = box(definition, { all: [{ n: 1 }] });

  it('is written as that list', () => {
    expect(generic.serialize(tags)).toBe('[{"n":1}]');
    expect(xml(tags)).toBe('<tags><tag><n>1</n></tag></tags>');
    expect(hal.serialize(tags)).toBe('{"_embedded":{"items":[{"n":1}]}}');
    expect(hal.serialize({ tags, _embedded: { tags } })).toBe('{"tags":[{"n":1}],"_embedded":{"tags":[{"n":1}]}}');
  });

  it('is refused once it has another member', () => {
    expect(failureOf(() => generic.serialize(box(definition, { all: [], b: 1 }))).path).toBe('Box.all');
  });
});

describe('an XML attribute map', () => {
  const definition = { properties: { more: { xml: { attributeMap: true } }, id: { xml: { attribute: true } } } };

  it('puts its entries in the start tag of its parent', () => {
    const value = box(definition, { text: 'a', more: new Map().set('size', 2).set('a b', '<'), id: 1 });
    expect(xml(value)).toBe('<result size="2" a_x0020_b="&lt;" id="1"><text>a</text></result>');
    expect(generic.serialize(value)).toBe('{"text":"a","more":{"size":2,"a b":"<"},"id":1}');
  });

  it('cannot declare a namespace or stand for the self link', () => {
    expect(xml(box(definition, { more: { xmlns: 'urn:a', href: '/b' } }), hal)).toBe(
      '<resource _x0078_mlns="urn:a" _x0068_ref="/b"/>',
    );
  });

  it.each([
    [{ id: 2 }, 'duplicate_name', 'Box.id'],
    [{ a: null }, 'wrong_type', 'Box.more.a'],
    [{ a: [1] }, 'wrong_type', 'Box.more.a'],
    [{ a: {} }, 'wrong_type', 'Box.more.a'],
  ])('is refused with %j', (more, code, path) => {
    expect(failureOf(() => xml(box(definition, { more, id: 1 })))).toMatchObject({ code, path });
  });
});
