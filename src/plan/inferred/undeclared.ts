import { designTypeOf } from '../../metadata/compiled/design-types.js';
import { decoratedMembers, undeclaredIn } from '../../metadata/parts.js';
import { describe, lineage } from '../../metadata/prototypes.js';
import { areSurelyOne } from '../guards/near-twins.js';
import type { Plan, PropertyPlan } from '../plan.js';
import { planProperty, standAlone } from '../property-plan.js';

/** Says of a member of the input that no property takes: set it as this property, refuse it, or ignore it. */
export type Admission = (name: string) => PropertyPlan | 'refuse' | undefined;

/**
 * How a model of class-transformer treats members that it does not declare. Undefined for any other class.
 * @param sample A new instance.
 */
export function admissionOf(plan: Plan, sample: object): Admission | undefined {
  const { target, definition } = plan;
  const policy = undeclaredIn(target);
  if (policy === undefined || !plan.open) return undefined;
  const declared = Object.entries(definition.properties ?? {});
  // Below ES2022 a field with no initial value leaves no trace, so an unknown member may well be one.
  const lacksFields = lineage(target)
    .flatMap(decoratedMembers)
    .some((key) => !(key in sample) && !key.startsWith('#') && key !== plan.discriminator?.name.text);
  const fields = new Set(Object.getOwnPropertyNames(sample));
  return (key) => {
    const member = describe(target, key);
    if (fields.has(key) || (member && !member.set) || key in Object.prototype || key === 'prototype') return undefined;
    if (
      declared.some(
        ([own, property]) => [own, property.name, ...(property.aliases ?? [])].includes(key) || areSurelyOne(own, key),
      )
    )
      return undefined;
    if (definition.unwritten?.includes(key)) return undefined;
    const property = planProperty(standAlone(plan), key, undefined);
    if (!property.settable) return undefined;
    if (policy === 'copy' || designTypeOf(target, key)) return property;
    return policy === 'cautious' && lacksFields && !definition.fromServer ? 'refuse' : undefined;
  };
}

/** Whether a class with nothing to set is read as an empty instance, as class-transformer reads it. */
export function mayStayEmpty({ target, definition, open }: Plan): boolean {
  const policy = undeclaredIn(target);
  return policy !== undefined && (policy === 'copy' || !open || Object.keys(definition.properties ?? {}).length > 0);
}
