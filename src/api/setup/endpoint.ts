import type { ListTarget } from '../../hydrator/options.js';
import { expandTemplate } from '../../links/uri-template.js';
import { definitionOf, displayName } from '../../metadata/registry.js';
import { declaredRoutes, type DeclaredRoute } from '../../metadata/routes/declared-routes.js';
import type { Fields, Method } from '../../metadata/routes/route-options.js';
import { encodeRest, templateOf } from '../../metadata/routes/route-pattern.js';
import type { Target } from '../../metadata/value-type.js';
import type { Scope } from '../../plan/plan.js';
import type { GenericSerializer } from '../../serializer/generic-serializer.js';
import type { HalSerializer } from '../../serializer/hal-serializer.js';
import type { ApiAction, ApiOptions, DeclaredAction } from '../options.js';
import { declaredKeys, propertiesOf } from '../query/fields.js';

/** A declared route, ready to be answered. */
export interface Endpoint extends Omit<DeclaredRoute, 'expose'> {
  readonly type: Target;
  readonly template: string;
  /** As dotted paths. */
  readonly expose: readonly string[] | undefined;
  /** By parameter, the property that it filters on. One that only a custom action understands has none. */
  readonly keys: ReadonlyMap<string, string>;
  readonly patterns: ReadonlyMap<string, RegExp>;
  /** The rel of a collection's items. */
  readonly rel: string;
  readonly actions: { readonly [Name in Method | 'OPTIONS']?: DeclaredAction };
}

/** What every request to one API shares. */
export interface Setup {
  readonly options: ApiOptions;
  readonly serializer: HalSerializer;
  readonly generic: GenericSerializer | undefined;
  readonly endpoints: readonly Endpoint[];
}

/** The endpoints of the classes, in the order of their declaration. */
export function endpointsOf({ classes, store, actions = {} }: ApiOptions, scope: Scope): Endpoint[] {
  const endpoints = classes.flatMap((type) => {
    const definition = definitionOf(type) ?? {};
    const plan = scope.plan(type);
    return declaredRoutes(definition, displayName(type)).map((route): Endpoint => {
      const own = declaredActions((Object.hasOwn(actions, route.name) && actions[route.name]) || {});
      // A parameter of a custom route may mean anything, and must not become a filter because a column shares its name.
      const isCustom = route.methods.every((method) => own[method]);
      const known = isCustom ? declaredKeys(plan, store) : propertiesOf(plan, store).map(({ key }) => key);
      const keys = paramsOf(route).map((name) => [name, route.params?.[name] ?? name] as const);
      return {
        ...route,
        type,
        template: templateOf(route.segments),
        expose: route.expose && pathsOf(route.expose),
        keys: new Map(keys.filter(([, key]) => known.includes(key.split('.')[0] as string))),
        patterns: new Map(Object.entries(route.match ?? {}).map(([name, pattern]) => [name, whole(pattern)])),
        rel: definition.rel ?? route.name,
        actions: own,
      };
    });
  });
  // A subclass inherits the routes of its parent, which answers them for both.
  const inherited = ({ type, template }: Endpoint): boolean =>
    endpoints.some((other) => other.template === template && other.type !== type && isKindOf(type, other.type));
  return endpoints.filter(
    (endpoint) => (endpoint.methods.length > 0 || endpoint.actions.OPTIONS) && !inherited(endpoint),
  );
}

function declaredActions(byMethod: Readonly<Record<string, ApiAction | DeclaredAction>>): Endpoint['actions'] {
  const entries = Object.entries(byMethod);
  return Object.fromEntries(entries.map(([method, run]) => [method, typeof run === 'function' ? { run } : run]));
}

/** The body of a request. A custom POST to one row is a command, such as `cancel`, and has none unless it says so. */
export function inputOf({ type, collection, actions, expose }: Endpoint, method: Method): Target | ListTarget | null {
  const declared = actions[method]?.input;
  if (declared !== undefined) return declared;
  if (method === 'POST') return collection || !actions.POST || expose !== undefined ? type : null;
  return method === 'PUT' || method === 'PATCH' ? type : null;
}

/** Whether a method of the class applies the input. */
export function isHandled({ handler }: Endpoint, method: Method): boolean {
  return typeof handler === 'string' || (handler !== undefined && method in handler);
}

/** The class of a body, or of each of its items. */
export function rowTypeOf(body: Target | ListTarget): Target {
  return isListTarget(body) ? body.item() : body;
}

export function isListTarget(body: Target | ListTarget): body is ListTarget {
  return typeof body !== 'function' && 'item' in body;
}

export function paramsOf({ segments }: Pick<DeclaredRoute, 'segments'>): string[] {
  return segments.flatMap(({ name }) => name ?? []);
}

export function isKindOf(type: Target, base: Target): boolean {
  return type === base || (typeof type === 'function' && typeof base === 'function' && type.prototype instanceof base);
}

/** How a mistake names a route. */
export function routeLabel({ name, pattern, type }: Endpoint): string {
  return `'${name}' (${pattern}) of ${displayName(type)}`;
}

function pathsOf(fields: Fields): string[] {
  return fields.flatMap((field) =>
    typeof field === 'string'
      ? field
      : // An empty list keeps the member with none of its fields, which leaves an embed its links.
        Object.entries(field).flatMap(([name, inner]) =>
          (inner.length > 0 ? pathsOf(inner) : ['_links']).map((path) => `${name}.${path}`),
        ),
  );
}

function whole(pattern: string | RegExp): RegExp {
  const { source, flags } = new RegExp(pattern);
  return new RegExp(`^(?:${source})$`, flags.replace(/[gym]/g, ''));
}

/** The path of a route with these values for its parameters. */
export function pathOf({ segments, template }: Endpoint, params: Readonly<Record<string, unknown>>): string {
  const rest = segments.find((segment) => segment.rest)?.name;
  return expandTemplate(template, rest ? { ...params, [rest]: encodeRest(String(params[rest])) } : params);
}
