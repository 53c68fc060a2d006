import { DefinitionError } from '../errors/errors.js';
import type { Target } from '../metadata/value-type.js';
import { checkFields } from './guards/check-fields.js';
import { targetIn } from './nested/value-scope.js';
import type { Scope } from './plan.js';

/** Plans these targets and all that their declared types lead to. One `DefinitionError` has the mistakes of them all. */
export function checkReachable(targets: readonly Target[], scope: Scope): void {
  const mistakes: string[] = [];
  const queue = new Set(targets);
  for (const target of queue) {
    try {
      const plan = scope.plan(target);
      checkFields(plan);
      const declared = plan.properties.flatMap(({ type }) => targetIn(type) ?? []);
      for (const next of [...declared, ...(plan.discriminator?.subtypes.values() ?? [])]) queue.add(next);
    } catch (error) {
      if (!(error instanceof DefinitionError)) throw error;
      mistakes.push(...error.mistakes);
    }
  }
  if (mistakes.length > 0) throw new DefinitionError(mistakes);
}
