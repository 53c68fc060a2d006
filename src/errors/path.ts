import { shorten } from './shorten.js';

/** A property name or a list position. */
export type Step = string | number;

const LONGEST_STEP = 100;

/** Input chooses the keys and the depth, and one error may repeat a path a hundred times. */
export const LONGEST_PATH = 320;

/** Extends a path: `items`, `items[2]`, `items[2].quantity`, `prices["a.b"]`. A very long one is shortened. */
export function pathTo(parent: string, step: Step): string {
  return shorten(parent + spell(step, parent === ''), LONGEST_PATH);
}

function spell(step: Step, first: boolean): string {
  if (typeof step === 'number') return `[${step}]`;
  const name = shorten(step, LONGEST_STEP);
  if (!/^[\p{L}\p{N}_$#@:-]+$/u.test(name)) return `[${JSON.stringify(name)}]`;
  return first ? name : `.${name}`;
}
