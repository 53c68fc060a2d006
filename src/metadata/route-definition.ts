import type { Definition } from './definition.js';
import type { LinkDefinition } from './link-definition.js';
import { definitionOf } from './registry.js';
import { idKeysOf, joinId } from './route-id.js';
import { encodeRest, parsePattern, templateOf, type Segment } from './route-pattern.js';
import type { METHODS } from './route-rules.js';
import { isRecord } from './rules.js';
import type { Class } from './value-type.js';

export { routesRule } from './route-rules.js';

/** The methods a route can declare. `HEAD` comes with `GET`, and `OPTIONS` with every route. */
export type Method = (typeof METHODS)[number];

/** Names on the wire, nested: `['status', { customer: ['name'] }]`. Dotted paths work too. */
export type Fields = readonly (string | { readonly [name: string]: Fields })[];

type PropertyName<T> = (keyof T & string) | (string & {});

/** What can be said about a route beside its name and pattern. */
export interface RouteOptions<T = unknown> {
  title?: string;
  /** Default: `GET` for one route, all five for `crud`. `OPTIONS` is always answered, and need not be named. */
  methods?: readonly (Method | 'OPTIONS')[];
  /** A regular expression that the whole of a parameter must match. */
  match?: Readonly<Record<string, string | RegExp>>;
  /** The property that a parameter filters on, where it is not the one of the same name. */
  params?: Readonly<Record<string, PropertyName<T>>>;
  /** Default: both. */
  formats?: readonly ('json' | 'xml')[];
  view?: string | readonly string[];
  /** The only fields that a response shows and a write may set. */
  expose?: Fields;
  /** The names on the wire that a collection can be filtered by. */
  filters?: readonly string[];
  /** The names on the wire that a collection can be sorted by. */
  sort?: readonly string[];
  /** Relations to load beyond those that are shown, for getters and hooks, as dotted paths of property names. */
  load?: readonly string[];
  /** The page size when the caller names none. Default 20. */
  limit?: number;
  /** Whether pages have a total when the caller does not say. Default true. */
  count?: boolean;
  /** A method of the class that applies the input in place of `deserialize`, for every write or by HTTP method. */
  handler?: PropertyName<T> | { readonly [Name in 'POST' | 'PUT' | 'PATCH']?: PropertyName<T> };
}

/** One route. */
export interface SingleRoute<T = unknown> extends RouteOptions<T> {
  name: string;
  /** Such as `/users/:id` or `/files/:path+`. */
  pattern: string;
  /** Answers for many rows. Default: for one. */
  collection?: boolean;
}

/** The usual set: GET and POST on a collection, and GET, PUT, PATCH and DELETE on its elements. */
export interface CrudRoutes<T = unknown> extends RouteOptions<T> {
  /** The collection's pattern. Elements are below it, with a segment for each part of the id. */
  crud: string;
  /** The collection route's name. Default: the last literal segment, `orders`. */
  name?: string;
  /** The element route's name. Default: the class's name with a small first letter, `order`. */
  elementName?: string;
}

/** An entry in a definition's `routes`. */
export type RouteDefinition<T = unknown> = SingleRoute<T> | CrudRoutes<T>;

/** A route with its defaults filled in and its pattern parsed. */
export interface DeclaredRoute extends SingleRoute {
  methods: readonly Method[];
  collection: boolean;
  segments: readonly Segment[];
}

/** The routes of a definition, one by one. Those with a wrong pattern are left to `routesRule`. */
export function declaredRoutes(definition: Definition, className: string): DeclaredRoute[] {
  return (definition.routes ?? [])
    .flatMap((route) => ('crud' in route ? usualSet(route, idKeysOf(definition), className) : route))
    .flatMap((route) => {
      const segments = parsePattern(route.pattern);
      if (typeof segments === 'string') return [];
      const methods = (route.methods ?? ['GET']).filter((method) => method !== 'OPTIONS');
      return { ...route, methods, collection: route.collection ?? false, segments };
    });
}

function usualSet(route: CrudRoutes, ids: readonly string[], className: string): SingleRoute[] {
  const { crud, name, elementName, ...options } = route;
  const above = (crud.match(/(?<=:)\w+/g) ?? []).map((param) => options.params?.[param] ?? param);
  // The collection's path may hold some parts of a composite id already, as `/halls/:hall/seats` does.
  const below = ids.filter((key, at) => at === ids.length - 1 || !above.includes(key));
  const among = (...usual: Method[]): Method[] => usual.filter((method) => options.methods?.includes(method) ?? true);
  const lastLiteral = crud.split('/').findLast((part) => part !== '' && !part.includes(':'));
  return [
    {
      ...options,
      name: name ?? lastLiteral ?? 'items',
      pattern: crud,
      collection: true,
      methods: among('GET', 'POST'),
    },
    {
      ...options,
      name: elementName ?? className.charAt(0).toLowerCase() + className.slice(1),
      pattern: `${crud.replace(/\/$/, '')}/:${below.join('/:')}`,
      methods: among('GET', 'PUT', 'PATCH', 'DELETE'),
    },
  ];
}

/** The route that a row's self link leads to: the first that reads one row, and of those the first with the id. */
export function selfRoute<Route extends DeclaredRoute>(
  routes: readonly Route[],
  ids: readonly string[],
): Route | undefined {
  const readable = routes.filter((route) => !route.collection && route.methods.includes('GET'));
  const keysOf = (route: Route): string[] =>
    route.segments.flatMap(({ name }) => (name ? (route.params?.[name] ?? name) : []));
  const hasId = (route: Route): boolean => ids.every((key) => keysOf(route).includes(key));
  return readable.find(hasId) ?? readable.find((route) => keysOf(route).length > 0);
}

/** What stands in a URL for a property's value: a related object is named by its id. */
export function paramValue(value: unknown, segment: Segment): unknown {
  if (isRecord(value) && !(value instanceof Date)) {
    const parts = idKeysOf(definitionOf(value.constructor as Class)).map((key) => value[key]);
    const id = parts.length === 1 ? parts[0] : joinId(parts);
    if (id !== undefined) return id;
  }
  return segment.rest && typeof value === 'string' ? encodeRest(value) : (value ?? null);
}

/** The declared routes as named RFC 6570 templates, and the self link that the element route implies. */
export function impliedByRoutes(
  definition: Definition,
  className: string,
): { routes: Record<string, string>; links: LinkDefinition[] } {
  const declared = declaredRoutes(definition, className);
  const routes = Object.fromEntries(declared.map((route) => [route.name, templateOf(route.segments)]));
  const self = selfRoute(declared, idKeysOf(definition));
  if (!self) return { routes, links: [] };
  const params: Record<string, (object: unknown) => unknown> = {};
  for (const segment of self.segments) {
    if (segment.name === undefined) continue;
    const key = self.params?.[segment.name] ?? segment.name;
    params[segment.name] = (object) => paramValue((object as Record<string, unknown>)[key], segment);
  }
  return { routes, links: [{ rel: 'self', href: templateOf(self.segments), params }] };
}
