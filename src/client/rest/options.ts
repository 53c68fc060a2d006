import type { Target } from '../../metadata/value-type.js';
import type { Criterion, Sort } from '../../store/store.js';
import type { ClientOptions } from '../options.js';

/** How one operation is requested, where it departs from the default. */
export interface RestOperation {
  /** An RFC 6570 template, absolute or below the base URL. All but `list` and `insert` have `{id}`. */
  url?: string;
  method?: string;
  /** The statuses that mean success. Default: any 2xx. */
  status?: readonly number[];
}

/** The names by which a server is told which rows to send. Give `offset` or `page`. */
export interface RestPaging {
  /** Whether these are query parameters, the default, or request headers. */
  in?: 'query' | 'headers';
  limit: string;
  offset?: string;
  page?: string;
  /** The number of the first page. Default 1. */
  firstPage?: number;
  /** The most rows to ask for at once. It must not be more than the server allows. Default 100. */
  size?: number;
}

/** The conventions of an API. They are given for the whole store, and a class may override them. */
export interface RestConventions {
  /** `put`, the default, reads the row and sends all of it back. `patch` sends the changed fields only. */
  update?: 'put' | 'patch';
  /** With `links`, nothing is sent, and rows before the offset are skipped here. Default: `limit` and `offset`. */
  paging?: 'links' | RestPaging;
  /** Turns criteria and order into query parameters. It gets the names and values as they are on the wire. */
  query?: (where: readonly Criterion[], sort: readonly Sort[]) => ConstructorParameters<typeof URLSearchParams>[0];
  /** How a relation is written: as an `id` (the default) or an `href` in its property, or as a `link` in `_links`. */
  relations?: 'id' | 'href' | 'link';
  /** When an embedded row is fetched by itself. Default `partial`: when it lacks a property of its class. */
  fetchEmbeds?: 'partial' | 'always' | 'never';
}

/** A class, and where the API keeps its rows. */
export interface RestClass extends RestConventions {
  type: Target;
  /** The collection's path below the base URL. Default: the class's `crud` route, or its name as `order-items`. */
  name?: string;
  /** The embed or member of a page that holds the rows. Default: the class's `rel`, or the only one there is. */
  rel?: string;
  /** For each relation that only mirrors another, the property of the related class that holds the link. */
  mappedBy?: Readonly<Record<string, string>>;
  operations?: { readonly [Name in 'find' | 'list' | 'insert' | 'update' | 'remove']?: RestOperation };
}

/** Options of `restStore`: those of the client, and the API's conventions. */
export interface RestStoreOptions extends ClientOptions, RestConventions {}
