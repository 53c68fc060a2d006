import type { Plan, PropertyPlan, Scope } from '../plan.js';

/** A plan with each property changed, and none of what was worked out for the original. */
export function derivePlan(plan: Plan, change: (property: PropertyPlan) => PropertyPlan): Plan {
  const changed = remembered(change);
  const shown = (properties: readonly PropertyPlan[]): PropertyPlan[] =>
    properties.map(changed).filter((one) => one.shown);
  return {
    ...plan,
    state: shown(plan.state),
    embeds: shown(plan.embeds),
    property: (key) => changed(plan.property(key)),
    memo: undefined,
    model: plan.model && { ...plan.model, output: derivePlan(plan.model.output, change) },
  };
}

export function hidden(property: PropertyPlan): PropertyPlan {
  return { ...property, shown: false, simple: false };
}

/** A scope that gives other plans for the values of one property. Those plans lead back to the original scope. */
export function deriveScope(scope: Scope, changes: Partial<Pick<Scope, 'plan' | 'planAs'>>): Scope {
  // These must run on the original, or it would keep the other plans as its own.
  const original: Partial<Scope> = {
    plan: (target) => scope.plan(target),
    planFor: (prototype) => scope.planFor(prototype),
    planOf: (object, depth) => scope.planOf(object, depth),
    planAs: (target, value) => scope.planAs(target, value),
  };
  return Object.assign(Object.create(scope) as Scope, original, changes);
}

export function remembered<Key extends object, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const made = new WeakMap<Key, Value>();
  return (key) => {
    if (!made.has(key)) made.set(key, make(key));
    return made.get(key) as Value;
  };
}
