import type { Step } from '../../errors/path.js';
import { isTable } from '../rules.js';

/** Gives what stands in place of one value of a definition. What is malformed passes through, for the checks. */
export type Rewrite = (value: unknown, steps: readonly Step[]) => unknown;

/** Rewrites the members of an object that have these keys. */
export function members(rewrites: Readonly<Record<string, Rewrite>>): Rewrite {
  return every((value, steps) => {
    const key = String(steps.at(-1));
    return Object.hasOwn(rewrites, key) ? rewrites[key]?.(value, steps) : value;
  });
}

/** Rewrites each item of a list or member of an object. */
export function every(rewrite: Rewrite): Rewrite {
  return (value, steps) => {
    if (Array.isArray(value)) return value.map((item, index) => rewrite(item, [...steps, index]));
    if (!isTable(value)) return value;
    return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, rewrite(member, [...steps, key])]));
  };
}

/** Rewrites one value, or each of a list. */
export function oneOrEach(rewrite: Rewrite): Rewrite {
  return (value, steps) => (Array.isArray(value) ? every(rewrite) : rewrite)(value, steps);
}
