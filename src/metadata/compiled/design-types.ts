import { kinOf, kinWith } from '../extends/resolve.js';
import { describe } from '../prototypes.js';
import type { Class, Target } from '../value-type.js';
import type { Reflection } from './annotations.js';

export { annotatedFields } from './annotations.js';

/** The class that the compiler emitted as the type of a member. `Object` stands for any type that it cannot name. */
export function designTypeOf(target: Target, key: string): Class | undefined {
  if ((Reflect as Reflection).getMetadata === undefined) return undefined;
  // The key may come from input, and a mapped type remembers each one that it is asked about.
  return emittedIn(kinOf(target), key) && emittedIn(kinWith(target, key), key);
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
