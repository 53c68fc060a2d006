import { HttpError } from '../../http/problems/http-error.js';
import { pathOf, type RequestView } from '../../http/request/request-view.js';
import { respondError } from '../../http/respond.js';
import type { Method } from '../../metadata/routes/route-options.js';
import { allowedAt, allowing, notTaken } from '../actions/options-method.js';
import { perform, performOptions } from '../actions/perform.js';
import { answerRoot } from '../discovery/root.js';
import { answerOpenApi } from '../openapi/document.js';
import type { Setup } from '../setup/endpoint.js';
import { Caller } from './caller.js';
import { answerPreflight, refuseForeignWrite, withCorsHeaders } from './cross-origin.js';
import { Exchange, respondOptions } from './exchange.js';
import { conditionalRead } from './preconditions.js';
import { incomingOf } from './prefix.js';
import { isCutShort, matchesOf, matchFor, narrowest, OPENAPI_PATH, routesAt, type Match } from './router.js';

/** A route and its path, for a request that is to be answered by it whatever its own path is. */
export type Dispatch = Pick<Match, 'endpoint'> & { readonly path: string };

/** Answers any request. */
export async function handle(setup: Setup, request: Request, dispatch?: Dispatch): Promise<Response> {
  const { options } = setup;
  const response = answerPreflight(options, request) ?? (await route(setup, request, dispatch));
  return withCorsHeaders(options, request, response);
}

async function route(setup: Setup, request: Request, dispatch: Dispatch | undefined): Promise<Response> {
  const { endpoints, options } = setup;
  const { incoming, isInside } = incomingOf(request, options.prefix);
  const method = request.method === 'HEAD' ? 'GET' : request.method;
  let match: Match | undefined;
  try {
    if (!dispatch && !isInside) throw new HttpError(404);
    const path = dispatch?.path ?? pathOf(incoming);
    if (!dispatch && isBuiltIn(setup, path)) return await answerBuiltIn(setup, request, incoming);
    const matches = dispatch ? matchesOf([dispatch.endpoint], path) : routesAt(setup, path);
    if (matches.length === 0) throw new HttpError(404);
    const custom = matches.filter(({ endpoint }) => endpoint.actions.OPTIONS);
    match = method === 'OPTIONS' ? narrowest(custom)[0] : matchFor(matches, method);
    if (!match) return notTaken(method, allowedAt(setup, matches));
    if (isCutShort(endpoints, path, match, method)) {
      throw new HttpError(404, 'The path ends in a slash, where an id seems to be missing.');
    }
    refuseForeignWrite(options, request);
    const caller = await Caller.of(setup, request, incoming);
    if (method === 'OPTIONS') return await performOptions(new Exchange(caller, match, 'GET', path), matches);
    const response = await perform(new Exchange(caller, match, method as Method, path));
    return method === 'GET' ? await conditionalRead(request, response) : response;
  } catch (error) {
    return respondError(setup.serializer, incoming, error, respondOptions(setup, match?.endpoint));
  }
}

function isBuiltIn({ endpoints, options }: Setup, path: string): boolean {
  return path === OPENAPI_PATH ? options.openapi !== false : path === '/' && matchesOf(endpoints, '/').length === 0;
}

/** The root or the OpenAPI document. */
async function answerBuiltIn(setup: Setup, request: Request, incoming: RequestView): Promise<Response> {
  if (request.method !== 'GET' && request.method !== 'HEAD') return notTaken(request.method, allowing(['GET']));
  const answer = pathOf(incoming) === OPENAPI_PATH ? answerOpenApi : answerRoot;
  return conditionalRead(request, await answer(await Caller.of(setup, request, incoming)));
}
