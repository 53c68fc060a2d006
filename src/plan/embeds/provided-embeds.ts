import { providedEmbedsRule } from '../../metadata/check.js';
import type { EmbedDefinition } from '../../metadata/embed-definition.js';
import { enforce } from '../../metadata/rules.js';
import type { Getter, Plan, PropertyPlan } from '../plan.js';
import { planProperty, standAlone } from '../property-plan.js';

/** The functions that compute embeds at run time. */
export function embedProviders({ definition, scope }: Plan): readonly Getter[] {
  return scope.hal ? ((definition.embeds ?? []) as readonly Getter[]) : [];
}

/** Plans what a provider gave as embedded properties. Those that this view or version does not have are left out. */
export function planProvidedEmbeds(plan: Plan, given: unknown): PropertyPlan[] {
  if (given === null || given === undefined) return [];
  enforce(providedEmbedsRule, given, `${plan.name}: provided embeds`);
  const owner = standAlone(plan);
  return (given as readonly EmbedDefinition[])
    .map(({ rel, value, ...rules }) =>
      planProperty(owner, rel, { ...rules, embedded: rel, show: true, getter: () => value }),
    )
    .filter(({ shown }) => shown);
}
