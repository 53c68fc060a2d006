import { bodyTypesOf, mediaTypesOf } from '../../http/body/body-types.js';
import { HttpError } from '../../http/problems/http-error.js';
import type { Method } from '../../metadata/routes/route-options.js';
import { METHODS } from '../../metadata/routes/route-rules.js';
import type { Match } from '../request/router.js';
import type { Setup } from '../setup/endpoint.js';

/** What a path takes, as the headers of an answer to `OPTIONS`. */
export function allowedAt(
  { serializer }: Setup,
  matches: readonly Match[],
): { allow: string; 'accept-patch'?: string } {
  const patchable = matches.find(({ endpoint }) => endpoint.methods.includes('PATCH'))?.endpoint;
  const types = patchable && bodyTypesOf(mediaTypesOf(serializer.mediaTypes, patchable.formats));
  const { allow } = allowing(matches.flatMap(({ endpoint }) => endpoint.methods));
  return { allow, ...(types && { 'accept-patch': types.join(', ') }) };
}

export function allowing(methods: readonly Method[]): { allow: string } {
  const own = METHODS.filter((one) => methods.includes(one)).flatMap((one) => (one === 'GET' ? [one, 'HEAD'] : one));
  return { allow: [...own, 'OPTIONS'].join(', ') };
}

/** Answers `OPTIONS`, and refuses any other method that the path does not have. */
export function notTaken(method: string, headers: { allow: string }): Response {
  if (method === 'OPTIONS') return new Response(null, { status: 204, headers });
  const { allow } = headers;
  throw new HttpError(405, `This resource takes only ${allow}.`, { headers: { allow } });
}
