import { derivePlan, hidden } from './nested/derive.js';
import type { Plan, PropertyPlan } from './plan.js';

/** The plan for an instance of one class that is declared as another: it shows only what both classes show. */
export function restrict(declared: Plan, own: Plan): Plan {
  const narrow = (property: PropertyPlan): PropertyPlan => {
    // What the declared type computes by a function of its own is not the other class's to hide.
    const { getter, scoped } = property.definition;
    if (!property.shown || (typeof getter === 'function' && !scoped)) return property;
    const other = own.property(property.key);
    if (!other.shown) return hidden(property);
    const [first, second] = [property.when, other.when];
    const when: PropertyPlan['when'] =
      first && second ? (object, context) => first(object, context) && second(object, context) : (first ?? second);
    // The other class's transform may be what masks the value.
    const definition = {
      ...property.definition,
      serialize: property.definition.serialize ?? other.definition.serialize,
    };
    return {
      ...property,
      definition,
      when,
      get: property.get ?? other.get,
      type: property.type ?? other.type,
      adjusted: true,
      simple: false,
    };
  };
  return derivePlan(declared, narrow);
}
