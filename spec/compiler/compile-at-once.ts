// A set-up file. With it, specs that write one or two objects run on compiled plans and not on the walk.
import { vi } from 'vitest';

vi.mock('../../src/compiler/threshold.js', () => ({ isDue: () => true }));

// Only properties that the walk has met are compiled, so it is shown those of the first object beforehand.
vi.mock('../../src/compiler/compile-object.js', async (original) => {
  const actual = await original<any>();
  const compileObject = (memo, sample) => {
    for (const key of memo.plan.open ? Object.keys(sample) : []) {
      try {
        memo.locate(key, Infinity);
      } catch {
        // The same error comes again when the property's turn comes.
      }
    }
    return actual.compileObject(memo, sample);
  };
  return { compileObject };
});

// `toPlain` always takes the walk, so here it gives what the compiled plans write, unless parsing would lose digits.
const { prototype } = (await import('../../src/serializer/serializer.js')).Serializer as any;
prototype.walkToPlain ??= prototype.toPlain;
prototype.toPlain = function (value, options) {
  const text = this.serialize(value, { ...options, format: 'json', pretty: false });
  return /[:,[]-?\d{16}/.test(text) ? this.walkToPlain(value, options) : JSON.parse(text);
};
