import { classDecorator, type OnClass } from '../metadata/decorators/decorate.js';
import type { CrudRoutes, SingleRoute } from '../metadata/routes/route-options.js';

/** Declares one route: `@Route('user', '/users/:id', { methods: ['GET', 'PUT'] })`. */
export function Route(name: string, pattern: string, options: Omit<SingleRoute, 'name' | 'pattern'> = {}): OnClass {
  return classDecorator({ routes: [{ ...options, name, pattern }] });
}

/** Declares the usual routes: `@Crud('/users')` lists and creates there, and has each user at `/users/:id`. */
export function Crud(pattern: string, options: Omit<CrudRoutes, 'crud'> = {}): OnClass {
  return classDecorator({ routes: [{ ...options, crud: pattern }] });
}
