import { isHttpError } from '../../http/problems/http-error.js';
import type { Target } from '../../metadata/value-type.js';
import { idOf } from '../../store/ids.js';
import type { Id } from '../../store/store.js';
import type { Caller } from '../request/caller.js';
import { matchesOf, narrowest, type Match } from '../request/router.js';
import { isKindOf } from '../setup/endpoint.js';
import { findRow, idAmong, pathCriteria } from './rows.js';

/** Routes a link backwards, to the element route of this class that it leads to. Nothing is fetched. */
export function routeOf(caller: Caller, type: Target, href: string): Match | undefined {
  const { request, base, setup } = caller;
  if (!URL.canParse(href, request.url)) return undefined;
  const root = new URL(`${base}/`, request.url);
  const { host, pathname } = new URL(href, root);
  if (host !== root.host && host !== new URL(request.url).host) return undefined;
  const fits = ({ endpoint }: Match): boolean =>
    !endpoint.collection && (isKindOf(endpoint.type, type) || isKindOf(type, endpoint.type));
  try {
    const path = pathname.startsWith(root.pathname) ? pathname.slice(root.pathname.length - 1) : pathname;
    return narrowest(matchesOf(setup.endpoints, path).filter(fits))[0];
  } catch (error) {
    if (isHttpError(error)) return undefined;
    throw error;
  }
}

/** The id in a path, if the route has one. */
export function idIn(caller: Caller, match: Match): Id | undefined {
  const where = pathCriteria(caller, match);
  return where && idAmong(match.endpoint.type, where);
}

/** The id of the row that a link leads to. It costs a query only where the route goes by something else. */
export async function idAt(caller: Caller, type: Target, href: string): Promise<Id | undefined> {
  const match = routeOf(caller, type, href);
  if (!match) return undefined;
  const id = idIn(caller, match);
  const row = id === undefined ? await findRow(caller, match) : undefined;
  return row ? idOf(type, row.object) : id;
}
