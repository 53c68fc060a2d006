import { sameValue } from '../copy.js';
import { conversionsOf } from '../state/private-state.js';
import type { Entry } from './entry.js';

/** The rows of a table by the values of properties that no two of them may share. */
export class UniqueIndex {
  readonly #buckets = new Map<string, Set<Entry>>();
  readonly #keys = new Map<Entry, string>();

  constructor(private readonly group: readonly string[]) {}

  /** Whether a row other than `entry` has the values that it is about to get. */
  isTaken(entry: Entry, valueAt: (property: string) => unknown): boolean {
    const values = this.group.map(valueAt);
    if (values.some(isNull)) return false;
    return [...(this.#buckets.get(fingerprintOf(values)) ?? [])].some(
      (other) => other !== entry && this.group.every((name, at) => sameValue(other.valueAt(name), values[at])),
    );
  }

  /** Files a row under the values it has now. */
  put(entry: Entry): void {
    this.delete(entry);
    const values = this.group.map((name) => entry.valueAt(name));
    if (values.some(isNull)) return;
    const key = fingerprintOf(values);
    this.#keys.set(entry, key);
    this.#buckets.set(key, (this.#buckets.get(key) ?? new Set<Entry>()).add(entry));
  }

  delete(entry: Entry): void {
    const key = this.#keys.get(entry);
    if (key === undefined) return;
    this.#keys.delete(entry);
    const bucket = this.#buckets.get(key);
    if (bucket?.delete(entry) && bucket.size === 0) this.#buckets.delete(key);
  }
}

function isNull(value: unknown): boolean {
  return value === null || value === undefined;
}

/** Text that equal values share and others rarely do. The depth ends cycles. */
function fingerprintOf(value: unknown, depth = 4): string {
  if (typeof value !== 'object' || value === null) return String(value);
  if (depth === 0) return '';
  const members: unknown[] = [...Object.values(value), ...conversionsOf(value)];
  const texts = members.map((member) => fingerprintOf(member, depth - 1));
  return (Array.isArray(value) || ArrayBuffer.isView(value) ? texts : texts.sort()).join();
}
