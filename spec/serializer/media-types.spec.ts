import { describe, expect, it } from 'vitest';
import { define, HalSerializer, Resource, stringifyHal } from 'represent-hal';
import { failureOf } from '../failure.js';

/** A format that lists the type and id of each resource, and keeps the outputs that it was given. */
const outputs = [];
const roster = {
  name: 'roster',
  contentTypes: ['text/x-roster'],
  writer(output) {
    outputs.push(output);
    const calls = {
      linksFirst: false,
      beginResource: (_name, _xml, info) => output.text(`${info?.type}#${info?.id} `),
      end: () => output.append(Uint8Array.of(0x2e)),
    };
    return new Proxy(calls, { get: (_, call) => calls[call] ?? (() => undefined) });
  },
};
const hal = new HalSerializer().extend({ mediaTypes: [roster] }).extend({});
const format = 'roster';
const lampWith = (definition) => Object.assign(new (define(class Lamp {}, definition))(), { id: 4, hall: 'b' });

it.each([
  ['serialize', (lamps) => hal.serialize(lamps, { format })],
  ['toBytes', (lamps) => new Response(hal.toBytes(lamps, { format })).text()],
  ['serializeAsync', (lamps) => hal.serializeAsync([Promise.resolve(lamps[0])], { format })],
  ['stream', (lamps) => new Response(hal.stream(lamps.values(), { format })).text()],
])('writes a media type with %s', async (_, write) => {
  expect(await write([lampWith({})])).toBe('undefined#undefined Lamp#4 .');
});

it('writes a Resource in a media type', () => {
  expect(stringifyHal(new Resource(), { format, mediaTypes: [roster] })).toBe('undefined#undefined .');
});

describe('the id that a writer is told', () => {
  it.each([
    [{ id: 'hall' }, {}, 'b'],
    [{ id: ['hall', 'id'] }, {}, 'b,4'],
    [{ properties: { id: { serialize: () => 'masked' } } }, {}, 'masked'],
    [{ properties: { id: { hide: true } } }, {}, undefined],
    [{ properties: { id: { when: () => false } } }, {}, undefined],
    [{}, { expose: ['hall'] }, undefined],
  ])('under %j and %j is %s', (definition, options, id) => {
    expect(hal.serialize(lampWith(definition), { format, ...options })).toBe(`Lamp#${id} .`);
  });
});

it('keeps a writer that outlives its call out of the next document', () => {
  hal.serialize({}, { format });
  const late = {
    get a() {
      outputs.at(-1).text('late');
      return 1;
    },
  };
  expect(hal.serialize(late)).toBe('{"a":1}');
});

it('names the formats that there are', () => {
  expect(hal.mediaTypes.map(({ name }) => name)).toStrictEqual(['json', 'xml', 'roster']);
  expect(failureOf(() => hal.serialize({}, { format: 'yaml' })).message).toMatch(/options\.format .*json.*xml.*roster/);
});
