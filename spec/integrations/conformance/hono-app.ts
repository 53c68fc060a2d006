import { Hono, type MiddlewareHandler } from 'hono';
import { hal, halErrors, mount } from 'represent-hal/hono';
import { serializer, Tree } from '../../http/orchard.js';
import { defaults, handler, routes, viewFor } from './routes.js';

export function honoApp(...front: MiddlewareHandler[]) {
  const app = new Hono();
  app.use((c, next) => (c.header('vary', 'Origin'), next()), ...front);
  app.use(hal(serializer, { ...defaults, perRequest: (c) => viewFor(c.req.header('role')) }));
  app.onError(halErrors(serializer, defaults));
  for (const { method, path, status, options, handle } of routes) {
    app[method](path, async (c) => {
      const body = method === 'post' ? await c.var.readBody(Tree) : new Tree();
      if (status) c.status(status as 201);
      return c.var.hal(handle({ body, paging: c.var.readPaging() }), options);
    });
  }
  app.use(mount(handler, { prefix: '/api' }));
  return app;
}
