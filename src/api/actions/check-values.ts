import { isPlainObject, isRecord } from '../../data/members.js';
import { ValidationError, type Issue } from '../../errors/errors.js';
import { pathTo } from '../../errors/path.js';
import { sampleOf } from '../../hydrator/fields/sample.js';
import { selfRoute } from '../../metadata/routes/declared-routes.js';
import type { Plan } from '../../plan/plan.js';
import { idProperties } from '../../store/ids.js';
import { stateOf, type State } from '../../store/state/object-state.js';
import { misleadingParams } from '../request/row-path.js';
import { isKindOf, type Setup } from '../setup/endpoint.js';

/**
 * Refuses values that input has set, and that a store would take although they break the row.
 *
 * @param before What the row held. Undefined for a new one.
 */
export function checkValues(setup: Setup, plan: Plan, values: State, before?: State): void {
  const issues = [...unlinkable(setup, plan, values, before), ...notScalar(plan, values, before ?? {}, '', plan.name)];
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

/** Where no type is declared, a field that starts as text, a number or a boolean takes no list or object. */
function notScalar(plan: Plan, values: State, before: State, path: string, root: string): Issue[] {
  const fresh = sampleOf(plan) as State;
  return Object.entries(values).flatMap(([key, value]): Issue[] => {
    if (typeof value !== 'object' || value === null) return [];
    const { type, definition, settable, name, scope, set } = plan.property(key);
    if (!settable || definition.deserialize || set) return [];
    const here = pathTo(path, name.text);
    const held = Object.hasOwn(before, key) ? before[key] : undefined;
    const inner = isRecord(value) && (type?.kind === 'object' ? scope.planAs(type.target, value) : undefined);
    if (inner) return notScalar(inner, stateOf(value), isRecord(held) ? stateOf(held) : {}, here, root);
    const initial: unknown = Object.getOwnPropertyDescriptor(fresh, key)?.value;
    const isScalar = !type && ['string', 'number', 'boolean', 'bigint'].includes(typeof initial);
    const isData = Array.isArray(value) || isPlainObject(value);
    if (!isScalar || !isData || (typeof held === 'object' && held !== null)) return [];
    const message = `${root}.${here} must be a single value, but is ${Array.isArray(value) ? 'a list' : 'an object'}.`;
    return [{ path: here, code: 'invalid_type', message }];
  });
}
