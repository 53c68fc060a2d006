import type { Context, ErrorHandler, MiddlewareHandler } from 'hono';
import { Binding, type AdapterOptions, type BodyReader } from './binding.js';
import { uriText } from '../http/response/header-text.js';
import { HttpError } from '../http/problems/http-error.js';
import { normalPrefix, withPrefix, type MountOptions, type WebHandler } from '../http/request/mounting.js';
import type { RespondOptions } from '../http/options.js';
import type { Paging, PagingOptions } from '../http/request/paging.js';
import { fromResponse, mergeHeader, toResponse, type Reply } from '../http/response/reply.js';
import { viewOf, type RequestView } from '../http/request/request-view.js';
import { isErrorStatus } from '../http/problems/status-titles.js';
import type { BodyTarget, ReadBodyOptions } from '../http/body/read-body.js';
import type { HalSerializer } from '../serializer/hal-serializer.js';
import { keptBody } from './hono-body.js';
import { depthOf, firstSegments, mountPoint, prefixWithin, type MountPoint } from './mount-point.js';

declare module 'hono' {
  interface ContextVariableMap {
    /** A response with a value in the format that the request asks for. */
    hal: (value: unknown, options?: RespondOptions) => Promise<Response>;
    /** Reads the body as an instance, or rejects with an `HttpError`. */
    readBody: BodyReader;
    /** Reads and bounds the paging parameters. */
    readPaging: (options?: PagingOptions) => Paging;
  }
}

/** The defaults of every call. */
export type HalOptions = AdapterOptions<Context>;

function view({ req }: Context): RequestView {
  const request = viewOf(req.raw);
  return { ...request, body: () => (req.raw.bodyUsed ? keptBody(req).then(({ bytes }) => bytes) : request.body()) };
}

function send(context: Context, reply: Reply): Response {
  const dropped = [...(reply.stale ?? []), 'content-type'];
  const headers: Reply['headers'] = {};
  // A response is the only place where all that was given to `c.header` shows.
  for (const [name, value] of [...context.newResponse(null).headers, ...Object.entries(reply.headers)]) {
    if (!dropped.includes(name) || name in reply.headers) headers[name] = mergeHeader(name, headers[name], value);
  }
  const response = toResponse({ ...reply, headers }, context.req.method);
  // Hono copies the headers of `res` over those of the handler's response, so they must agree.
  // Those of a response from `fetch` cannot be changed, and `c.header` makes a copy of it.
  context.header('content-type', undefined);
  const kept = context.res.headers;
  for (const name of [...dropped, ...Object.keys(headers)]) kept.delete(name);
  for (const [name, value] of response.headers) kept.append(name, value);
  return response;
}

/** Middleware that adds `c.var.hal`, `c.var.readBody` and `c.var.readPaging`. */
export function hal(serializer: HalSerializer, options: HalOptions = {}): MiddlewareHandler {
  const binding = new Binding(serializer, options, { view });
  return (context, next) => {
    context.set('readBody', (target: BodyTarget, call?: ReadBodyOptions) =>
      binding.readBody<never>(context, target, call),
    );
    context.set('readPaging', (call) => binding.readPaging(context, call));
    context.set('hal', async (value, call) => {
      // A response is the only place where the status given to `c.status` shows.
      const { status } = context.newResponse(null);
      return send(context, await binding.answer(context, value, status, call));
    });
    return next();
  };
}

/** A handler for `app.onError` that answers with problem documents. */
export function halErrors(serializer: HalSerializer, options: HalOptions = {}): ErrorHandler {
  const binding = new Binding(serializer, options, { view });
  return async (error, context) => {
    if (!('getResponse' in error)) return send(context, await binding.answerError(context, error));
    const response = error.getResponse();
    const { status, headers } = response;
    if (!isErrorStatus(status)) return response;
    // Such as WWW-Authenticate.
    const kept = Object.fromEntries([...headers].filter(([name]) => !name.startsWith('content-')));
    const known = new HttpError(status, error.message || undefined, { headers: kept, cause: error });
    return send(context, await binding.answerError(context, error, known));
  };
}

/**
 * Middleware that hands every request under the prefix to a web-standard handler.
 *
 * @example
 * app.use(mount(handler, { prefix: '/api' }));
 */
export function mount(handler: WebHandler, options: MountOptions = {}): MiddlewareHandler {
  const prefix = normalPrefix(options.prefix);
  return async (context, next) => {
    const { raw } = context.req;
    const url = new URL(raw.url);
    const point = pointOf(context.req, url, prefix);
    if (!point) return next();
    const { method, signal } = raw;
    const bodiless = method === 'GET' || method === 'HEAD';
    const content = bodiless ? { headers: raw.headers, body: null } : await contentOf(context.req);
    const init = { method, signal, ...content, duplex: 'half' };
    // With no prefix under a sub-application, the handler's routes may spell out its path or leave it off.
    if (prefix === '' && point.prefix !== '') {
      const whole = new Request(url, init);
      if (!bodiless) init.body = whole.clone().body;
      const answer = await handler(withPrefix(whole, ''));
      if (answer.status !== 404) return send(context, await fromResponse(answer, method));
      await answer.body?.cancel();
    }
    const response = await handler(withPrefix(new Request(url.origin + point.target, init), point.prefix));
    return send(context, await fromResponse(response, method));
  };
}

async function contentOf(request: Context['req']): Promise<{ headers: Headers; body: BodyInit | null }> {
  const { raw } = request;
  if (!raw.bodyUsed) return { headers: raw.headers, body: raw.body };
  const { bytes, type } = await keptBody(request);
  const headers = new Headers(raw.headers);
  if (type !== '') headers.set('content-type', type);
  if (headers.has('content-length')) headers.set('content-length', String(bytes.length));
  return { headers, body: bytes };
}

/** Hono leaves the path of a sub-application on the URL. Only the route of this middleware tells how long it is. */
function pointOf(request: Context['req'], { pathname, search }: URL, prefix: string): MountPoint | undefined {
  const route: { path: string; basePath?: string } | undefined = request.matchedRoutes[request.routeIndex];
  const received = pathname + search;
  const rewritten = uriText(request.path) + search;
  // An application's `getPath` may rewrite the path. One that only puts something before it, such as the host, has not.
  const isRewritten = !plainPath(request.path).endsWith(plainPath(pathname));
  const candidates = isRewritten ? [rewritten, received] : [received, rewritten];
  for (const routed of candidates) {
    const path =
      prefix === ''
        ? firstSegments(routed, depthOf(route?.basePath ?? ''))
        : prefixWithin(routed, prefix, route?.path.replace(/\*$/, '').replace(/\{.*?\}(?=\/|$)/g, '') ?? '');
    if (path !== undefined) return mountPoint(received, routed, path);
  }
  return undefined;
}

/** Hono decodes some of a path and may drop its last slash. Routing that ignores case must not change an id. */
function plainPath(path: string): string {
  return uriText(path)
    .replace(/%(?:25)*([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)))
    .replace(/\/$/, '')
    .toLowerCase();
}
