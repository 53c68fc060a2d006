import { isRecord } from '../../data/members.js';
import type { Definition } from '../definition.js';
import { idKeysOf, joinId } from '../ids.js';
import type { LinkDefinition } from '../link-definition.js';
import { definitionOf } from '../registry.js';
import type { Class } from '../value-type.js';
import type { CrudRoutes, Method, SingleRoute } from './route-options.js';
import { encodeRest, parsePattern, templateOf, type Segment } from './route-pattern.js';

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
  const many = name ?? lastLiteral ?? 'items';
  const one = className.charAt(0).toLowerCase() + className.slice(1);
  return [
    {
      ...options,
      name: many,
      pattern: crud,
      collection: true,
      methods: among('GET', 'POST'),
    },
    {
      ...options,
      // A table's name is often a plural already, and a class such as `Series` has no other.
      name: elementName ?? (one === many ? `${one}Item` : one),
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
