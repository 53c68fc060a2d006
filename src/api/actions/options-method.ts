import { HttpError } from '../../http/http-error.js';
import { ALL_FORMATS } from '../../http/negotiate.js';
import { BODY_TYPES } from '../../http/read-body.js';
import type { Method } from '../../metadata/route-definition.js';
import { METHODS } from '../../metadata/route-rules.js';
import type { Match } from '../router.js';

/** What a path takes, as the headers of an answer to `OPTIONS`. */
export function allowedAt(matches: readonly Match[]): { allow: string; 'accept-patch'?: string } {
  const patchable = matches.find(({ endpoint }) => endpoint.methods.includes('PATCH'))?.endpoint;
  const types = patchable && (patchable.formats ?? ALL_FORMATS).flatMap((format) => BODY_TYPES[format]);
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
