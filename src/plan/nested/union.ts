import { Name } from '../../formats/writer.js';
import type { DiscriminatorDefinition } from '../../metadata/definition.js';
import { classOf, lineage } from '../../metadata/prototypes.js';
import type { Target } from '../../metadata/value-type.js';
import type { DiscriminatorPlan, Plan, Scope } from '../plan.js';
import { targetOf } from '../type-plan.js';
import { derivePlan, deriveScope, hidden, remembered } from './derive.js';

/** A scope in which classes that need not be related are the subtypes of `base`. */
export function unionScope(
  scope: Scope,
  base: Target,
  { field, map, fallback, numbers }: DiscriminatorDefinition,
): Scope {
  const name = new Name(field, true);
  const subtypes = new Map(Object.entries(map).map(([value, thunk]) => [value, targetOf(thunk)]));
  const valueOf = (target: Target): string | undefined =>
    lineage(target)
      .map((one) => [...subtypes].find(([, subtype]) => subtype === one)?.[0])
      .findLast((value) => value !== undefined);

  const tagged = remembered((plan: Plan): Plan => {
    const value = valueOf(plan.target);
    const isBase = plan.target === base;
    if (value === undefined && !isBase) return plan;
    const discriminator: DiscriminatorPlan = {
      ...{ name, value, written: numbers && String(Number(value)) === value ? Number(value) : value },
      subtypes: isBase ? subtypes : new Map([...subtypes].filter(([key]) => key === value)),
      fallback: isBase ? fallback?.() : undefined,
    };
    const derived = derivePlan(plan, (one) =>
      value !== undefined && !one.embedded && one.name.text === field ? hidden(one) : one,
    );
    const model = derived.model && { ...derived.model, output: { ...derived.model.output, discriminator } };
    return {
      ...derived,
      properties: plan.properties.map(({ key }) => derived.property(key)),
      discriminator,
      model,
      scope: union,
    };
  });

  const union: Scope = deriveScope(scope, {
    plan: (target) => tagged(scope.plan(target)),
    planAs: (target, value) => {
      const own = classOf(Object.getPrototypeOf(value) as object | null);
      if (own && valueOf(own) !== undefined) return tagged(scope.plan(own));
      return tagged(scope.planAs(subtypes.get(String(Reflect.get(value, field))) ?? target, value));
    },
  });
  return union;
}
