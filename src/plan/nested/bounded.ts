import { addUp } from '../../metadata/merge.js';
import { declaredParts } from '../../metadata/parts.js';
import { describe, lineage } from '../../metadata/prototypes.js';
import type { Target } from '../../metadata/value-type.js';
import type { Getter, Plan, PropertyPlan, Scope } from '../plan.js';
import { derivePlan, deriveScope, hidden, remembered } from './derive.js';

/** A scope in which an instance of a subclass shows no more than the declared class would. */
export function boundedScope(scope: Scope): Scope {
  const plans = remembered((target: Target) => remembered((own: Plan) => bound(own, scope.plan(target))));
  return deriveScope(scope, {
    planAs: (target, value) => {
      const own = scope.planAs(target, value);
      return own.target === target ? own : plans(target)(own);
    },
  });
}

/** The subclass keeps its links, its masks, and the properties that this package's own decorators show on it. */
function bound(own: Plan, declared: Plan): Plan {
  const ancestors = lineage(declared.target);
  if (addUp(ancestors.flatMap(declaredParts)).discriminator) return own;
  const later = lineage(own.target).filter((one) => !ancestors.includes(one));
  const { properties: stated = {} } = addUp(later.flatMap(declaredParts));
  return derivePlan(own, (property): PropertyPlan => {
    const { key, definition } = property;
    const { show, embedded, getter, name, type } = stated[key] ?? {};
    if (!property.shown || show || embedded || getter) return property;
    const limit = (declared.model?.output ?? declared).property(key);
    const isExposed = limit.definition.show === true || limit.definition.getter !== undefined;
    if (!limit.shown || (!isExposed && !limit.declared && describe(own.target, key))) return hidden(property);
    const typed = type === undefined && limit.type ? limit : property;
    const get = !isExposed && definition.scoped && property.get ? ofField(key, property.get) : property.get;
    return {
      ...property,
      name: name === undefined ? limit.name : property.name,
      type: typed.type,
      scope: typed.scope,
      get,
    };
  });
}

/** What only the subclass exposes is written if it is a field, as any undeclared one is. */
function ofField(key: string, get: Getter): Getter {
  return (object, context) => (Object.hasOwn(object, key) ? get(object, context) : undefined);
}
