import { DefinitionError } from '../../errors/errors.js';
import { HttpError } from '../../http/problems/http-error.js';
import type { Segment } from '../../metadata/routes/route-pattern.js';
import { routeLabel, type Endpoint, type Setup } from '../setup/endpoint.js';

/** A route that a path leads to. */
export interface Match {
  readonly endpoint: Endpoint;
  readonly params: Readonly<Record<string, string>>;
}

export const OPENAPI_PATH = '/openapi.json';

/** The routes that a request's path leads to, where its extension may name a format. */
export function routesAt({ endpoints, options, serializer }: Setup, path: string): Match[] {
  if (path === OPENAPI_PATH && options.openapi !== false) return [];
  const [, stem, extension] = (options.negotiate?.includes('extension') && /^(.*)\.(\w+)$/.exec(path)) || [];
  const formats = [...serializer.mediaTypes, ...(options.representations ?? []), { name: 'html' }];
  const bare = stem !== undefined && formats.some(({ name }) => name === extension) ? matchesOf(endpoints, stem) : [];
  return bare.length > 0 ? bare : matchesOf(endpoints, path);
}

/**
 * Whether a write's path is what a template such as `/plots/{slug}` gives without its value. The slash at its end must
 * then not be overlooked, or a DELETE meant for one row would empty the collection.
 */
export function isCutShort(endpoints: readonly Endpoint[], path: string, match: Match, method: string): boolean {
  if (path === '/' || !path.endsWith('/') || !['PUT', 'PATCH', 'DELETE'].includes(method)) return false;
  const parts = partsOf(path);
  const isBelow = (endpoint: Endpoint): boolean =>
    endpoint.segments.at(-1)?.name !== undefined &&
    paramsIn(parts, { ...endpoint, segments: endpoint.segments.slice(0, -1) }) !== undefined;
  return endpoints.some((endpoint) => endpoint !== match.endpoint && isBelow(endpoint));
}

/** The routes that take a path, whatever the method. */
export function matchesOf(endpoints: readonly Endpoint[], path: string): Match[] {
  const parts = partsOf(path);
  return endpoints.flatMap((endpoint) => {
    const params = paramsIn(parts, endpoint);
    return params ? { endpoint, params } : [];
  });
}

/** Leaves out each match that another says more exactly. */
export function narrowest(matches: readonly Match[]): Match[] {
  return matches.filter(({ endpoint }) => !matches.some((other) => isNarrower(other.endpoint, endpoint)));
}

/** The one match for a method. Whether two regular expressions overlap shows only here. */
export function matchFor(matches: readonly Match[], method: string): Match | undefined {
  const [first, second] = narrowest(matches.filter(({ endpoint }) => endpoint.methods.some((own) => own === method)));
  if (first && second) throw new DefinitionError(clash(first.endpoint, second.endpoint, [method]));
  return first;
}

/** A sentence for each two routes that share a name, or are sure to take the same request. */
export function clashesAmong(endpoints: readonly Endpoint[]): string[] {
  return endpoints.flatMap((a, index) =>
    endpoints.slice(index + 1).flatMap((b) => {
      if (a.name === b.name) return `Routes ${routeLabel(a)} and ${routeLabel(b)} have the same name.`;
      const shared = a.methods.filter((method) => b.methods.includes(method));
      return shared.length > 0 && overlap(a, b) && !isNarrower(a, b) && !isNarrower(b, a) ? clash(a, b, shared) : [];
    }),
  );
}

function clash(a: Endpoint, b: Endpoint, methods: readonly string[]): string {
  return `Routes ${routeLabel(a)} and ${routeLabel(b)} both answer ${methods.join(', ')} for the same path.`;
}

// Split first, so that an encoded slash stays inside its segment.
function partsOf(path: string): string[] {
  try {
    return path.replace(/\/$/, '').split('/').slice(1).map(decodeURIComponent);
  } catch (cause) {
    throw new HttpError(400, 'The path has a percent sign that begins no UTF-8 escape.', {
      code: 'invalid_path',
      cause,
    });
  }
}

function paramsIn(parts: readonly string[], endpoint: Endpoint): Record<string, string> | undefined {
  const { segments } = endpoint;
  if (segments.at(-1)?.rest ? parts.length < segments.length : parts.length !== segments.length) return undefined;
  const params: [string, string][] = [];
  for (const [index, segment] of segments.entries()) {
    const value = valueIn(segment.rest ? parts.slice(index).join('/') : (parts[index] as string), segment, endpoint);
    if (value === undefined) return undefined;
    if (segment.name !== undefined) params.push([segment.name, value]);
  }
  return Object.fromEntries(params);
}

function valueIn(part: string, { before, name, after }: Segment, { patterns }: Endpoint): string | undefined {
  if (name === undefined) return part === before ? part : undefined;
  if (part.length <= before.length + after.length || !part.startsWith(before) || !part.endsWith(after))
    return undefined;
  const value = part.slice(before.length, part.length - after.length);
  return (patterns.get(name)?.test(value) ?? true) ? value : undefined;
}

/** The segments of two routes side by side. A last `:name+` stands against all that the other has left. */
function pairsOf(a: Endpoint, b: Endpoint): [Segment, Segment][] | undefined {
  const at = ({ segments }: Endpoint, index: number): Segment | undefined =>
    segments[index] ?? (segments.at(-1)?.rest ? segments.at(-1) : undefined);
  const length = Math.max(a.segments.length, b.segments.length);
  const pairs = Array.from({ length }, (_, index) => [at(a, index), at(b, index)]);
  return pairs.every(([left, right]) => left && right) ? (pairs as [Segment, Segment][]) : undefined;
}

function exactnessOf({ before, name, after, rest }: Segment, { patterns }: Endpoint): number {
  if (name === undefined) return 4;
  return (rest ? 0 : 2) + Number(patterns.has(name) || before + after !== '');
}

/** Text is narrower than a parameter, one with a regular expression than one without, and any than `:name+`. */
function isNarrower(a: Endpoint, b: Endpoint): boolean {
  const gaps = pairsOf(a, b)?.map(([left, right]) => exactnessOf(left, a) - exactnessOf(right, b)) ?? [];
  return gaps.some((gap) => gap > 0) && gaps.every((gap) => gap >= 0);
}

function overlap(a: Endpoint, b: Endpoint): boolean {
  const form = ({ before, name = '', after }: Segment, { patterns }: Endpoint): string =>
    JSON.stringify([before, String(patterns.get(name) ?? ''), after]);
  const isFree = (segment: Segment, endpoint: Endpoint): boolean => exactnessOf(segment, endpoint) % 2 === 0;
  const meet = ([left, right]: [Segment, Segment]): boolean => {
    if (left.name === undefined) return valueIn(left.before, right, b) !== undefined;
    if (right.name === undefined) return valueIn(right.before, left, a) !== undefined;
    return isFree(left, a) || isFree(right, b) || form(left, a) === form(right, b);
  };
  return pairsOf(a, b)?.every(meet) ?? false;
}
