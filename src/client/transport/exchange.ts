import { RepresentError } from '../../errors/errors.js';

/** No usable answer came: `network_failure`, `timeout`, `too_many_redirects`, `opaque_redirect` or `invalid_url`. */
export class NetworkError extends RepresentError {
  override name = 'NetworkError';
  /** True for a write that the server may have carried out all the same. */
  readonly outcomeUnknown: boolean = false;
}

/** One request to one URL. */
export interface Call {
  readonly method: string;
  readonly url: string;
  readonly headers: Headers;
  readonly body: Uint8Array<ArrayBuffer> | undefined;
  readonly redirect: 'manual' | 'follow';
  readonly timeout: number;
  readonly signal: AbortSignal | undefined;
  /** Shared by all calls of a request. It is raised once a write may have happened with no answer to say so. */
  readonly doubt: { raised: boolean };
  /** Asked before a write that is in doubt is sent again. */
  readonly mayRepeat?: (() => Promise<boolean>) | undefined;
  /** Leaves the body of a success unread, as the reply's `stream`. */
  readonly streamed?: boolean | undefined;
}

/** A response that has been read to its end. It may be shared, so nothing changes it. */
export interface Reply {
  readonly method: string;
  readonly url: string;
  /** 0 for a redirect that a browser hides. */
  readonly status: number;
  readonly headers: Headers;
  readonly body: Uint8Array<ArrayBuffer>;
  readonly stream?: ReadableStream<Uint8Array> | null;
  /** Whatever the status says, the server may have carried out the write, in this attempt or an earlier one. */
  readonly outcomeUnknown?: boolean;
  /** The URLs that were redirected here as other names of this resource. */
  readonly via?: readonly string[];
  /** Where this redirect leads, if the request's `stopAt` kept it from being followed. */
  readonly stoppedAt?: string;
}

export type Send = (call: Call) => Promise<Reply>;

export function isSuccess({ status }: Reply): boolean {
  return status >= 200 && status < 300;
}

export function isSafe(method: string): boolean {
  return method === 'GET' || method === 'HEAD' || method === 'OPTIONS';
}

/** For messages. The query is left out, since it may hold a key. */
export function describeCall({ method, url }: { method: string; url: string }): string {
  const { origin, pathname } = new URL(url);
  return `${method} ${origin}${pathname}`;
}

/** The address of the page or worker, in a browser. */
export function pageUrl(): string | undefined {
  const href = (globalThis as { location?: { href?: string } }).location?.href;
  return href?.startsWith('http') ? href : undefined;
}

/** An absolute http or https URL without its fragment. */
export function resolveUrl(href: string, base: string | undefined): string {
  const refuse = (reason: string): never => {
    throw new NetworkError('invalid_url', `A URL${base ? ` from ${new URL(base).origin}` : ''} ${reason}.`);
  };
  if (!URL.canParse(href, base)) refuse(base ? 'is not valid' : 'is not valid, or not absolute');
  const url = new URL(href, base);
  if (!/^https?:$/.test(url.protocol)) refuse(`starts with '${url.protocol}', but only http and https are followed`);
  if (url.username !== '' || url.password !== '') refuse("holds a user name or password. Give those as 'auth'");
  url.hash = '';
  return url.href;
}

/** Undefined for an empty header too, which is what some proxies leave of a tag that they drop. */
export function tagIn(reply: Pick<Reply, 'headers'> | null | undefined): string | undefined {
  return reply?.headers.get('etag') || undefined;
}

export function isWeak(tag: string): boolean {
  return tag.startsWith('W/');
}

/** A tag, or a list of tags, without the marks of weakness. */
export function strongForm(tags: string): string {
  return tags.replace(/W\/("[^"]*")|("[^"]*")/g, '$1$2');
}

/** The weak comparison of RFC 9110, 8.8.3.2. */
export function sameTag(a: string | null | undefined, b: string | null | undefined): boolean {
  return typeof a === 'string' && typeof b === 'string' && strongForm(a) === strongForm(b);
}

export function toResponse({ body, stream, status, headers }: Reply): Response {
  // Servers do send statuses such as 999, which the constructor refuses.
  return new Response(stream ?? (body.length === 0 ? null : body), {
    status: status >= 200 && status < 600 ? status : 502,
    headers,
  });
}
