// A set-up file. With it, specs that write one or two objects run on compiled plans and not on the walk.
import { vi } from 'vitest';

vi.mock('../../src/compiler/threshold.js', () => ({ isDue: () => true }));

// The compiler makes a case for each property that objects have had, so it is shown the first object beforehand.
vi.mock('../../src/builder/write-state.js', async (original) => {
  const actual = await original<any>();
  const writeState = (walk, object, memo, ...rest) => {
    for (const key of memo.plan.open && !memo.compiled ? Object.keys(object) : []) {
      try {
        memo.locate(key, Infinity);
      } catch {
        // The same error comes again when the property's turn comes.
      }
    }
    actual.writeState(walk, object, memo, ...rest);
  };
  return { ...actual, writeState };
});
