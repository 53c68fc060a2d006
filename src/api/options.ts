import type { BaseUrlOptions, ErrorOptions, NegotiationOptions } from '../http/options.js';
import type { ListTarget } from '../hydrator/options.js';
import type { Method } from '../metadata/routes/route-options.js';
import type { Target } from '../metadata/value-type.js';
import type { GenericSerializer } from '../serializer/generic-serializer.js';
import type { HalSerializer } from '../serializer/hal-serializer.js';
import type { Filter } from '../store/criteria.js';
import type { Store } from '../store/store.js';

type Maybe<T> = T | PromiseLike<T>;

/** What a caller is about to do, or is about to be offered in a form. */
export interface Attempt<Context = unknown> {
  readonly request: Request;
  readonly context: Context;
  /** The route's name. */
  readonly route: string;
  /** `HEAD` counts as `GET`, and so does `OPTIONS` where it has a custom action. */
  readonly method: Method;
  readonly type: Target;
  /** The stored row, on an element route. Undefined on a collection and when the row is missing. */
  readonly object: unknown;
}

/** What a custom action works with. */
export interface ApiCall<Context = unknown> extends Attempt<Context> {
  /** The path's parameters, decoded. */
  readonly params: Readonly<Record<string, string>>;
  /** The revision of `object`, which has met `If-Match`. Give it to the store's write to make that check atomic. */
  readonly revision: string | undefined;
  /** The store, within the caller's scope. */
  readonly store: Store;
  /** Reads the body as an instance of a class, by the route's view and formats. */
  read<T>(type: Target<T>): Promise<T>;
  read<T>(type: ListTarget<T>): Promise<T[]>;
  /** Runs the default action. */
  proceed(): Promise<Response>;
}

/** Replaces a default action. It gives a `Response`, a value to represent, or nothing for 204. */
export type ApiAction<Context = unknown> = (call: ApiCall<Context>) => unknown;

/** A custom action with what it takes and gives, for forms and the OpenAPI document. */
export interface DeclaredAction<Context = unknown> {
  readonly run: ApiAction<Context>;
  /** What `run` reads from the body: a class, a shape or a list of one. Null: there is no body. */
  readonly input?: Target | ListTarget | null;
  /** What `run` gives, which is written as this class or shape. Null: it gives nothing. */
  readonly output?: Target | ListTarget | null;
  /** The status of a success. Default 200, or 204 for nothing. */
  readonly status?: number;
  /** One line for the OpenAPI document. Default: the route's title. */
  readonly summary?: string;
}

/** What an API is made with. */
export interface ApiOptions<Context = unknown>
  extends BaseUrlOptions, ErrorOptions, Pick<NegotiationOptions, 'negotiate' | 'representations'> {
  /** The classes whose routes are answered. */
  classes: readonly Target[];
  store: Store;
  /** Brings naming, handlers, limits, media types and further routes. Default: a plain `HalSerializer`. */
  serializer?: HalSerializer;
  /** Writes and reads `application/json` and `application/xml` without links. True makes one from `serializer`. */
  generic?: GenericSerializer | boolean;
  /** Says who is calling. Every other hook, and every callback of a definition, gets the result. */
  context?: (request: Request) => Maybe<Context>;
  /** Request headers that `context` or `view` read, such as `Accept-Language`. Caches then keep their answers apart. */
  vary?: readonly string[];
  /** The caller's views, which add to those of the route. */
  view?: (context: Context, request: Request) => Maybe<string | readonly string[] | undefined>;
  /** Anything but true is a 403. Throw an `HttpError` for another answer. */
  authorize?: (attempt: Attempt<Context>) => Maybe<boolean>;
  /** The rows of a class that exist for this caller. Undefined lifts the limit. */
  scope?: (type: Target, context: Context) => Filter | undefined;
  /** Custom actions by route name and method. */
  actions?: Readonly<
    Record<string, { readonly [Name in Method | 'OPTIONS']?: ApiAction<Context> | DeclaredAction<Context> }>
  >;
  /** The path that the API lives at, such as `/api`. It is taken off each request and put before each link. */
  prefix?: string;
  /** Origins whose scripts may read and write, with credentials. The API answers their CORS preflights itself. */
  trustedOrigins?: readonly string[];
  /** A request header that selects fields as `?fields=` does, such as `X-Fields`. */
  fieldsHeader?: string;
  /** `'error'` refuses a body that has a member which the class does not know. Default `'ignore'`. */
  unknown?: 'ignore' | 'error';
  /** Answers a browser with an HTML page. Default false. */
  page?: boolean;
  /** Names the API in its root, its page and its OpenAPI document. */
  title?: string;
  /** Goes into the OpenAPI document, such as `servers`, `security` and `components.securitySchemes`. False: there is none. */
  openapi?: false | Readonly<Record<string, unknown>>;
}
