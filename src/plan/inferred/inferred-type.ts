import { annotatedFields } from '../../metadata/compiled/annotations.js';
import { designTypeOf } from '../../metadata/compiled/design-types.js';
import { definitionOf } from '../../metadata/registry.js';
import type { Plan, PropertyPlan, TypePlan } from '../plan.js';
import { planType } from '../type-plan.js';

/** The type that the compiler emitted for a property with no declared one. It serves for reading and for schemas. */
export function inferredType({ target }: Plan, { key, type, definition, scope }: PropertyPlan): TypePlan | undefined {
  // With a transform or a getter of its own, the document does not have what the field has.
  if (type ?? definition.serialize ?? definition.deserialize ?? definition.getter) return undefined;
  const emitted = designTypeOf(target, key);
  if (emitted === undefined || emitted === Object || !emitted.prototype) return undefined;
  const handler = scope.handlerFor(emitted.prototype as object);
  if (handler) return handler.deserialize && { kind: 'handler', handler, wire: scope.wireOf(handler) };
  const planned = planType(() => emitted, []);
  // A class of which nothing is known has no rules to apply, and its fields may not show on a new instance.
  const isKnown = planned.kind !== 'object' || definitionOf(emitted) || annotatedFields(emitted).length > 0;
  return isKnown ? planned : undefined;
}
