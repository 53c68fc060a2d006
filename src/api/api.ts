import { DefinitionError } from '../errors/errors.js';
import type { HalSerializer } from '../serializer/hal-serializer.js';
import type { ApiOptions } from './options.js';
import { handle } from './request/handle.js';
import { paramsOf, pathOf } from './setup/endpoint.js';
import { setUp } from './setup/setup.js';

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
export function createApi<Context = undefined>(options: ApiOptions<Context>): Api {
  const setup = setUp(options as ApiOptions);
  const { endpoints, serializer } = setup;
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
