// Compiled against the types of each major, and loaded. It uses what the adapters add to their frameworks.
import { Controller, Module, Post, type INestApplication } from '@nestjs/common';
import express from 'express';
import Fastify from 'fastify';
import { Hono } from 'hono';
import Koa from 'koa';
import { HalSerializer } from 'represent-hal';
import * as onExpress from 'represent-hal/express';
import * as onFastify from 'represent-hal/fastify';
import * as onHono from 'represent-hal/hono';
import type { Paging, WebHandler } from 'represent-hal/http';
import * as onKoa from 'represent-hal/koa';
import { Hal, HalBody, HalModule, HalPaging, mount } from 'represent-hal/nest';

class Lamp {
  watts = 0;
}
const serializer = new HalSerializer();
const handler: WebHandler = () => new Response();

express()
  .use(onExpress.hal(serializer, { perRequest: (req) => ({ view: req.get('role') }) }))
  .post('/', async (req, res) => res.status(201).hal((await req.readBody(Lamp)).watts + req.readPaging().limit))
  .use('/v2', onExpress.mount(handler))
  .use(onExpress.halErrors(serializer));

Fastify()
  .register(onFastify.hal(serializer, { perRequest: (request) => ({ view: request.hostname }) }))
  .register(onFastify.mount(handler), { prefix: '/v2' })
  .setErrorHandler(onFastify.halErrors(serializer))
  .post('/', async (request, reply) => reply.code(201).hal((await request.readBody(Lamp)).watts));

Fastify({ http2: true })
  .register(onFastify.hal(serializer))
  .register(onFastify.mount(handler))
  .setErrorHandler(onFastify.halErrors(serializer));

new Koa()
  .use(onKoa.halErrors(serializer))
  .use(onKoa.hal(serializer, { perRequest: (ctx) => ({ view: ctx.get('role') }) }))
  .use(onKoa.mount(handler, { prefix: '/v2' }))
  .use(async (ctx) => ctx.hal((await ctx.readBody(Lamp)).watts));

new Hono()
  .use(onHono.hal(serializer, { perRequest: (c) => ({ view: c.req.header('role') }) }))
  .use(onHono.mount(handler, { prefix: '/v2' }))
  .post('/', async (c) => c.var.hal((await c.var.readBody(Lamp)).watts))
  .onError(onHono.halErrors(serializer));

@Hal()
@Controller()
class Lamps {
  @Post()
  add(@HalBody(Lamp) lamp: Lamp, @HalPaging() paging: Paging) {
    return [lamp, paging];
  }
}

@Module({ imports: [HalModule.forRoot(serializer)], controllers: [Lamps] })
export class Root {}

export const prepare = (app: INestApplication): void => mount(app, handler, { prefix: '/v2' });
