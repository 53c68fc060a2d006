import type { FastifyInstance } from 'fastify';
import { hal, halErrors, mount } from 'represent-hal/fastify';
import { serializer, Tree } from '../../http/orchard.js';
import { defaults, handler, routes, viewFor } from './routes.js';

/** @param app With the plugins that go in front of the routes. */
export async function fastifyApp(app: FastifyInstance) {
  await app.after();
  app.addHook('onRequest', async (_request, reply) => void reply.header('vary', 'Origin'));
  app.register(hal(serializer, { ...defaults, perRequest: (request) => viewFor(request.headers.role) }));
  app.setErrorHandler(halErrors(serializer, defaults));
  for (const { method, path, status, options, handle } of routes) {
    app[method](path, async (request, reply) => {
      const body = method === 'post' ? await request.readBody(Tree) : new Tree();
      if (status) reply.code(status);
      return reply.hal(handle({ body, paging: request.readPaging() }), options);
    });
  }
  app.register(mount(handler), { prefix: '/api' });
  await app.listen({ port: 0, host: '127.0.0.1' });
  return app.server;
}
