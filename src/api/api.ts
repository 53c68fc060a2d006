import { DefinitionError } from '../errors/errors.js';
import { definitionOf, displayName } from '../metadata/registry.js';
import { impliedByRoutes, routesRule } from '../metadata/route-definition.js';
import { HalSerializer } from '../serializer/hal-serializer.js';
import { scopeOf } from '../serializer/serializer.js';
import type { Setup } from './caller.js';
import { checkEndpoints } from './check-endpoints.js';
import { endpointsOf, paramsOf, pathOf } from './endpoint.js';
import type { ApiOptions } from './options.js';
import { handle } from './request/handle.js';
import { checkOptions } from './setup/check-options.js';

/** A request handler on web standards. It never rejects: an error is answered as a problem. */
export interface Api {
  (request: Request): Promise<Response>;
  /** The same handler, under the name that runtimes look for. */
  fetch(request: Request): Promise<Response>;
  /** Answers a request by the route of this name, whatever its path is. */
  dispatch(
    route: string,
    request: Request,
    params?: Readonly<Record<string, string | number | bigint>>,
  ): Promise<Response>;
  /** The serializer that was given, with the declared routes among its own. */
  readonly serializer: HalSerializer;
}

/**
 * Answers the routes that classes declare, from a store.
 *
 * @throws DefinitionError with every mistake in the routes.
 * @example const api = createApi({ classes: [Order, Customer], store: typeormStore(dataSource) });
 */
export function createApi<Context = undefined>(given: ApiOptions<Context>): Api {
  const options = given as ApiOptions;
  checkOptions(options);
  const base = options.serializer ?? new HalSerializer();
  const serializer = base.extend({ routes: routesOf(options.classes) });
  const scope = scopeOf(serializer, {});
  const endpoints = endpointsOf(options, scope);
  checkEndpoints(endpoints, options, scope);
  const setup: Setup = { options, serializer, endpoints };
  const fetch = (request: Request): Promise<Response> => handle(setup, request);
  const dispatch: Api['dispatch'] = async (name, request, params = {}) => {
    const endpoint = endpoints.find((one) => one.name === name);
    if (!endpoint) {
      throw new DefinitionError(
        `There is no route '${name}'. Known routes: ${endpoints.map((one) => one.name).join(', ')}.`,
      );
    }
    const missing = paramsOf(endpoint).find((param) => (params[param] ?? null) === null);
    if (missing) throw new DefinitionError(`Route '${name}' needs the parameter '${missing}'.`);
    return handle(setup, request, { endpoint, path: pathOf(endpoint, params) });
  };
  return Object.assign((request: Request) => fetch(request), { fetch, dispatch, serializer });
}

function routesOf(classes: ApiOptions['classes']): Record<string, string> {
  const declared = classes.map((type) => {
    const definition = definitionOf(type) ?? {};
    // The plan says what is wrong with routes that cannot be read.
    let readable = true;
    routesRule(definition.routes ?? [], [], () => (readable = false));
    return readable ? impliedByRoutes(definition, displayName(type)).routes : {};
  });
  return Object.assign({}, ...declared) as Record<string, string>;
}
