import { describe, expect, it } from 'vitest';
import * as library from 'represent-hal';
import { loadDefinitions, parseDefinitions } from 'represent-hal/config';
import { jsonSchema } from 'represent-hal/describe';
import { made } from '../hydrator/faults.js';
import { compile } from './compile.js';
import type * as Model from './vocabulary-model.js';

const { dateOf, define, GenericSerializer, HalSerializer, listOf, mapOf, SerializationError } = library;
const file = new URL('vocabulary-model.ts', import.meta.url);
const undecorated = () =>
  compile<typeof Model>(file, {}, { 'represent-hal': new Proxy({}, { get: () => () => () => undefined }) });

function defined(): typeof Model {
  const model = undecorated();
  const { Audit, Clerk, Costs, Key, Kiosk, Person, Shelf, Tags, Team } = model;
  define(Key, { hide: true });
  define(Audit, { readOnly: true, properties: { note: { readOnly: false } } });
  define(Costs, { properties: { net: { views: ['staff'] } } });
  define(Person, { discriminator: { field: 'kind', map: { clerk: () => Clerk }, xml: { attribute: true } } });
  define(Tags, {
    xml: { root: 'tags' },
    properties: { all: { type: listOf('string'), inline: true, xml: { list: { entry: 'tag' } } } },
  });
  define(Shelf, {
    properties: {
      labels: { type: mapOf('string', 'string'), xml: { attributeMap: true } },
      filled: { type: dateOf({ format: 'dd.MM.yyyy HH:mm', zone: 'Europe/Berlin' }) },
      costs: { skipWhenEmpty: 'written' },
    },
  });
  define(Team, {
    properties: {
      lead: { embedded: 'people', type: () => Person },
      others: { embedded: 'people', type: listOf(() => Person) },
    },
  });
  define(Kiosk, {
    links: [{ rel: 'help', href: '/help', title: (_, context) => context.help }],
    embeds: [(_, context) => context.embeds],
  });
  return model;
}

const sources: Record<string, () => typeof Model> = {
  'standard decorators': () => compile(file, {}, { 'represent-hal': library }),
  'legacy decorators': () => compile(file, { experimentalDecorators: true }, { 'represent-hal': library }),
  define: defined,
  'a file': () => loadDefinitions(new URL('vocabulary.yaml', import.meta.url), { classes: undecorated() }),
};

const [hal, generic] = [new HalSerializer(), new GenericSerializer()];
const xmlOf = (serializer, value, options) =>
  serializer.serialize(value, { format: 'xml', ...options }).replace(/^<\?.*?>\s*/, '');
const formats = ['json', 'xml'] as const;

describe.each(Object.entries(sources))('declared by %s', (_, load) => {
  const { Audit, Clerk, Key, Kiosk, Person, Shelf, Tags, Team } = load();
  const clerk = (name) => made(Clerk, { name });

  it('a hidden class is left out wherever it appears', () => {
    const value = { id: 1, key: new Key(), list: [new Key(), 2], map: new Map([['a', new Key()]]) };
    expect(hal.toPlain(value)).toStrictEqual({ id: 1, list: [2], map: {} });
    expect(xmlOf(hal, value)).not.toMatch(/key|secret/);
    expect(() => hal.serialize(new Key())).toThrow(SerializationError);
    const row = library.shape()({ properties: { id: {}, keys: { type: listOf(() => Key) } } });
    expect(hal.deserialize(row, { id: 1, keys: [{}] })).toStrictEqual({ id: 1 });
    expect(Object.keys(jsonSchema(hal, row).properties)).not.toContain('keys');
  });

  it.each(formats)('a read-only class takes only its exceptions from %s', (format) => {
    const text = hal.serialize(made(Audit, { by: 'Al', note: 'seen' }), { format });
    expect(text).toContain('Al');
    expect(hal.deserialize(Audit, text)).toStrictEqual(made(Audit, { note: 'seen' }));
    expect(Object.keys(jsonSchema(hal, Audit, { direction: 'input' }).properties)).toStrictEqual(['note']);
  });

  it('a map is attributes, a date has its pattern, and an object with nothing to show is skipped', () => {
    const shelf = made(Shelf, { labels: new Map([['aisle', 'B']]), filled: new Date('2031-07-09T08:00:00Z') });
    expect(xmlOf(hal, shelf)).toBe('<resource aisle="B"><filled>09.07.2031 10:00</filled></resource>');
    expect(hal.serialize(shelf)).toBe('{"labels":{"aisle":"B"},"filled":"09.07.2031 10:00"}');
    expect(hal.toPlain(shelf, { view: 'staff' }).costs).toStrictEqual({ net: 9 });
    for (const format of formats) expect(hal.deserialize(Shelf, hal.serialize(shelf, { format }))).toStrictEqual(shelf);
  });

  it('the discriminator is an attribute', () => {
    const text = xmlOf(hal, clerk('Mo'));
    expect(text).toBe('<resource kind="clerk"><name>Mo</name></resource>');
    expect(hal.deserialize(Person, text)).toStrictEqual(clerk('Mo'));
  });

  it("an inline list is the root's content", () => {
    const tags = made(Tags, { all: ['a', 'b'] });
    expect(generic.serialize(tags)).toBe('["a","b"]');
    expect(xmlOf(generic, tags)).toBe('<tags><tag>a</tag><tag>b</tag></tags>');
    for (const format of formats)
      expect(generic.deserialize(Tags, generic.serialize(tags, { format }))).toStrictEqual(tags);
  });

  it('several properties share a rel, in order', () => {
    const team = made(Team, { lead: clerk('Mo'), others: [clerk('Al'), clerk('Bo')] });
    const people = ['Mo', 'Al', 'Bo'].map((name) => ({ kind: 'clerk', name }));
    expect(hal.serialize(team)).toBe(JSON.stringify({ _embedded: { people } }));
    for (const format of formats) expect(hal.deserialize(Team, hal.serialize(team, { format }))).toStrictEqual(team);
    expect(jsonSchema(hal, Team).properties._embedded.properties.people.type).toBe('array');
  });

  it('embeds come from a provider, and a title from the context', () => {
    const embeds = [
      { rel: 'staff', value: [clerk('Mo')] },
      { rel: 'boss', value: clerk('Al'), views: ['staff'] },
    ];
    const context = { help: 'Hilfe', embeds };
    expect(hal.toPlain(new Kiosk(), { context })).toStrictEqual({
      id: 1,
      _links: { help: { href: '/help', title: 'Hilfe' } },
      _embedded: { staff: [{ kind: 'clerk', name: 'Mo' }] },
    });
    const text = xmlOf(hal, new Kiosk(), { context });
    expect(text).toContain('<resource rel="staff" kind="clerk">');
    expect(hal.deserialize(Kiosk, text, { unknown: 'error' }).id).toBe('1');
  });
});

it('takes the options of dateOf as an object in a file', () => {
  const { Row } = parseDefinitions('Row: { shape: true, properties: { at: { type: { dateOf: { format: unix } } } } }');
  expect(hal.toPlain({ at: new Date(5000) }, { type: Row })).toStrictEqual({ at: 5 });
  expect(() =>
    parseDefinitions('Row:\n  shape: true\n  properties:\n    at:\n      type: dateOf<unix, Mars/Base>'),
  ).toThrow(/:5:7: /);
});
