import { isPlainObject, type Members } from '../../data/members.js';
import type { Secret } from './secrets.js';

/**
 * Runs `look` while each of these hidden values is swapped for another, and puts them back before anything else can
 * run. It tells a value that was taken from a hidden property from one that is equal to it by chance.
 * @param look Gets the secrets that could be swapped. One that is frozen or behind an accessor cannot.
 */
export function whileSwapped(secrets: readonly Secret[], look: (swapped: ReadonlySet<Secret>) => void): void {
  const originals = new Map<Secret, unknown>();
  try {
    for (const secret of secrets) {
      const { store, key } = secret;
      const field = Object.getOwnPropertyDescriptor(store, key);
      if (!field?.writable || originals.has(secret)) continue;
      const other = altered(field.value, 0);
      originals.set(secret, field.value);
      store[key] = other;
    }
    look(new Set(originals.keys()));
  } catch {
    // A `toJSON` may well refuse a made-up value. Then nothing is proved.
  } finally {
    for (const [{ store, key }, value] of [...originals].reverse()) store[key] = value;
  }
}

/** A value of the same kind that has no part in common with this one. */
export function altered(value: unknown, depth: number): unknown {
  if (typeof value === 'string') return value.replace(/[^]/g, (one) => (one === '7' ? '8' : '7')) || '7';
  if (typeof value === 'number') return value === value + 1 ? 1 : value + 1;
  if (typeof value === 'bigint') return value + 1n;
  if (typeof value === 'boolean') return !value;
  if (value instanceof Date) return new Date(value.getTime() + 4e10);
  if (depth < 8 && Array.isArray(value)) return [...Array.from(value, (item) => altered(item, depth + 1)), '7'];
  if (depth >= 8 || !isPlainObject(value)) return '7';
  const members = Object.entries(value).map(([key, member]) => [key, altered(member, depth + 1)]);
  return { ...(Object.fromEntries(members) as Members), 7: '7' };
}
