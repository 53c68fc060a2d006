import type { Context, Middleware } from 'koa';
import { Binding, type AdapterOptions, type BodyReader, type Framework } from './binding.js';
import { HttpError } from '../http/problems/http-error.js';
import { normalPrefix, type MountOptions, type WebHandler } from '../http/request/mounting.js';
import type { RespondOptions } from '../http/options.js';
import type { Paging, PagingOptions } from '../http/request/paging.js';
import type { Reply } from '../http/response/reply.js';
import type { BodyTarget, ReadBodyOptions } from '../http/body/read-body.js';
import type { HalSerializer } from '../serializer/hal-serializer.js';
import { mountPoint, prefixWithin } from './mount-point.js';
import { IncomingView, targetOf, type BodyHolder } from './node/incoming.js';
import { payloadOf, writeHead } from './node/outgoing.js';
import { callHandler } from './node/web-handler.js';

declare module 'koa' {
  interface ExtendableContext {
    /** Sets status, headers and body from a value, in the format that the request asks for. Await it. */
    hal(value: unknown, options?: RespondOptions): Promise<void>;
    /** Reads the body as an instance, or rejects with an `HttpError`. */
    readBody: BodyReader;
    /** Reads and bounds the paging parameters. */
    readPaging(options?: PagingOptions): Paging;
  }
}

/** The defaults of every call. */
export type HalOptions = AdapterOptions<Context>;

const view = (context: Context): IncomingView =>
  new IncomingView(context.req, context.originalUrl, context.request as BodyHolder);

const framework: Framework<Context> = {
  view,
  log: (context, error) =>
    context.app.emit('error', error instanceof Error ? error : new Error(String(error)), context),
};

// Koa sends the body once all middleware is done. Setting it changes status and headers, so those come after.
function assign(context: Context, reply: Reply): void {
  context.remove('content-type');
  context.body = payloadOf(reply, context.res) ?? null;
  context.remove('content-type');
  context.status = reply.status;
  writeHead(context.res, reply);
  // Over HTTP/2 the stream of a HEAD is closed for writing from the start, and Koa then never answers.
  if (context.method === 'HEAD' && !context.writable) context.res.end();
}

/** Middleware that adds `ctx.hal`, `ctx.readBody` and `ctx.readPaging`. */
export function hal(serializer: HalSerializer, options: HalOptions = {}): Middleware {
  const binding = new Binding(serializer, options, framework);
  return (context, next) => {
    context.readBody = (target: BodyTarget, call?: ReadBodyOptions) => binding.readBody<never>(context, target, call);
    context.readPaging = (call) => binding.readPaging(context, call);
    context.hal = async (value, call) => {
      // In Koa, 404 is the status of a response that has none yet.
      const status = context.status === 404 ? 200 : context.status;
      assign(context, await binding.answer(context, value, status, call));
    };
    return next();
  };
}

/** Koa's body parsers pass on the failures of decompression with nothing that marks them as the caller's. */
function encodingProblem(context: Context, error: unknown): HttpError | undefined {
  const encoding = context.get('content-encoding');
  if (!encoding || !(error instanceof Error) || (context.request as BodyHolder).body !== undefined) return undefined;
  const { status, code } = error as { status?: unknown; code?: unknown };
  if (status === 415) return new HttpError(415, `The content encoding '${encoding}' is not known.`, { cause: error });
  if (!/^(?:Z_DATA_ERROR|Z_BUF_ERROR|ERR__ERROR_FORMAT)/.test(String(code))) return undefined;
  return new HttpError(400, `The body is not valid ${encoding}.`, { cause: error });
}

/** Middleware that answers errors with problem documents. It goes before the middleware that may throw. */
export function halErrors(serializer: HalSerializer, options: HalOptions = {}): Middleware {
  const binding = new Binding(serializer, options, framework);
  return async (context, next) => {
    try {
      await next();
    } catch (error) {
      if (context.headerSent) throw error;
      assign(context, await binding.answerError(context, error, encodingProblem(context, error)));
    }
  };
}

/**
 * Middleware that hands every request under the prefix to a web-standard handler.
 *
 * @example
 * app.use(mount(handler, { prefix: '/api' }));
 */
export function mount(handler: WebHandler, options: MountOptions = {}): Middleware {
  const prefix = normalPrefix(options.prefix);
  return async (context, next) => {
    // @koa/router leaves its own prefix on the path, and koa-mount takes it off.
    const { _matchedRoute: route, mountPath } = context as { _matchedRoute?: unknown; mountPath?: string };
    const outer = typeof route === 'string' && prefix !== '' ? beforeWildcard(route) : '';
    const routed = targetOf(context.url);
    const path = prefixWithin(routed, prefix, outer);
    if (path === undefined) return next();
    const request = view(context);
    const point = mountPoint(request.target, routed, path, normalPrefix(mountPath));
    assign(context, await callHandler(handler, request, context.res, point));
  };
}

/** A route's path up to where it matches anything. The pattern of a parameter, as in `:id(\d+)`, is still one segment. */
function beforeWildcard(route: string): string {
  return route.replace(/(?<=:\w+)\(.*?\)/g, '').replace(/[({*].*/s, '');
}
