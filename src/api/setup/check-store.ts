import type { Method } from '../../metadata/routes/route-options.js';
import type { Plan, Scope } from '../../plan/plan.js';
import type { Store, Usage } from '../../store/store.js';
import { visibleField } from '../query/fields.js';
import { isConverted } from '../query/shown-value.js';
import type { Endpoint } from './endpoint.js';

const WRITES: { readonly [Name in Method]?: Usage['writes'][number] } = {
  POST: 'insert',
  PUT: 'update',
  PATCH: 'update',
  DELETE: 'remove',
};

/** What the store says that it could not do right for these routes. */
export function storeMistakes(endpoints: readonly Endpoint[], scope: Scope, store: Store): string[] {
  const mistakes = endpoints.flatMap((endpoint) => {
    const defaults = endpoint.methods.filter((method) => !endpoint.actions[method]);
    if (!store.check || defaults.length === 0 || !store.knows(endpoint.type)) return [];
    const plan = scope.plan(endpoint.type);
    const paths = (names: readonly string[] = []): string[] =>
      endpoint.collection ? names.flatMap((name) => storedPathOf(plan, store, name)) : [];
    return store.check(endpoint.type, {
      filters: [...endpoint.keys.values(), ...paths(endpoint.filters)],
      sort: paths(endpoint.sort),
      writes: [...new Set(defaults.flatMap((method) => WRITES[method] ?? []))],
    });
  });
  return [...new Set(mistakes)];
}

/** None for a value that is converted on its way out, which the API can compare by itself. */
function storedPathOf(plan: Plan, store: Store, name: string): string[] {
  const views = Object.values(plan.definition.properties ?? {}).flatMap((property) => property.views ?? []);
  const field = visibleField(
    views.length > 0 ? plan.scope.inView(views).plan(plan.target) : plan,
    store,
    name,
    undefined,
  );
  return field && (field.relation || !isConverted(field.property)) ? [field.path] : [];
}
