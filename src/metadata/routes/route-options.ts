import type { METHODS } from './route-rules.js';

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
  /** Names of the serializer's media types. Default: all. */
  formats?: readonly ('json' | 'xml' | (string & {}))[];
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
