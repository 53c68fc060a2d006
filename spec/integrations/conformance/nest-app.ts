import 'reflect-metadata';
import { Controller, Delete, Get, Module, Post, type INestApplication, type Type } from '@nestjs/common';
import { NestFactory, type AbstractHttpAdapter } from '@nestjs/core';
import type { IncomingMessage } from 'node:http';
import type { Paging } from 'represent-hal/http';
import { Hal, HalBody, HalModule, HalPaging, mount, type HalOptions } from 'represent-hal/nest';
import { serializer, Tree } from '../../http/orchard.js';
import { defaults, handler, routes, viewFor, type Route } from './routes.js';

// Decorators are applied by hand, as specs are compiled in standard mode, which has none for parameters.
function controllerOf({ method, path, options, handle }: Route): Type {
  class RouteController {
    run(paging: Paging, body: Tree) {
      return handle({ paging, body });
    }
  }
  const { prototype } = RouteController;
  HalPaging()(prototype, 'run', 0);
  if (method === 'post') HalBody(Tree)(prototype, 'run', 1);
  const descriptor = Object.getOwnPropertyDescriptor(prototype, 'run')!;
  ({ get: Get, post: Post, delete: Delete })[method](path)(prototype, 'run', descriptor);
  if (options) Hal(options)(prototype, 'run', descriptor);
  Hal()(RouteController);
  Controller()(RouteController);
  return RouteController;
}

/** @param prepare Adds what goes in front of the routes. */
export async function nestApp(
  adapter: AbstractHttpAdapter,
  prepare: (app: INestApplication) => unknown = () => {},
  served = routes,
  options: HalOptions<IncomingMessage> = { ...defaults, perRequest: ({ headers }) => viewFor(headers.role) },
) {
  class Feature {}
  Module({ controllers: served.map(controllerOf) })(Feature);
  class Root {}
  Module({ imports: [HalModule.forRoot(serializer, options), Feature] })(Root);
  const app = await NestFactory.create(Root, adapter, { logger: false, abortOnError: false });
  app.enableCors({ origin: true });
  await prepare(app);
  mount(app, handler, { prefix: '/api' });
  await app.listen(0, '127.0.0.1');
  return app;
}
