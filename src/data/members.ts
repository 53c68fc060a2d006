/** A JSON object. Any string may be a key, so read with `own` and write with `setMember`. */
export type Members = Record<string, unknown>;

export function isRecord(value: unknown): value is Members {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Whether a value is an object literal or has no prototype, whichever realm made it. */
export function isPlainObject(value: unknown): value is Members {
  if (!isRecord(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Undefined for a member that is only inherited, and for a value that has no members. */
export function own(value: unknown, key: string): unknown {
  return isRecord(value) && Object.hasOwn(value, key) ? value[key] : undefined;
}

/** What lies at a path through plain objects. Undefined once a step meets anything else. */
export function memberAt(value: unknown, steps: readonly string[]): unknown {
  return steps.reduce((outer, step) => (isPlainObject(outer) ? outer[step] : undefined), value);
}

/** Assigns, but `__proto__` becomes an ordinary key. */
export function setMember(members: object, key: string, value: unknown): void {
  if (key !== '__proto__') (members as Members)[key] = value;
  else Object.defineProperty(members, key, { value, enumerable: true, writable: true, configurable: true });
}
