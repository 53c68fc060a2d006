import type { FormatName, SerializeOptions } from '../serializer/options.js';
import type { GenericSerializer } from '../serializer/generic-serializer.js';
import type { ErrorFormat } from './problems/error-formats.js';
import type { HttpError } from './problems/http-error.js';
import type { HeaderValues } from './response/reply.js';
import type { Representation } from './response/representation.js';
import type { RequestView } from './request/request-view.js';

/** Where a request may say which format it wants. */
export type FormatSource = 'accept' | 'extension' | 'query';

/** Which media types are offered, and how one is chosen. */
export interface NegotiationOptions {
  /** The formats that are written and read, the preferred one first. Default: all the serializer's `mediaTypes`. */
  formats?: readonly FormatName[];
  /** The first of these that the request uses decides. Default `['accept']`. */
  negotiate?: readonly FormatSource[];
  /** Writes and reads `application/json` and `application/xml`, which otherwise are HAL too. */
  generic?: GenericSerializer;
  /** Sent as the `profile` parameter of the HAL media types. A request for another profile is not acceptable. */
  profile?: string;
  /** More media types. One that is built in is replaced. */
  representations?: readonly Representation[];
}

/** What goes before the links of a response. */
export interface BaseUrlOptions {
  /** A fixed base, `true` for the request's own origin, or a function. Default: the serializer's. */
  baseUrl?: string | true | ((request: RequestView) => string | undefined);
  /** Takes origin and prefix from `Forwarded` and `X-Forwarded-*`, unless the base has an origin of its own. */
  trustProxy?: boolean | ((request: RequestView) => boolean);
}

/** How errors are answered. */
export interface ErrorOptions {
  /** Default `problemDetails`. `vndError` and `plainMessage` are ready too. */
  errorFormat?: ErrorFormat;
  /** Turns the application's own errors into answers. `undefined` leaves an error to the default. */
  mapError?: (error: unknown, request: RequestView) => HttpError | undefined;
  /** Hears of every error that is answered with 5xx or aborts a stream. Default: `console.error`. */
  onError?: (error: unknown, request: RequestView) => void;
  /** Sends the messages and stacks of unexpected errors. */
  debug?: boolean;
}

/** Options of `respond`. Those of a serializer's call pass through. */
export interface RespondOptions
  extends Omit<SerializeOptions, 'baseUrl' | 'format'>, NegotiationOptions, BaseUrlOptions, ErrorOptions {
  /** Default 200. With no value: 404 to `GET` and `HEAD`, else 204. */
  status?: number;
  headers?: HeaderValues | Headers;
  /** Your own tag, or `false` for none. Default: a hash of the body, for 200 to `GET` and `HEAD`. */
  etag?: string | boolean;
  /** Repeats the root's links, or those with these rels, in a `Link` header. */
  linkHeader?: boolean | readonly string[];
  /** Lets `?fields=` and `?embed=` take the place of the options of those names. */
  select?: boolean;
}
