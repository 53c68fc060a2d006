import type { Memo } from '../builder/memo.js';
import type { Target } from '../metadata/value-type.js';

/** Objects that a plan writes before it is compiled. */
const FIRST = 256;
/** By then the walk has taken about a hundred times as long as compiling does. */
const LAST = 64 * 1024;
const COMPILES_PER_DOUBLING = 4;

const compiles = /* @__PURE__ */ new WeakMap<Target, number>();

/**
 * Counts a use, and says whether the plan has now earned its code. Each view, version and serializer has plans of its
 * own, so a class that has been compiled often must wait longer: changing them cannot force a compile per request.
 */
export function isDue(memo: Memo): boolean {
  if (++memo.uses % FIRST !== 0) return false;
  const { target } = memo.plan;
  const count = compiles.get(target) ?? 0;
  if (memo.uses < Math.min(LAST, FIRST * 2 ** Math.floor(count / COMPILES_PER_DOUBLING))) return false;
  compiles.set(target, count + 1);
  return true;
}
