import { abortable, onAbort, unlessAborted } from './abort.js';
import { attempt } from './attempt.js';
import { keyOf, ResponseCache } from './cache.js';
import { filterHeaders, isNeutral, Keyring, mergeHeaders } from './credentials.js';
import { doubting, markUnknown } from './doubt.js';
import {
  describeCall,
  isSafe,
  NetworkError,
  pageUrl,
  resolveUrl,
  type Call,
  type Reply,
  type Send,
} from './exchange.js';
import { Flights } from './flights.js';
import type { RequestOptions, TransportOptions } from './options.js';
import { retrying } from './retry.js';

const MOST_REDIRECTS = 20;
const REDIRECTS = [301, 302, 303, 307, 308];

/** A request, which redirects may turn into several calls. */
export interface Outgoing extends RequestOptions, Pick<Call, 'mayRepeat' | 'streamed'> {
  readonly method: string;
  readonly url: string;
  readonly body?: Uint8Array<ArrayBuffer> | undefined;
  /** The origin that `headers` were given for. */
  readonly home: string;
  /** For any origin, where nothing else sets them. */
  readonly defaults?: HeadersInit;
  /** Asks the server even when the cache has a fresh answer. */
  readonly revalidate?: boolean | undefined;
  /** A redirect that would repeat the request at a URL that passes is not followed. */
  readonly stopAt?: (url: string) => boolean;
}

/**
 * Sends requests: redirects, then credentials, shared flights, the cache, retries and one attempt. Redirects are
 * followed here and not by `fetch`, which would carry custom headers to any origin.
 */
export class Transport {
  readonly #keyring: Keyring;
  readonly #flights = new Flights();
  readonly #cache: ResponseCache | undefined;
  readonly #send: Send;
  readonly #timeout: number;
  readonly #signal: AbortSignal | undefined;

  constructor(entry: string, options: TransportOptions, maxBytes: number) {
    this.#keyring = new Keyring(entry, options);
    this.#cache = options.cache === false ? undefined : new ResponseCache(options.cache);
    this.#send = retrying(doubting(attempt(options.fetch, maxBytes)), options.retry);
    this.#timeout = options.timeout ?? 30_000;
    this.#signal = options.signal;
  }

  /** Gives the last reply, whatever its status. */
  async request(request: Outgoing): Promise<Reply> {
    const controller = new AbortController();
    const release = onAbort([request.signal, this.#signal], (reason) => controller.abort(reason));
    const doubt = { raised: false };
    try {
      const reply = await this.#follow({ ...request, signal: controller.signal }, doubt);
      const stream = reply.stream && abortable(reply.stream, [request.signal, this.#signal]);
      return { ...reply, stream, outcomeUnknown: doubt.raised };
    } catch (error) {
      // A signal's reason is the caller's own, and may be shared by many requests.
      if (doubt.raised && error !== controller.signal.reason) markUnknown(error);
      throw error;
    } finally {
      release();
    }
  }

  async #follow(request: Outgoing, doubt: Call['doubt']): Promise<Reply> {
    let via: string[] = [];
    for (let hops = 0, next = request; hops <= MOST_REDIRECTS; hops++) {
      const call = await this.#prepare(next, doubt);
      const reply = await this.#dispatch(call, request.revalidate ?? false);
      const location = reply.headers.get('location');
      via.push(call.url);
      // After these, a write may be done, and the redirect may only lead to its result.
      doubt.raised ||= !isSafe(call.method) && [0, 303].includes(reply.status);
      doubt.raised ||= call.method === 'POST' && reply.status === 302;
      if (reply.status === 0) next = { ...next, url: await this.#uncover(call) };
      else if (location !== null && REDIRECTS.includes(reply.status)) next = redirected(next, reply, location);
      else return { ...reply, via };
      if (reply.status === 303 || next.method !== call.method) via = [];
      else if (next.method === request.method && request.stopAt?.(next.url)) return { ...reply, stoppedAt: next.url };
    }
    const message = `${describeCall(request)} was redirected more than ${MOST_REDIRECTS} times.`;
    throw new NetworkError('too_many_redirects', message);
  }

  clearCache(): void {
    this.#flights.close();
    this.#cache?.clear();
  }

  async #prepare({ method, url, body, signal, ...request }: Outgoing, doubt: Call['doubt']): Promise<Call> {
    signal?.throwIfAborted();
    const atHome = new URL(url).origin === request.home;
    const headers = mergeHeaders(
      request.defaults,
      await unlessAborted(this.#keyring.headersFor({ method, url, body }), signal),
      filterHeaders(request.headers, (name) => atHome || isNeutral(name)),
    );
    // A browser hides where a redirect leads, so there it does the following whenever that can give nothing away.
    const redirect = pageUrl() !== undefined && [...headers.keys()].every(mayBeRedirected) ? 'follow' : 'manual';
    const { timeout = this.#timeout, mayRepeat, streamed } = request;
    return { method, url, headers, body, redirect, signal, timeout, doubt, mayRepeat, streamed };
  }

  async #dispatch(call: Call, revalidate: boolean): Promise<Reply> {
    if (call.method === 'GET' && !call.streamed) {
      return this.#flights.share(
        `${call.timeout} ${revalidate} ${keyOf(call.url, call.headers)}`,
        call.signal,
        (signal) => {
          const shared = { ...call, signal };
          return this.#cache?.get(shared, this.#send, revalidate) ?? this.#send(shared);
        },
      );
    }
    try {
      return await this.#send(call);
    } finally {
      // Also after a failure: the write may have happened, and a 412 says that the copy here is old.
      if (!isSafe(call.method)) {
        this.#flights.close();
        this.#cache?.invalidate(call.url);
      }
    }
  }

  /** Learns where a hidden redirect ends by reading again without the custom headers. A write cannot be repeated. */
  async #uncover(call: Call): Promise<string> {
    if (call.method === 'GET') {
      const { url, stream } = await this.#send({
        ...call,
        headers: filterHeaders(call.headers, mayBeRedirected),
        redirect: 'follow',
      });
      await stream?.cancel();
      if (url !== call.url) return url;
    }
    const message = `${describeCall(call)} was redirected to a place the browser hides, so custom headers cannot follow.`;
    throw new NetworkError('opaque_redirect', message);
  }
}

/** The Fetch standard itself drops `Authorization` when a redirect leaves the origin. */
function mayBeRedirected(name: string): boolean {
  return name === 'authorization' || isNeutral(name);
}

function redirected(request: Outgoing, { status, url: from }: Reply, location: string): Outgoing {
  const url = resolveUrl(location, from);
  // Browsers also turn a POST into a GET after 301, which would report success for a write that nobody took.
  const becomesGet = status === 303 || (request.method === 'POST' && status === 302);
  if (!becomesGet || isSafe(request.method)) return { ...request, url };
  const [headers, defaults] = [forReading(request.headers), forReading(request.defaults)];
  return { ...request, url, method: 'GET', body: undefined, headers, defaults };
}

/** The headers without those that are about one body or one revision. */
export function forReading(headers: HeadersInit | undefined): Headers {
  return filterHeaders(headers, (name) => !/^(?:content-|if-)/.test(name));
}
