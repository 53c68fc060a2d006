import './compile-at-once.js';
import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { GenericSerializer, HalSerializer, RepresentError } from 'represent-hal';
import { makeWorld, worlds } from './random-world.js';

/** What each call gives or throws, and the callbacks and accessors that it runs. */
async function outcomes({ models, calls, hal, curies }, compile) {
  const log = [];
  const { targets, make } = makeWorld(models, log);
  const serializer = new (hal ? HalSerializer : GenericSerializer)({ curies, compile });
  const results = [];
  for (const { root, options, async } of calls) {
    const call = [make(root), { ...options, type: targets[root.of] }];
    try {
      results.push({ bytes: await (async ? serializer.toBytesAsync(...call) : serializer.toBytes(...call)) });
    } catch (error) {
      if (!(error instanceof RepresentError)) throw error;
      results.push({ code: error.code, path: error.path, message: error.message });
    }
    results.at(-1).log = log.splice(0);
  }
  return results;
}

it('gives the bytes, errors and calls of the walk, and makes no text of a definition into code', async () => {
  const made = vi.spyOn(globalThis, 'Function');
  const seen = [];
  await fc.assert(
    fc.asyncProperty(worlds, async (world) => {
      const walked = await outcomes(world, false);
      expect(await outcomes(world, undefined)).toStrictEqual(walked);
      seen.push(...walked);
    }),
    { seed: 14, numRuns: 300 },
  );
  const sources = made.mock.calls.map((parts) => parts.at(-1));
  made.mockRestore();

  expect(sources.length).toBeGreaterThan(300);
  expect(sources.filter((source) => /[^\n -~]|["`\\$]|Model\d|\b(?:parts|next|self|size)\b/.test(source))).toEqual([]);
  const documents = seen.flatMap(({ bytes }) => (bytes ? JSON.parse(Buffer.from(bytes).toString()) : []));
  expect(documents.length).toBeGreaterThan(seen.length / 3);
  expect(seen.map(({ code }) => code)).toEqual(
    expect.arrayContaining(['wrong_type', 'invalid_value', 'cycle', 'needs_async', 'async_condition']),
  );
});
