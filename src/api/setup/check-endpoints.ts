import { DefinitionError } from '../../errors/errors.js';
import { sampleOf } from '../../hydrator/fields/sample.js';
import { definitionOf, displayName } from '../../metadata/registry.js';
import { hasMethod } from '../../plan/access.js';
import type { Plan, Scope, TypePlan } from '../../plan/plan.js';
import { selectionOf } from '../../plan/selection.js';
import type { Store } from '../../store/store.js';
import type { ApiOptions } from '../options.js';
import { propertiesOf, relationsIn } from '../query/fields.js';
import { RESERVED } from '../query/read-query.js';
import { clashesAmong, OPENAPI_PATH } from '../request/router.js';
import { storeMistakes } from './check-store.js';
import { cannotCreate, hopelessWrites } from './check-writes.js';
import { routeLabel, paramsOf, type Endpoint, type Setup } from './endpoint.js';

/** Throws one error with every mistake in the routes that can be known before a request comes. */
export function checkEndpoints({ endpoints, options, serializer }: Setup, scope: Scope): void {
  const mistakes = [
    ...options.classes
      .filter((type) => !definitionOf(type)?.routes?.length)
      .map((type) => `${displayName(type)} declares no routes. Give it @Crud, @Route or 'routes'.`),
    ...endpoints.flatMap((endpoint) =>
      [...mistakesIn(endpoint, scope.plan(endpoint.type), options.store)].map(
        (predicate) => `Route ${routeLabel(endpoint)} ${predicate}.`,
      ),
    ),
    ...strayFormats(
      endpoints,
      serializer.mediaTypes.map(({ name }) => name),
    ),
    ...storeMistakes(endpoints, scope, options.store),
    ...clashesAmong(endpoints),
    ...endpoints
      .filter(({ template }) => template === OPENAPI_PATH && options.openapi !== false)
      .map((endpoint) => `Route ${routeLabel(endpoint)} has the path of the OpenAPI document. Set 'openapi' to false.`),
    ...strayParams(endpoints),
    ...strayActions(endpoints, options),
  ];
  if (mistakes.length > 0) throw new DefinitionError(mistakes);
}

function* mistakesIn(endpoint: Endpoint, plan: Plan, store: Store): Generator<string> {
  const defaults = endpoint.methods.filter((method) => !endpoint.actions[method]);
  if (defaults.length > 0) {
    if (!store.knows(endpoint.type)) yield 'has a class that the store does not keep';
    for (const name of paramsOf(endpoint).filter((param) => !endpoint.keys.has(param))) {
      yield `has the parameter '${name}', which is no property. Name one in 'params'`;
    }
  }
  for (const method of defaults) {
    if (endpoint.collection && (method === 'PUT' || method === 'PATCH')) {
      yield `needs a custom action for ${method}, which has no default on a collection`;
    }
  }
  const hopeless = hopelessWrites(endpoint, plan, store).join(', ');
  if (hopeless) {
    yield `takes ${hopeless}, but the class has no property that input may set. Declare one, or narrow 'methods'`;
  }
  if (cannotCreate(endpoint, plan)) {
    yield `takes POST, but the class cannot be made without arguments. Declare 'construct', or narrow 'methods'`;
  }
  const { handler = {} } = endpoint;
  for (const name of typeof handler === 'string' ? [handler] : Object.values(handler)) {
    if (!hasMethod(endpoint.type, name)) yield `names the handler '${name}', which is no method of the class`;
  }
  if (!endpoint.collection) return;
  for (const name of endpoint.filters ?? []) {
    const fault = RESERVED.includes(name) ? 'is a parameter of every collection' : faultOf(name, plan, store, false);
    if (fault ?? !isExposed(name, endpoint, plan, store))
      yield `cannot filter on '${name}', which ${fault ?? 'is not exposed'}`;
  }
  for (const name of endpoint.sort ?? []) {
    const fault = faultOf(name, plan, store, true);
    if (fault ?? !isExposed(name, endpoint, plan, store))
      yield `cannot sort by '${name}', which ${fault ?? 'is not exposed'}`;
  }
}

