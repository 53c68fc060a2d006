import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';

let made;
beforeEach(() => {
  vi.resetModules();
  made = vi.spyOn(globalThis, 'Function');
});
afterEach(() => {
  made.mockRestore();
  vi.unstubAllGlobals();
});

/** A fresh copy of the package, since it looks at its surroundings once, and a page of rows for it. */
async function setUp(options = {}) {
  const { define, HalSerializer } = await import('represent-hal');
  class Lamp {
    constructor(public id) {}
  }
  define(Lamp, { links: [{ rel: 'self', href: '/lamps/{id}' }] });
  const lamps = Array.from({ length: 600 }, (_, id) => new Lamp(id));
  const items = lamps.map(({ id }) => ({ id, _links: { self: { href: `/lamps/${id}` } } }));
  made.mockClear();
  return { hal: new HalSerializer(options), lamps, expected: JSON.stringify({ _embedded: { items } }) };
}

describe('a plan that is used often', () => {
  it.each([
    ['serialize', (hal, lamps) => hal.serialize(lamps)],
    ['toBytes', (hal, lamps) => new Response(hal.toBytes(lamps)).text()],
    ['serializeAsync', (hal, lamps) => hal.serializeAsync(lamps)],
    ['stream', (hal, lamps) => new Response(hal.stream(lamps.values())).text()],
  ])('is compiled for %s', async (_, write) => {
    const { hal, lamps, expected } = await setUp();
    expect(await write(hal, lamps)).toBe(expected);
    expect(made).toHaveBeenCalled();
  });

  it.each([{ compile: false }, { pretty: true }, { format: 'xml' }])('is not compiled with %j', async (options) => {
    const { hal, lamps } = await setUp(options);
    hal.serialize(lamps);
    expect(made).not.toHaveBeenCalled();
  });

  it.each([
    ['Mozilla/5.0', false],
    ['Cloudflare-Workers', false],
    ['Deno/2.1.0', true],
    ['Bun/1.2.0', true],
  ])('under the user agent %s is compiled: %s', async (userAgent, isCompiled) => {
    vi.stubGlobal('navigator', { userAgent });
    const { hal, lamps, expected } = await setUp();
    expect(hal.serialize(lamps)).toBe(expected);
    expect(made.mock.calls.length > 0).toBe(isCompiled);
  });

  it('stays with the walk, after one attempt, where code generation is forbidden', async () => {
    const { hal, lamps, expected } = await setUp();
    made.mockImplementation(function () {
      throw new EvalError('Code generation from strings disallowed for this context');
    });
    expect([hal.serialize(lamps), hal.serialize(lamps)]).toStrictEqual([expected, expected]);
    expect(made).toHaveBeenCalledOnce();
  });
});

it('compiles nothing for a few objects', async () => {
  const { hal, lamps } = await setUp();
  hal.serialize(lamps.slice(0, 100));
  expect(made).not.toHaveBeenCalled();
});

it.each([
  ['fields', (text) => ({ fields: ['id', text] }), 1],
  ['embed', (text) => ({ embed: text }), 1],
  ['baseUrl', (text) => ({ baseUrl: `https://${text}.example` }), 1],
  ['view', (text) => ({ view: text }), 8],
])('does not compile for each request that brings its own %s', async (_, optionsWith, most) => {
  const { hal, lamps } = await setUp();
  for (let request = 0; request < 100; request++) hal.toBytes(lamps, optionsWith(`r${request}`));
  expect(made.mock.calls.length).toBeLessThanOrEqual(most);
});
