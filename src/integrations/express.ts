import type { ErrorRequestHandler, NextFunction, Request, RequestHandler, Response } from 'express';
import { Binding, type AdapterOptions, type BodyReader } from './binding.js';
import type { WebHandler } from '../http/request/mounting.js';
import type { RespondOptions } from '../http/options.js';
import type { Paging, PagingOptions } from '../http/request/paging.js';
import type { BodyTarget, ReadBodyOptions } from '../http/body/read-body.js';
import type { Reply } from '../http/response/reply.js';
import type { HalSerializer } from '../serializer/hal-serializer.js';
import { mountPoint } from './mount-point.js';
import { IncomingView, targetOf } from './node/incoming.js';
import { writeReply } from './node/outgoing.js';
import { callHandler } from './node/web-handler.js';

declare module 'express-serve-static-core' {
  interface Request {
    /** Reads the body as an instance, or rejects with an `HttpError`. */
    readBody: BodyReader;
    /** Reads and bounds the paging parameters. */
    readPaging(options?: PagingOptions): Paging;
  }
  interface Response {
    /** Sends a value in the format that the request asks for. */
    hal(value: unknown, options?: RespondOptions): Promise<void>;
  }
}

/** The defaults of every call. */
export type HalOptions = AdapterOptions<Request>;

const view = (request: Request): IncomingView => new IncomingView(request, request.originalUrl, request);

// It must not reject: Express 4 waits for no middleware, and `res.hal` is mostly called with nobody waiting for it.
function send(response: Response, pending: Promise<Reply>, next: NextFunction): Promise<void> {
  return (
    pending
      .then((reply) => writeReply(response, reply))
      // To Express, `next` with no error means that all is well.
      .catch((error: unknown) => next(error || new Error('The handler rejected with no error.')))
  );
}

/** Middleware that adds `res.hal`, `req.readBody` and `req.readPaging`. */
export function hal(serializer: HalSerializer, options: HalOptions = {}): RequestHandler {
  const binding = new Binding(serializer, options, { view });
  return (request, response, next) => {
    request.readBody = (target: BodyTarget, call?: ReadBodyOptions) => binding.readBody<never>(request, target, call);
    request.readPaging = (call) => binding.readPaging(request, call);
    response.hal = (value, call) =>
      send(response, binding.answer(request, value, response.statusCode, call), request.next ?? next);
    next();
  };
}

/** Error middleware that answers with problem documents. It goes after the routes. */
export function halErrors(serializer: HalSerializer, options: HalOptions = {}): ErrorRequestHandler {
  const binding = new Binding(serializer, options, { view });
  return (error, request, response, next) => {
    if (response.headersSent) next(error);
    else send(response, binding.answerError(request, error), next);
  };
}

/**
 * Middleware that hands every request to a web-standard handler.
 *
 * @example
 * app.use('/api', mount(handler));
 */
export function mount(handler: WebHandler): RequestHandler {
  return (request, response, next) => {
    const incoming = view(request);
    const point = mountPoint(incoming.target, request.baseUrl + targetOf(request.url), request.baseUrl);
    return send(response, callHandler(handler, incoming, response, point), next);
  };
}
