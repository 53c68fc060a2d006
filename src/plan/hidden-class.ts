import type { Plan, Scope } from './plan.js';

/** The plan of an instance of a hidden class, which stays out whatever type is declared for its place. */
export function hiddenPlan(value: unknown, scope: Scope): Plan | undefined {
  const prototype =
    typeof value === 'object' && value !== null ? (Object.getPrototypeOf(value) as object | null) : null;
  const plan = prototype === null ? undefined : scope.planFor(prototype);
  return plan?.definition.hide ? plan : undefined;
}

export function isHidden(value: unknown, scope: Scope): boolean {
  return hiddenPlan(value, scope) !== undefined;
}
