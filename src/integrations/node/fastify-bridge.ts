import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { Readable } from 'node:stream';
import type { MediaType } from '../../formats/media-types/media-type.js';
import { readableTypesOf } from '../../http/body/body-types.js';
import { mergeHeader, type Reply } from '../../http/response/reply.js';
import { IncomingView } from './incoming.js';

/** The bodies that were left for later, as the `preParsing` hooks gave them. */
const unread = new WeakMap<FastifyRequest, Readable>();

export function fastifyView(request: FastifyRequest): IncomingView {
  return new IncomingView(request.raw, request.originalUrl, request, unread.get(request));
}

export function writeFastifyHead(reply: FastifyReply, { status, headers, stale }: Reply): FastifyReply {
  for (const name of stale ?? []) {
    reply.removeHeader(name);
    reply.raw.removeHeader(name);
  }
  for (const [name, value] of Object.entries(headers)) {
    // Fastify appends cookies by itself.
    reply.header(name, name === 'set-cookie' ? value : mergeHeader(name, reply.getHeader(name), value));
  }
  return reply.code(status);
}

/** A content type parser that leaves the body for later. Fastify refuses a type that has no parser. */
export function leaveUnread(request: FastifyRequest, payload: Readable, done: (error: null) => void): void {
  unread.set(request, payload);
  // A decompressor may fail before anything reads it, which would end the process. A reader still gets the error.
  payload.on('error', () => {});
  done(null);
}

export function admitBodyTypes(fastify: FastifyInstance, types: readonly MediaType[]): void {
  for (const type of readableTypesOf(types)) {
    if (type !== 'application/json' && !fastify.hasContentTypeParser(type)) {
      fastify.addContentTypeParser(type, leaveUnread);
    }
  }
}
