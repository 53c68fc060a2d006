import { kinOf, kinWith } from '../extends/resolve.js';
import { describe } from '../prototypes.js';
import type { Class, Target } from '../value-type.js';
import { validatorRules, type Reflection, type ValidatorRule } from './annotations.js';

/** Rules of class-validator that take one kind of value alone, and that people put on fields of another type. */
const FOR_TEXT = /string$|^(?:is(?:iso8601|rfc3339|mongoid|uuid|url|decimal|currency|json)|matches)$/i;
const FOR_NUMBERS = /^is(?:Int|Number)$/;

/**
 * The class that the compiler emitted as the type of a member. `Object` stands for any type that it cannot name, and for
 * one that class-validator would refuse, as in `@IsDateString() born: Date`.
 */
export function designTypeOf(target: Target, key: string): Class | undefined {
  if ((Reflect as Reflection).getMetadata === undefined) return undefined;
  // The key may come from input, and a mapped type remembers each one that it is asked about.
  const type = emittedIn(kinOf(target), key) && emittedIn(kinWith(target, key), key);
  const refuses = ({ propertyName, name = '', each }: ValidatorRule): boolean =>
    propertyName === key &&
    !each &&
    ((FOR_TEXT.test(name) && type !== String) || (FOR_NUMBERS.test(name) && type !== Number));
  return type && validatorRules(target).some(refuses) ? Object : type;
}

function emittedIn(targets: readonly Target[], key: string): Class | undefined {
  for (const one of targets) {
    if (typeof one !== 'function') continue;
    const name = typeof describe(one, key)?.value === 'function' ? 'design:returntype' : 'design:type';
    const type = (Reflect as Reflection).getMetadata?.(name, one.prototype as object, key);
    if (typeof type === 'function') return type as Class;
  }
  return undefined;
}
