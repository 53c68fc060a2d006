import Koa, { type Middleware } from 'koa';
import { hal, halErrors, mount } from 'represent-hal/koa';
import { serializer, Tree } from '../../http/orchard.js';
import { defaults, handler, routes, viewFor } from './routes.js';

export function koaApp(...front: Middleware[]) {
  const app = new Koa();
  app.silent = true;
  app.use((ctx, next) => (ctx.vary('Origin'), next()));
  app.use(halErrors(serializer, defaults));
  for (const middleware of front) app.use(middleware);
  app.use(hal(serializer, { ...defaults, perRequest: (ctx) => viewFor(ctx.get('role')) }));
  app.use(mount(handler, { prefix: '/api' }));
  app.use(async (ctx) => {
    const method = ctx.method === 'HEAD' ? 'get' : ctx.method.toLowerCase();
    const route = routes.find((each) => each.method === method && each.path === ctx.path);
    if (!route) return;
    const body = method === 'post' ? await ctx.readBody(Tree) : new Tree();
    if (route.status) ctx.status = route.status;
    await ctx.hal(route.handle({ body, paging: ctx.readPaging() }), route.options);
  });
  return app;
}
