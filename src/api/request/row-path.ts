import { paramValue } from '../../metadata/routes/declared-routes.js';
import { sameValue } from '../../store/copy.js';
import { attempted } from '../../store/state/private-state.js';
import { paramsOf, pathOf, type Endpoint, type Setup } from '../setup/endpoint.js';
import { matchesOf, matchFor, routesAt } from './router.js';

type Params = Record<string, unknown>;

/** The length of URL that RFC 9110 asks every server and proxy to take. */
const LONGEST = 8000;

/** The route's path for one row, if the row has all that it is made of and the path leads back there. */
export function rowPath(setup: Setup, endpoint: Endpoint, row: unknown): string | undefined {
  const params = paramsFor(endpoint, row as object);
  const names = paramsOf(endpoint);
  const isWhole = names.length > 0 && names.every((name) => name in params);
  return isWhole && leadsBack(setup, endpoint, params) ? pathOf(endpoint, params) : undefined;
}

/** The parameters whose values would send a link to this row somewhere else. Those it has no value for are let be. */
export function misleadingParams(setup: Setup, endpoint: Endpoint, row: object): string[] {
  const params = paramsFor(endpoint, row);
  const names = paramsOf(endpoint);
  const isKept = (name: string): boolean => {
    const alone = Object.fromEntries(names.map((other) => [other, other === name ? params[name] : 'x']));
    return survives({ ...endpoint, patterns: new Map() }, alone);
  };
  const stray = Object.keys(params).filter((name) => !isKept(name));
  if (stray.length > 0 || names.some((name) => !(name in params))) return stray;
  return leadsBack(setup, endpoint, params) ? [] : names;
}

function paramsFor({ segments, keys }: Endpoint, row: object): Params {
  const params: Params = {};
  for (const segment of segments) {
    const key = segment.name === undefined ? undefined : keys.get(segment.name);
    const value = key === undefined ? null : paramValue(Reflect.get(row, key), { ...segment, rest: false });
    if (value !== null) params[segment.name as string] = value;
  }
  return params;
}

/** Whether the path is one of this route, and stays as it is when a URL parser has seen it. */
function survives(endpoint: Endpoint, params: Params): boolean {
  const [kept] = attempted(() => {
    const path = pathOf(endpoint, params);
    const [match] = matchesOf([endpoint], path);
    const isAsGiven = ([name, value]: [string, unknown]): boolean =>
      typeof value !== 'string' || match?.params[name] === value;
    const isStable = new URL(path, 'http://host').pathname === path && path.length <= LONGEST;
    return isStable && match !== undefined && Object.entries(params).every(isAsGiven);
  });
  return kept === true;
}

/** Another route may take the path, as `/plots/search` does for the id `search`, and so may an extension. */
function leadsBack(setup: Setup, endpoint: Endpoint, params: Params): boolean {
  if (!survives(endpoint, params)) return false;
  const path = pathOf(endpoint, params);
  const [own] = matchesOf([endpoint], path);
  const matches = routesAt(setup, path);
  return endpoint.methods.every((method) => {
    const [isOwn] = attempted(() => {
      const match = matchFor(matches, method);
      // A narrower route to the rows of the same class is another way to the same row.
      const isRow =
        match?.endpoint === endpoint || (match?.endpoint.template === endpoint.template && !match.endpoint.collection);
      return isRow && sameValue(match.params, own?.params);
    });
    return isOwn === true;
  });
}
