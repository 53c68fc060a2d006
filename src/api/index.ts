export type {
  CrudRoutes,
  Fields,
  Method,
  RouteDefinition,
  RouteOptions,
  SingleRoute,
} from '../metadata/routes/route-options.js';
export { createApi, type Api } from './api.js';
export { Crud, Route } from './decorators.js';
export type { ApiAction, ApiCall, ApiOptions, Attempt, DeclaredAction } from './options.js';
