import { DefinitionError, MOST_ISSUES } from './errors.js';

/** Bounds on what is read and written. Larger input is refused with a `LimitError`. */
export interface Limits {
  /** Bytes in a document that is read. Default 64 MiB. */
  documentBytes: number;
  /** Bytes in a request body. Default 1 MiB. */
  bodyBytes: number;
  /** Levels of nesting. Default 256. */
  depth: number;
  /** Items a caller may ask for in one page. Default 1,000. */
  pageSize: number;
  /** Faults that a `ValidationError` lists. It only counts the others. Default 100. */
  issues: number;
}

const DEFAULTS: Limits = {
  documentBytes: 64 * 2 ** 20,
  bodyBytes: 2 ** 20,
  depth: 256,
  pageSize: 1000,
  issues: MOST_ISSUES,
};

/** A serializer passes its limits on with every call, and they need no second check. */
const resolved = /* @__PURE__ */ new WeakSet<object>([DEFAULTS]);

/** Checks the limits given and fills in the rest from `base`. */
export function resolveLimits(given: Partial<Limits> | undefined, base: Limits = DEFAULTS): Limits {
  if (given === undefined) return base;
  if (resolved.has(given)) return given as Limits;
  const limits = { ...base };
  for (const [key, value] of Object.entries(given)) {
    if (!Object.hasOwn(DEFAULTS, key)) {
      throw new DefinitionError(`There is no limit '${key}'. Known limits: ${Object.keys(DEFAULTS).join(', ')}.`);
    }
    if (value === undefined) continue;
    if (typeof value !== 'number' || !(value > 0))
      throw new DefinitionError(`Limit '${key}' must be a positive number.`);
    limits[key as keyof Limits] = value;
  }
  resolved.add(limits);
  return limits;
}
