import type { PropertyDefinition } from '../../metadata/definition.js';
import type { Scope, TypePlan } from '../plan.js';
import { boundedScope } from './bounded.js';
import { unionScope } from './union.js';
import type { Target } from '../../metadata/value-type.js';

/** The scope that gives the plans for a property's value. */
export function valueScope(
  { view, bounded, subtypes }: PropertyDefinition,
  type: TypePlan | undefined,
  owner: Scope,
): Scope {
  const scope = view === undefined ? owner : owner.inView(view);
  const target = targetIn(type);
  if (target === undefined) return scope;
  return subtypes ? unionScope(scope, target, subtypes) : bounded ? boundedScope(scope) : scope;
}

/** The class or shape of a value, or of the items that it holds. */
export function targetIn(type: TypePlan | undefined): Target | undefined {
  if (type?.kind === 'list' || type?.kind === 'set') return targetIn(type.item);
  if (type?.kind === 'map') return targetIn(type.value);
  return type?.kind === 'object' ? type.target : undefined;
}
