import { describe, expect, it } from 'vitest';
import { HalSerializer, shape } from 'represent-hal';
import { parseDefinitions } from 'represent-hal/config';

const functions = { twice: (n) => n * 2 };
const hal = new HalSerializer({ functions });
const sources = {
  code: (definition) => shape()(definition),
  file: (definition) => parseDefinitions(JSON.stringify({ Row: { shape: true, ...definition } }), { functions }).Row,
};

describe.each(Object.entries(sources))('expr(...) as a string in %s', (_, typeOf) => {
  it.each([(text) => `expr(${text})`, (text) => `expr('${text}')`, (text) => ` expr ( "${text}" )`])(
    'is an expression in links, conditions and getters',
    (e) => {
      const type = typeOf({
        links: [
          { rel: 'self', href: '/cars/{key}', params: { key: e('object->id') }, title: e('object.name') },
          { rel: 'home', href: e('context.home'), attributes: { rank: e('twice(2)') } },
          { rel: 'never', href: '/never', when: e('false') },
        ],
        properties: { name: { when: e('object.id > 7') }, next: { getter: e('object.id + 1') } },
      });
      expect(hal.toPlain({ id: 7, name: 'Neon' }, { type, context: { home: '/h' } })).toStrictEqual({
        ...{ id: 7, next: 8 },
        _links: { self: { href: '/cars/7', title: 'Neon' }, home: { href: '/h', rank: 4 } },
      });
    },
  );

  it('is an expression in transforms, setters, hooks and providers', () => {
    const type = typeOf({
      properties: {
        cents: { serialize: 'expr(value / 100)', deserialize: "expr('value * context.rate')" },
        tag: { setter: 'expr(context.tags.push(value))' },
      },
      hooks: { preSerialize: 'expr(context.tags.push("written"))' },
      links: ['expr(context.links)'],
    });
    const context = { rate: 100, tags: [], links: [{ rel: 'help', href: '/help' }] };
    expect(hal.toPlain({ cents: 250 }, { type, context })).toStrictEqual({
      cents: 2.5,
      _links: { help: { href: '/help' } },
    });
    expect(hal.deserialize(type, { cents: 2.5, tag: 'read' }, { context })).toStrictEqual({ cents: 250 });
    expect(context.tags).toStrictEqual(['written', 'read']);
  });

  it('reads a member by its key in brackets', () => {
    const type = typeOf({
      properties: {
        memo: { when: "expr(context.headers['x-guest'] != 'yes')" },
        label: { getter: 'expr(context.labels[object.key])' },
        none: { getter: "expr(context.missing['a'])" },
      },
    });
    const context = { headers: { 'x-guest': 'yes' }, labels: { a: 'Open' } };
    const rows = ['a', 'constructor'].map((key) => hal.toPlain({ key, memo: 'secret' }, { type, context }));
    expect(rows).toStrictEqual([
      { key: 'a', label: 'Open', none: null },
      { key: 'constructor', label: null, none: null },
    ]);
  });

  it('may be a constant text', () => {
    const type = typeOf({
      links: [{ rel: 'a', href: "expr('/cars/' ~ object.id ~ '/a')", title: "expr('Open orders')" }],
    });
    expect(hal.toPlain({ id: 7 }, { type })._links).toStrictEqual({ a: { href: '/cars/7/a', title: 'Open orders' } });
  });

  it.each(['2031-03-09', '1.0', '24/7', 'E', 'max', 'Best value', 'My object'])('may be the text %s', (title) => {
    const type = typeOf({ links: [{ rel: 'a', href: '/a', title: `expr('${title}')` }] });
    expect(hal.toPlain({}, { type })._links).toStrictEqual({ a: { href: '/a', title } });
  });

  it.each(["expr('objekt->id')", 'expr(object.id', 'expr(object.id)/x', 'expr(value)'])('is refused as %s', (id) => {
    const definition = { links: [{ rel: 'self', href: '/cars/{id}', params: { id } }] };
    expect(() => hal.serialize({ id: 7 }, { type: typeOf(definition) })).toThrow(/Expression '/);
  });
});

it('leaves what a link provider gives as data', () => {
  const type = shape()({ links: [(row) => [{ rel: 'a', href: '/a', title: row.title }]] });
  const { _links } = hal.toPlain({ title: 'expr(context.key)' }, { type, context: { key: 'k' } });
  expect(_links.a.title).toBe('expr(context.key)');
});
