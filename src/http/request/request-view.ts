import { DefinitionError } from '../../errors/errors.js';
import { prefixOf } from './mounting.js';

/** What this package needs to know of a request. An adapter makes one without building a web `Request`. */
export interface RequestView {
  readonly method: string;
  /** The path and query as received, such as `/orders?page=2`, without `prefix`. */
  readonly target: string;
  /** `http` or `https`, as the request reached this process. */
  readonly scheme: string;
  readonly host: string | undefined;
  /** The path that `mount` took off the URL, or `''`. */
  readonly prefix: string;
  /** @param name In lower case. */
  header(name: string): string | undefined;
  /** Unread chunks as a stream or async iterable, or what a framework made of them: bytes, text or parsed JSON. */
  body(): unknown;
}

/** The view of a web `Request`. A view is returned as it is. */
export function viewOf(request: Request | RequestView): RequestView {
  if ('target' in request) return request;
  if (typeof request.headers?.get !== 'function') {
    throw new DefinitionError(
      "This is not a web Request. For a framework's own request, use that framework's adapter.",
    );
  }
  const url = new URL(request.url);
  return {
    method: request.method,
    target: url.pathname + url.search,
    scheme: url.protocol.slice(0, -1),
    host: url.host,
    prefix: prefixOf(request),
    header: (name) => request.headers.get(name) ?? undefined,
    body() {
      if (request.bodyUsed) throw bodyGone();
      return request.body ?? undefined;
    },
  };
}

export function pathOf({ target }: RequestView): string {
  const mark = target.indexOf('?');
  return mark < 0 ? target : target.slice(0, mark);
}

export function queryOf(request: RequestView): URLSearchParams {
  return new URLSearchParams(request.target.slice(pathOf(request).length));
}

export function bodyGone(): DefinitionError {
  return new DefinitionError('The request body has been read already, and what read it did not keep it.');
}
