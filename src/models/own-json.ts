import { isPlainObject, type Members } from '../data/members.js';
import type { Target } from '../metadata/value-type.js';

/** Fields that no `toJSON` can know by name. */
const CANARY = 'field7f3a';
const OWN_CANARY = 'field7f3b';

const asking = new WeakSet<object>();

/**
 * Whether the `toJSON` of an ordinary class passes its fields on but takes this one out, as for a password. A `toJSON`
 * that builds a form of its own says nothing about any field, and the definition takes its place.
 */
export function jsonRemoves(target: Target, key: string): boolean {
  const removes = ask(target, (makeSample) =>
    [true, false].every((value) => {
      const sample = makeSample();
      for (const field of Object.keys(sample)) if (typeof sample[field] === 'boolean') sample[field] = value;
      const shown = jsonOf(Object.assign(sample, { [key]: sample[key] ?? key, [CANARY]: CANARY }));
      if (!isPlainObject(shown) || shown[CANARY] !== CANARY || '_links' in shown || '_embedded' in shown) return false;
      return (
        shown[key] === undefined &&
        !Object.keys(shown).some((other) => !(other in sample) && shown[other] === sample[key])
      );
    }),
  );
  return removes === true;
}

/** The fields whose entries a class's `toJSON` gives in place of the object's own fields, and the names of all of those. */
export function jsonBagsOf(target: Target): { bags: string[]; fields: string[] } | undefined {
  return ask(target, (makeSample) => {
    const sample = makeSample();
    const fields = Object.keys(sample);
    // Each field that could be one gets an entry that names it.
    for (const field of fields) {
      const held = sample[field];
      if (held instanceof Map) sample[field] = new Map(held).set(CANARY + field, CANARY);
      else if (isPlainObject(held)) sample[field] = { ...held, [CANARY + field]: CANARY };
    }
    const shown = jsonOf(Object.defineProperty(sample, OWN_CANARY, { value: CANARY, enumerable: true }));
    if (!isPlainObject(shown) || OWN_CANARY in shown) return undefined;
    return { bags: fields.filter((field) => CANARY + field in shown), fields };
  });
}

/** Tries something out on new instances of a class. Undefined if it has no `toJSON`, or that wants real values. */
function ask<T>(target: Target, question: (makeSample: () => Members) => T): T | undefined {
  const prototype = typeof target === 'function' ? (target.prototype as Members | undefined) : undefined;
  // It may hand the object to a serializer, which would ask again.
  if (typeof prototype?.toJSON !== 'function' || asking.has(target)) return undefined;
  asking.add(target);
  try {
    return question(() => sampleOf(target, prototype));
  } catch {
    return undefined;
  } finally {
    asking.delete(target);
  }
}

function jsonOf(sample: Members): unknown {
  return (sample.toJSON as () => unknown).call(sample);
}

function sampleOf(target: Target, prototype: object): Members {
  try {
    return new (target as new () => Members)();
  } catch {
    return Object.create(prototype) as Members;
  }
}
