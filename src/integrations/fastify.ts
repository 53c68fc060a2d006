import type { FastifyPluginCallback, FastifyReply, FastifyRequest, HTTPMethods } from 'fastify';
import { Binding, type AdapterOptions, type BodyReader, type Framework } from './binding.js';
import type { WebHandler } from '../http/request/mounting.js';
import type { RespondOptions } from '../http/options.js';
import type { Paging, PagingOptions } from '../http/request/paging.js';
import type { BodyTarget, ReadBodyOptions } from '../http/body/read-body.js';
import type { Reply } from '../http/response/reply.js';
import type { HalSerializer } from '../serializer/hal-serializer.js';
import { depthOf, firstSegments, mountPoint } from './mount-point.js';
import { admitBodyTypes, fastifyView, leaveUnread, writeFastifyHead } from './node/fastify-bridge.js';
import { targetOf } from './node/incoming.js';
import { payloadOf } from './node/outgoing.js';
import { callHandler } from './node/web-handler.js';

declare module 'fastify' {
  interface FastifyRequest {
    /** Reads the body as an instance, or rejects with an `HttpError`. */
    readBody: BodyReader;
    /** Reads and bounds the paging parameters. */
    readPaging(options?: PagingOptions): Paging;
  }
  interface FastifyReply {
    /** Sends a value in the format that the request asks for. Return it from the handler, as with `send`. */
    hal(value: unknown, options?: RespondOptions): this;
  }
}

/** The defaults of every call. */
export type HalOptions = AdapterOptions<FastifyRequest>;

const framework: Framework<FastifyRequest> = {
  view: fastifyView,
  log: (request, error) => request.log.error({ err: error }),
};

// Through `send` and not the raw response, so that hooks such as CORS and compression still run.
function send(reply: FastifyReply, answer: Reply): FastifyReply {
  return writeFastifyHead(reply, answer).send(payloadOf(answer, reply.raw));
}

/** A plugin that adds `reply.hal`, `request.readBody` and `request.readPaging` to the scope it is registered in. */
export function hal(serializer: HalSerializer, options: HalOptions = {}): FastifyPluginCallback {
  const binding = new Binding(serializer, options, framework);
  const plugin: FastifyPluginCallback = (fastify, _options, done) => {
    admitBodyTypes(fastify, serializer.mediaTypes);
    fastify.decorateRequest('readBody', function (this: FastifyRequest, target: BodyTarget, call?: ReadBodyOptions) {
      return binding.readBody<never>(this, target, call);
    });
    fastify.decorateRequest('readPaging', function (call) {
      return binding.readPaging(this, call);
    });
    fastify.decorateReply('hal', function (value, call) {
      binding
        .answer(this.request, value, this.statusCode, call)
        .then((answer) => void send(this, answer))
        .catch((error: unknown) => void this.send(error));
      return this;
    });
    done();
  };
  return Object.assign(plugin, {
    [Symbol.for('skip-override')]: true,
    [Symbol.for('plugin-meta')]: { name: 'represent-hal' },
  });
}

/** A handler for `setErrorHandler` that answers with problem documents. */
export function halErrors(
  serializer: HalSerializer,
  options: HalOptions = {},
): <R extends Pick<FastifyReply, 'sent'>>(
  error: unknown,
  request: Pick<FastifyRequest, 'originalUrl'>,
  reply: R,
) => Promise<R> {
  const binding = new Binding(serializer, options, framework);
  // The types name little, so that they fit a server of HTTP/2 too: Fastify 4 and 5 order their parameters differently.
  return async (error, request, reply) => {
    send(reply as object as FastifyReply, await binding.answerError(request as FastifyRequest, error));
    return reply;
  };
}

/** Fastify 4 does not list the methods that it routes. HEAD comes first, or GET would declare it too. */
const FASTIFY_4_METHODS = ['HEAD', 'GET', 'POST', 'PUT', 'PATCH', 'DELETE'];

/**
 * A plugin that hands every request in its scope to a web-standard handler.
 *
 * @example
 * app.register(mount(handler), { prefix: '/api' });
 */
export function mount(handler: WebHandler): FastifyPluginCallback {
  return (fastify, _options, done) => {
    fastify.removeAllContentTypeParsers();
    fastify.addContentTypeParser('*', leaveUnread);
    const depth = depthOf(fastify.prefix);
    const route = async (request: FastifyRequest, reply: FastifyReply): Promise<FastifyReply> => {
      const view = fastifyView(request);
      const routed = targetOf(request.url);
      const point = mountPoint(view.target, routed, firstSegments(routed, depth));
      return send(reply, await callHandler(handler, view, reply.raw, point));
    };
    const methods = (fastify as { supportedMethods?: string[] }).supportedMethods ?? FASTIFY_4_METHODS;
    if (depth > 0) fastify.all('/', route);
    fastify.route({ method: methods.filter((name) => name !== 'OPTIONS') as HTTPMethods[], url: '/*', handler: route });
    // A CORS plugin declares OPTIONS for every path too. A constraint that always holds makes this another route.
    fastify.options('/*', { constraints: { host: /^/ } }, route);
    done();
  };
}
