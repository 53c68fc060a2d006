import { ValidationError, type Issue } from '../../errors/errors.js';
import { pathTo } from '../../errors/path.js';
import { selfRoute } from '../../metadata/routes/declared-routes.js';
import type { Plan } from '../../plan/plan.js';
import { idProperties } from '../../store/ids.js';
import type { State } from '../../store/state/object-state.js';
import { misleadingParams } from '../request/row-path.js';
import { isKindOf, type Setup } from '../setup/endpoint.js';

/**
 * Refuses values that input has set, and that a store would take although they break the row.
 *
 * @param before What the row held. Undefined for a new one.
 */
export function checkValues(setup: Setup, plan: Plan, values: State, before?: State): void {
  const issues = unlinkable(setup, plan, values, before);
  if (issues.length > 0) throw new ValidationError(issues);
}

/** A row whose link led elsewhere could not be read, and a DELETE of that link might empty the collection. */
function unlinkable(setup: Setup, plan: Plan, values: State, before: State | undefined): Issue[] {
  const own = setup.endpoints.filter(({ type }) => isKindOf(plan.target, type));
  const home = selfRoute(own, idProperties(plan.target));
  const keys = home ? misleadingParams(setup, home, { ...before, ...values }).map((name) => home.keys.get(name)) : [];
  return keys
    .filter((key) => key !== undefined && Object.hasOwn(values, key))
    .map((key) => {
      const { shown, settable, name } = plan.property(key as string);
      const path = shown || settable ? pathTo('', name.text) : '';
      const place = path === '' ? plan.name : pathTo(plan.name, name.text);
      return { path, code: 'invalid_id', message: `${place} has a value of which no link to this row can be made.` };
    });
}
