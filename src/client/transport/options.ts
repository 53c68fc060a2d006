import type { Limits } from '../../errors/limits.js';

/** Basic, bearer or custom authentication. A function is called before every request to its origin. */
export type Authentication =
  | { readonly username: string; readonly password: string }
  | { readonly bearer: string | (() => string | PromiseLike<string>) }
  | ((request: {
      readonly method: string;
      readonly url: string;
      readonly body: Uint8Array | undefined;
    }) => HeadersInit | PromiseLike<HeadersInit>);

/** What is sent to one origin, and to no other. */
export interface Credentials {
  auth?: Authentication;
  headers?: HeadersInit;
}

/** When an idempotent request is tried again. */
export interface RetryOptions {
  /** How many more attempts. Default 2. */
  limit?: number;
  /** Milliseconds before the first of them, doubling each time, less up to half at random. Default 250. */
  delay?: number;
  /** The longest wait. A `Retry-After` beyond it ends the attempts. Default 30,000. */
  maxDelay?: number;
  /** Default 408, 429, 502, 503 and 504. */
  statuses?: readonly number[];
}

/** Bounds on the cache. The least recently used response goes first. */
export interface CacheOptions {
  /** Default 500. */
  entries?: number;
  /** Default 16 MiB. */
  bytes?: number;
}

/** How requests are sent. `auth` and `headers` are for the origin of the entry URL. */
export interface TransportOptions extends Credentials {
  /** Credentials for further origins, such as `https://files.example`. */
  origins?: Readonly<Record<string, Credentials>>;
  /** Stands in for the global `fetch`. */
  fetch?: (url: string, init: RequestInit) => Response | PromiseLike<Response>;
  /** Milliseconds for one attempt, its body included. Default 30,000; `Infinity` turns it off. */
  timeout?: number;
  retry?: RetryOptions | false;
  cache?: CacheOptions | false;
  /** Aborts every request, present and future. */
  signal?: AbortSignal;
  /** `documentBytes` bounds a response body. Default: the serializer's limits. */
  limits?: Partial<Limits>;
}

/** Options of one call. */
export interface RequestOptions {
  /** Go only to the origin the navigation started at, except `Accept`, `Content-Type`, `If-Match` and their kind. */
  headers?: HeadersInit;
  signal?: AbortSignal;
  timeout?: number;
}
