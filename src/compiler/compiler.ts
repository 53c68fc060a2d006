import { memoOf } from '../builder/memo.js';
import type { Plan } from '../plan/plan.js';
import { compileObject } from './compile-object.js';
import { isDue } from './threshold.js';

// A compiled plan writes an object's brackets, scalars and plain links. Whatever else a member holds goes back to the
// walk, so every rule and every error is the walk's own.

let isForbidden = false;

/** Undefined in a browser or a worker, where even an attempt would be reported by a content security policy. */
export const compiler: ((plan: Plan, sample: object) => void) | undefined = isServer() ? compileWhenDue : undefined;

function compileWhenDue(plan: Plan, sample: object): void {
  const memo = memoOf(plan);
  if (isForbidden || memo.gathers || !isDue(memo)) return;
  try {
    memo.compiled = compileObject(memo, sample);
  } catch (error) {
    if (!(error instanceof EvalError)) throw error;
    isForbidden = true;
  }
}

/** Node, Bun or Deno. Electron's pages and edge workers have a `process` too, but their navigator says what they are. */
function isServer(): boolean {
  const { process, navigator } = globalThis as {
    process?: { versions?: { node?: string } };
    navigator?: { userAgent?: string };
  };
  if (navigator?.userAgent !== undefined) return /^(?:Node\.js|Bun|Deno)\b/.test(navigator.userAgent);
  return typeof process?.versions?.node === 'string';
}
