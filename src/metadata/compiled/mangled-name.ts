import type { Target } from '../value-type.js';

/** Short names that nobody gives a class, and those of obfuscators. */
const MANGLED = /^(?:[a-z_$][\w$]?|_0x[\da-f]+)$/;
/** Short names that a person may have chosen, such as `A` or `Ad`. */
const DOUBTFUL = /^(?:[A-Z][\w$]?|[a-z_$][\w$]{2})$/;
const SQUEEZED = /^(?:class\b[^{]*|function\b[^{]*)(?<!\s)\{(?!\s)/;

/** Whether the name of a class looks like a minifier's work, which changes from one build to the next. */
export function hasMangledName(target: Target): boolean {
  if (typeof target !== 'function') return false;
  const { name } = target;
  if (!MANGLED.test(name) && !DOUBTFUL.test(name)) return false;
  const text = Function.prototype.toString.call(target);
  // A bundler that keeps names sets them from a string.
  return MANGLED.test(name) || (SQUEEZED.test(text) && !text.includes(`"${name}"`));
}
