import { HttpError } from '../../http/problems/http-error.js';
import { isCrossOrigin } from '../../http/page/same-origin.js';
import { mergeHeader } from '../../http/response/reply.js';
import type { ApiOptions } from '../options.js';

const FORM_TYPES = ['application/x-www-form-urlencoded', 'multipart/form-data'];

/** What a page can make a browser POST to another origin without a CORS preflight. */
const UNASKED_TYPES = [...FORM_TYPES, 'text/plain', 'text/ping', 'application/csp-report'];

const EXPOSED = 'ETag, Location, Link, Allow, Accept-Patch';

/**
 * Refuses what another origin's page can make a browser send unasked. Any other write has passed a preflight, which
 * only the application's CORS layer or `trustedOrigins` grants.
 */
export function refuseForeignWrite(options: ApiOptions, request: Request): void {
  if (request.method !== 'POST' || !isCrossOrigin(request)) return;
  const type = (request.headers.get('content-type') ?? '').replace(/;.*/, '').trim().toLowerCase();
  if (/^[\w.+-]+\/[\w.+-]+$/.test(type) && !UNASKED_TYPES.includes(type)) return;
  // Injected markup can hold a form even where it cannot run a script, so trust does not extend to forms.
  const mode = request.headers.get('sec-fetch-mode');
  const isForm = mode === null ? FORM_TYPES.includes(type) : mode === 'navigate';
  if (trustedOrigin(options, request) !== undefined && !isForm) return;
  throw new HttpError(403, 'A page from another origin cannot write here.', { code: 'cross_origin' });
}

/** Answers the CORS preflight of a trusted origin. It has no credentials, so no hook is asked. */
export function answerPreflight(options: ApiOptions, request: Request): Response | undefined {
  const method = request.headers.get('access-control-request-method');
  if (request.method !== 'OPTIONS' || method === null || trustedOrigin(options, request) === undefined)
    return undefined;
  const names = request.headers.get('access-control-request-headers');
  const headers = {
    'access-control-allow-methods': method,
    ...(names !== null && { 'access-control-allow-headers': names }),
    vary: 'Access-Control-Request-Method, Access-Control-Request-Headers',
  };
  return new Response(null, { status: 204, headers });
}

/** Lets a trusted origin's script read the response. */
export function withCorsHeaders(options: ApiOptions, request: Request, response: Response): Response {
  // No Response with a status below 200 can be made anew, such as a runtime's answer to a WebSocket upgrade.
  if (!options.trustedOrigins?.length || response.status < 200) return response;
  // An action's response may have headers that cannot be changed, as those of `fetch` have.
  const open = new Response(response.body, response);
  const { headers } = open;
  headers.set('vary', String(mergeHeader('vary', headers.get('vary'), 'Origin')));
  const origin = trustedOrigin(options, request);
  if (origin === undefined) return open;
  headers.set('access-control-allow-origin', origin);
  headers.set('access-control-allow-credentials', 'true');
  headers.append('access-control-expose-headers', EXPOSED);
  return open;
}

/** Whether text is an origin as a browser sends it. `null` and `*` are not, since any page could be behind them. */
export function isOrigin(text: unknown): boolean {
  if (typeof text !== 'string' || text.includes('*') || !URL.canParse(text)) return false;
  const { protocol, host } = new URL(text);
  return host !== '' && text === `${protocol}//${host}`;
}

function trustedOrigin({ trustedOrigins = [] }: ApiOptions, { headers }: Request): string | undefined {
  return trustedOrigins.find((origin) => origin === headers.get('origin'));
}
