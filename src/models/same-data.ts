import { isPlainObject, type Members } from '../data/members.js';

/** Whether two values say the same, where one may be a copy of the other that went through `toJSON`. */
export function sameData(a: unknown, b: unknown, depth: number = 0): boolean {
  if (Object.is(a, b)) return true;
  if (depth > 64) return false;
  const [x, y] = [plainOf(a), plainOf(b)];
  if (typeof x !== 'object' || typeof y !== 'object' || x === null || y === null) return Object.is(x, y);
  if (Array.isArray(x) !== Array.isArray(y)) return false;
  return Object.keys({ ...x, ...y }).every((key) => sameData((x as Members)[key], (y as Members)[key], depth + 1));
}

function plainOf(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value) || isPlainObject(value)) return value;
  if (value instanceof Map) return Object.fromEntries(value);
  if (value instanceof Set) return [...value];
  const { toJSON } = value as { toJSON?: unknown };
  return typeof toJSON === 'function' ? toJSON.call(value) : value;
}
