import { annotatedFields } from '../../metadata/compiled/annotations.js';
import type { Plan } from '../plan.js';
import { isReserved } from '../property-plan.js';
import { checkView } from './nested-view.js';
import { newInstance, RuleNames } from './rule-names.js';

/**
 * Throws the mistakes in a definition that only show beside the fields of an object.
 *
 * @param given A new instance. Without it, one is made only if something is in doubt, since that may have effects.
 */
export function checkFields(plan: Plan, given?: object): void {
  const names = new RuleNames(plan);
  const nested = plan.properties.filter(({ definition: { view, type, embedded } }) => view && !type && !embedded);
  const sample = given ?? (names.needsSample() || nested.length > 0 ? newInstance(plan.target) : {});
  const fields = [...Object.keys(sample), ...annotatedFields(plan.target)].filter((key) => !isReserved(key));
  for (const property of [...plan.properties, ...fields.map((key) => plan.property(key))])
    names.check(property, sample);
  for (const { key, scope } of nested) {
    const declared = plan.definition.properties?.[key] ?? {};
    const initial: unknown = Object.getOwnPropertyDescriptor(sample, key)?.value;
    if (!declared.serialize && !declared.getter) checkView(plan.name, key, declared, initial, scope);
  }
}