function isExposed(name: string, { expose }: Endpoint, plan: Plan, store: Store): boolean {
  const [first = ''] = name.split('.');
  const inner = selectionOf(undefined, undefined, expose)?.state(first);
  // Of a value that is exposed in part, a comparison would give away the rest.
  const isRelation = relationsIn(store, plan).some(({ property }) => plan.property(property).name.text === first);
  return inner !== false && (inner === undefined || isRelation || expose?.includes(name) === true);
}

function holdsObjects(type: TypePlan | undefined): boolean {
  if (type?.kind === 'list' || type?.kind === 'set') return holdsObjects(type.item);
  return type?.kind === 'object' || type?.kind === 'map';
}

function faultOf(name: string, plan: Plan, store: Store, sorting: boolean): string | undefined {
  const properties = propertiesOf(plan, store);
  const property = properties.find((one) => name === one.name.text || name.startsWith(`${one.name.text}.`));
  if (!property) {
    const known = properties.filter(({ shown }) => shown).map((one) => one.name.text);
    return `is no name on the wire. Known names: ${known.join(', ')}`;
  }
  const { hide, writeOnly, views, since, until } = property.definition;
  if (hide || writeOnly || (!property.shown && !views && !since && !until)) return 'is hidden';
  const sample = sampleOf(plan);
  const derived = property.definition.getter !== undefined || property.key in sample;
  if (derived && !property.settable && !Object.hasOwn(sample, property.key)) return 'is computed and not stored';
  if (property.when) return 'is shown only under a condition';
  if (property.definition.sharesRel) return 'is the rel of several properties';
  const relation = relationsIn(store, plan).find((one) => one.property === property.key);
  if (sorting && relation) return 'is a relation';
  // A store would compare all of it, hidden parts included.
  if (!relation && name === property.name.text && holdsObjects(property.type)) return 'is not a single value';
  if (name === property.name.text) return undefined;
  if (!relation || relation.many) return 'goes through something other than a to-one relation';
  return faultOf(name.slice(property.name.text.length + 1), property.scope.plan(relation.target), store, sorting);
}

/** The two routes of a usual set share their options, so a parameter need only be in one of them. */
function* strayParams(endpoints: readonly Endpoint[]): Generator<string> {
  for (const option of ['match', 'params'] as const) {
    for (const endpoint of endpoints) {
      const sharers = endpoints.filter((other) => other[option] === endpoint[option]);
      if (sharers.at(-1) !== endpoint) continue;
      for (const name of Object.keys(endpoint[option] ?? {}).filter(
        (one) => !sharers.flatMap(paramsOf).includes(one),
      )) {
        yield `Route ${routeLabel(endpoint)} has '${name}' in '${option}', which is not among its parameters.`;
      }
    }
  }
}

function* strayFormats(endpoints: readonly Endpoint[], known: readonly string[]): Generator<string> {
  for (const endpoint of endpoints) {
    for (const name of endpoint.formats?.filter((one) => !known.includes(one)) ?? []) {
      yield `Route ${routeLabel(endpoint)} has the format '${name}', which does not exist. Known formats: ${known.join(', ')}.`;
    }
  }
}

function* strayActions(endpoints: readonly Endpoint[], { actions = {} }: ApiOptions): Generator<string> {
  for (const [name, byMethod] of Object.entries(actions)) {
    const endpoint = endpoints.find((one) => one.name === name);
    if (!endpoint) {
      const known = endpoints.map((one) => one.name).join(', ');
      yield `There are actions for route '${name}', which does not exist. Known routes: ${known}.`;
      continue;
    }
    for (const method of Object.keys(byMethod).filter((one) => ![...endpoint.methods, 'OPTIONS'].includes(one))) {
      yield `Route ${routeLabel(endpoint)} has an action for ${method}, which is not among its methods.`;
    }
  }
}
