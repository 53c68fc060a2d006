import { isPlainObject } from '../../data/members.js';
import type { Scope } from '../../plan/plan.js';
import { handlerOf, isObject } from '../fields/expected.js';
import type { Reading } from '../reading.js';
import { valueOf, type Slot } from '../slots.js';

/**
 * Whether a value that was read says the same as the one an object has. An update keeps the old one then, and with it
 * whatever the input could not see. When in doubt, it is not the same.
 */
export function sameValue(read: unknown, old: unknown, scope: Scope, reading: Reading, depth = 0): boolean {
  if (read === old) return true;
  if (!isObject(read) || !isObject(old) || depth > reading.settings.limits.depth) return false;
  // A getter gave a copy, and that copy is being changed.
  if (reading.update.objects.has(read)) return false;
  const same = (a: unknown, b: unknown): boolean => sameValue(a, b, scope, reading, depth + 1);
  const prototype = Object.getPrototypeOf(read) as object;
  const { context } = reading.settings;
  const slots = reading.update.built.get(read);
  if (reading.update.built.has(read)) {
    const alike = isPlainObject(read) || isPlainObject(old) || Object.prototype.isPrototypeOf.call(prototype, old);
    const isSame = (slot: Slot): boolean => same(valueOf(slot, read, context), valueOf(slot, old, context));
    return alike && slots !== undefined && slots.every(isSame);
  }
  if (isPlainObject(read)) return isPlainObject(old) && sameMembers(read, old, same);
  if (read instanceof Map && isPlainObject(old)) return same(Object.fromEntries(read), old);
  if (prototype !== Object.getPrototypeOf(old) && !(Array.isArray(read) && Array.isArray(old))) return false;
  if (read instanceof Date) return read.getTime() === (old as Date).getTime();
  if (Array.isArray(read) || read instanceof Set || read instanceof Map) {
    const [items, olds] = [[...read], [...(old as Iterable<unknown>)]];
    return items.length === olds.length && items.every((item, index) => same(item, olds[index]));
  }
  const handler = handlerOf(read, scope);
  return handler !== undefined && same(handler.serialize(read, context), handler.serialize(old, context));
}

function sameMembers(
  read: Record<string, unknown>,
  old: Record<string, unknown>,
  same: (a: unknown, b: unknown) => boolean,
): boolean {
  return Object.keys({ ...read, ...old }).every((key) => same(read[key], old[key]));
}
