import { isCurrent } from '../../http/response/etag.js';
import { HttpError } from '../../http/problems/http-error.js';
import type { RequestView } from '../../http/request/request-view.js';

// A row's tag is `"revision:hash"`. `If-Match` checks the revision, which is the same in every format and view. A
// cached read checks the hash of the body too, which also changes with the embeds.

/** What the conditions of a request are compared with. */
export interface Current {
  readonly exists: boolean;
  /** Those of its representations. */
  readonly tags: readonly string[];
}

const ROW_TAG = /^"[^":]*:(?=(?:[\da-z]+(?:-[\da-z]+){4})?"$)/;

export function tagWith(revision: string | undefined, bodyTag: string): string {
  // Without a revision a write cannot be checked, and a weak tag says so.
  return revision === undefined ? `W/${bodyTag}` : tagStartOf(revision) + bodyTag.slice(1);
}

/** The request as if it had been given the hashes alone, for the tags that have this revision. */
export function withBodyTags(request: RequestView, revision: string | undefined): RequestView {
  if (revision === undefined) return request;
  const tags = request.header('if-none-match')?.replaceAll(tagStartOf(revision), '"');
  return { ...request, header: (name) => (name === 'if-none-match' ? tags : request.header(name)) };
}

export function isConditional({ headers }: Request): boolean {
  return headers.has('if-match') || headers.has('if-none-match');
}

export function currentOfRow({ revision }: { readonly revision: string | undefined }): Current {
  return { exists: true, tags: revision === undefined ? [] : [tagWith(revision, '""')] };
}

/** Refuses a write whose conditions are not met (RFC 9110, 13.2.2). The store checks a revision again as it writes. */
export function checkPreconditions({ headers }: Request, current: Current): void {
  checkIfMatch(headers, current);
  const noneMatch = headers.get('if-none-match');
  if (noneMatch !== null && names(noneMatch, current, true)) {
    throw new HttpError(412, 'The resource matches If-None-Match.');
  }
}

/** The answer to a GET or HEAD once its conditions are applied, whichever action made it. */
export async function conditionalRead(request: Request, response: Response): Promise<Response> {
  if (!isConditional(request) || !(response.ok || response.status === 304)) return response;
  const tag = response.headers.get('etag') ?? undefined;
  try {
    checkIfMatch(request.headers, { exists: true, tags: tag === undefined ? [] : [tag] });
  } catch (error) {
    await response.body?.cancel();
    throw error;
  }
  if (response.status !== 200 || !isCurrent(request.headers.get('if-none-match') ?? undefined, tag)) return response;
  await response.body?.cancel();
  const headers = [...response.headers].filter(([name]) => !/^content-(?:type|length|encoding)$/.test(name));
  return new Response(null, { status: 304, headers });
}

function checkIfMatch(headers: Headers, current: Current): void {
  const match = headers.get('if-match');
  if (match === null || names(match, current, false)) return;
  const message = names(match, current, true)
    ? 'If-Match cannot be met by a weak tag. A proxy may have put W/ before the one that was sent.'
    : 'The resource has changed since it was read.';
  throw new HttpError(412, message, { code: 'stale_revision' });
}

function names(header: string, { exists, tags }: Current, weakly: boolean): boolean {
  if (header.trim() === '*') return exists;
  const usable = (list: readonly string[]): string[] =>
    list.filter((tag) => weakly || !tag.startsWith('W/')).map((tag) => tag.replace(/^W\//, ''));
  const given = usable(header.match(/(?:W\/)?"[^"]*"/g) ?? []);
  return usable(tags).some((tag) => given.some((one) => one.startsWith(ROW_TAG.exec(tag)?.[0] ?? tag)));
}

function tagStartOf(revision: string): string {
  return `"${encodeURIComponent(revision)}:`;
}
