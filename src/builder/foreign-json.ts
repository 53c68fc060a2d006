import type { Scope } from '../plan/plan.js';

/** What an object's own `toJSON` gives. */
export function jsonOf(value: { toJSON(): unknown }, scope: Scope, context: unknown): unknown {
  void [scope, context];
  return value.toJSON();
}
