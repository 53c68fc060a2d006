import { isPlainObject, type Members } from '../data/members.js';
import type { Target } from '../metadata/value-type.js';

/** A field that no `toJSON` can know by name. */
const CANARY = 'field7f3a';

const asking = new WeakSet<object>();

/**
 * Whether the `toJSON` of an ordinary class passes its fields on but takes this one out, as for a password. A `toJSON`
 * that builds a form of its own says nothing about any field, and the definition takes its place.
 */
export function jsonRemoves(target: Target, key: string): boolean {
  const prototype = typeof target === 'function' ? (target.prototype as Members | undefined) : undefined;
  // It may hand the object to a serializer, which would ask again.
  if (typeof prototype?.toJSON !== 'function' || asking.has(target)) return false;
  asking.add(target);
  try {
    return [true, false].every((value) => {
      const sample = sampleOf(target, prototype);
      for (const field of Object.keys(sample)) if (typeof sample[field] === 'boolean') sample[field] = value;
      const json = (Object.assign(sample, { [key]: sample[key] ?? key, [CANARY]: CANARY }) as Members)
        .toJSON as () => unknown;
      const shown = json.call(sample);
      if (!isPlainObject(shown) || shown[CANARY] !== CANARY || '_links' in shown || '_embedded' in shown) return false;
      return (
        shown[key] === undefined &&
        !Object.keys(shown).some((other) => !(other in sample) && shown[other] === sample[key])
      );
    });
  } catch {
    // It wants real values.
    return false;
  } finally {
    asking.delete(target);
  }
}

function sampleOf(target: Target, prototype: object): Members {
  try {
    return new (target as new () => Members)();
  } catch {
    return Object.create(prototype) as Members;
  }
}
