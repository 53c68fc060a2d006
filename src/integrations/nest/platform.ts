import { Logger } from '@nestjs/common';
import type { Request, Response } from 'express';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Framework } from '../binding.js';
import type { Reply } from '../../http/response/reply.js';
import { fastifyView, writeFastifyHead } from '../node/fastify-bridge.js';
import { IncomingView } from '../node/incoming.js';
import { payloadOf, writeHead, writeReply } from '../node/outgoing.js';

export type PlatformResponse = Response | FastifyReply;

/** The injection token of the application's `Binding`. */
export const BINDING = Symbol.for('represent-hal.binding');

const logger = new Logger('Hal');

/** Nest runs on Express or on Fastify, which keeps Node's own objects under `raw`. */
export const framework: Framework<unknown> = {
  view(given) {
    const request = given as Request | FastifyRequest;
    return 'raw' in request ? fastifyView(request) : new IncomingView(request, request.originalUrl, request);
  },
  log: (_request, error) => logger.error(error),
};

export function rawOf(response: PlatformResponse): FastifyReply['raw'] {
  return 'raw' in response ? response.raw : response;
}

export function setHead(response: PlatformResponse, reply: Reply): void {
  if ('raw' in response) writeFastifyHead(response, reply);
  else writeHead(response, reply);
}

export function send(response: PlatformResponse, reply: Reply): void {
  if ('raw' in response) writeFastifyHead(response, reply).send(payloadOf(reply, response.raw));
  else writeReply(response, reply);
}
