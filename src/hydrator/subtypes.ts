import { lineage } from '../metadata/prototypes.js';
import { definitionOf } from '../metadata/registry.js';
import type { Target } from '../metadata/value-type.js';
import type { Plan, Scope } from '../plan/plan.js';
import { findNamed } from './document/members.js';
import { prototypeOf } from './fields/sample.js';
import type { Source } from './source.js';

/** Why an object in the input is of no subtype: the discriminator of `plan` is absent, or has a value that is unknown. */
export interface NoSubtype {
  readonly plan: Plan;
  readonly raw: unknown;
}

/**
 * The plan of the subtype that an object in the input says it is.
 * @param known The plan of the object that is being updated, which the input need not name again.
 */
export function subtypeIn(declared: Plan, source: Source, known?: Plan): Plan | NoSubtype {
  const { discriminator, scope } = declared;
  if (discriminator === undefined) return known ?? declared;
  const field = discriminator.name.text;
  const raw = findNamed(field, source);
  const absent = raw === undefined || raw === null;
  if (absent && known) return known;
  if (absent && discriminator.value !== undefined) return declared;
  const value = typeof raw === 'object' || absent ? undefined : String(raw);
  if (value !== undefined && field === known?.discriminator?.name.text && value === known.discriminator.value)
    return known;
  const plan =
    openPlan(value === undefined ? undefined : discriminator.subtypes.get(value), scope) ??
    openPlan(discriminator.fallback, scope);
  if (plan === undefined) return { plan: declared, raw };
  if (plan.discriminator?.name.text === field) return plan;
  // A subtype may tell its own subtypes apart by another member. What is known holds only while it is one of them.
  const { target } = plan;
  const stays = known && (known === plan || (typeof target === 'function' && prototypeOf(known) instanceof target));
  return subtypeIn(plan, source, stays ? known : undefined);
}

/** To input, a hidden subtype is one that does not exist. */
export function openPlan(target: Target | undefined, scope: Scope): Plan | undefined {
  const plan = target && scope.plan(target);
  return plan?.definition.hide ? undefined : plan;
}

/** The subtype's plan, or the nearest plan where the input names none. */
export function nearestSubtypeIn(declared: Plan, source: Source, known?: Plan): Plan {
  const found = subtypeIn(declared, source, known);
  return 'raw' in found ? found.plan : found;
}

/** The members that say which subtype an object is. A subtype may have one of its own beside its base's. */
export function discriminatorsOf({ target, discriminator }: Plan): string[] {
  if (discriminator === undefined) return [];
  return [discriminator.name.text, ...lineage(target).flatMap((one) => definitionOf(one)?.discriminator?.field ?? [])];
}

/** The plan for an object that exists. Its class may be a subclass that hides more than the declared one. */
export function planOfObject(declared: Plan, object: object): Plan {
  const { target, scope, discriminator } = declared;
  if (typeof target === 'function' && object instanceof target) {
    return scope.planFor(Object.getPrototypeOf(object) as object) ?? declared;
  }
  if (discriminator === undefined) return declared;
  const field = discriminator.name.text;
  const key = declared.properties.find(({ name }) => name.text === field)?.key ?? field;
  const subtype = discriminator.subtypes.get(String(Reflect.get(object, key)));
  return subtype ? scope.plan(subtype) : declared;
}
