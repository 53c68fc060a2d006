import express, { type RequestHandler } from 'express';
import { hal, halErrors, mount } from 'represent-hal/express';
import { serializer, Tree } from '../../http/orchard.js';
import { defaults, handler, routes, viewFor } from './routes.js';

export function expressApp(...front: RequestHandler[]) {
  const app = express();
  app.use((_req, res, next) => (res.vary('Origin'), next()), ...front);
  app.use(hal(serializer, { ...defaults, perRequest: (req) => viewFor(req.get('role')) }));
  for (const { method, path, status, options, handle } of routes) {
    app[method](path, async (req, res, next) => {
      try {
        const body = method === 'post' ? await req.readBody(Tree) : new Tree();
        if (status) res.status(status);
        res.hal(handle({ body, paging: req.readPaging() }), options);
      } catch (error) {
        // Express 4 does not wait for a route.
        next(error);
      }
    });
  }
  app.use('/api', mount(handler));
  app.use(halErrors(serializer, defaults));
  return app.listen(0, '127.0.0.1');
}
