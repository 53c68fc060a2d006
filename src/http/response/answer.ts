import type { MediaType } from '../../formats/media-types/media-type.js';
import type { ResourceLink } from '../../resource/link.js';
import type { HalSerializer } from '../../serializer/hal-serializer.js';
import { answerError, report } from '../problems/answer-error.js';
import { callOptions } from '../request/call-options.js';
import { checkOptions } from '../request/check-options.js';
import { isCurrent, quoteTag, tagOf } from './etag.js';
import { headerParameter, uriText } from './header-text.js';
import { HttpError } from '../problems/http-error.js';
import { linkHeaderOf } from './link-header.js';
import { negotiate, offersOf, type Negotiated } from '../request/negotiate.js';
import type { RespondOptions } from '../options.js';
import { addHeaders, fromResponse, type Reply } from './reply.js';
import { fill, type Representation } from './representation.js';
import type { RequestView } from '../request/request-view.js';
import { rootLinks } from './root-links.js';
import { discard, started } from './streaming.js';

/** The reply to a request, for any framework. It never fails: an error becomes a problem. */
export async function answer(
  serializer: HalSerializer,
  request: RequestView,
  pending: unknown,
  options: RespondOptions,
): Promise<Reply> {
  let unsent: unknown;
  try {
    const value = (unsent = await pending);
    if (value instanceof Error) throw value;
    checkOptions(options, serializer.mediaTypes);
    if (value instanceof Response) return await fromResponse(value, request.method);
    const absent = value === undefined || value === null;
    const reads = request.method === 'GET' || request.method === 'HEAD';
    if (absent && reads && options.status === undefined) throw new HttpError(404);
    const status = options.status ?? (absent ? 204 : 200);
    const reply = emptyReply(status, options);
    if (absent || status === 204 || status === 205 || status === 304) return reply;

    const { offer: representation, contentType } = choose(request, options, serializer.mediaTypes);
    const conditional = reads && status === 200;
    const cached = conditional ? request.header('if-none-match') : undefined;
    // The caller's own tag spares the work of writing.
    if (isCurrent(cached, reply.headers.etag?.toString())) return notModified(reply);

    const call = callOptions(serializer, request, options);
    const profile = profileOf(representation, options);
    fill(
      reply,
      contentType + profile,
      await representation.render({ serializer, value, options: call, request, status }),
    );
    if (status === 201 || options.linkHeader) {
      const links = await rootLinks(serializer, value, call, options.linkHeader ? undefined : 'self');
      addLinkHeaders(reply, links, options);
    }
    unsent = undefined;

    if (reply.body instanceof ReadableStream) {
      reply.body = await started(reply.body, (error) => report(error, request, options));
      // A cancelled stream reads as empty, and keeps a framework from announcing a length of 0.
      if (request.method === 'HEAD') await reply.body.cancel();
    } else if (reply.body && (options.etag ?? conditional) === true) {
      reply.headers.etag ??= tagOf(reply.body, representation.mediaType + profile);
      if (isCurrent(cached, reply.headers.etag.toString())) return notModified(reply);
    }
    return reply;
  } catch (error) {
    return await answerError(serializer, request, error, options);
  } finally {
    if (unsent !== undefined) discard(serializer, unsent).catch((error: unknown) => report(error, request, options));
  }
}

function emptyReply(status: number, { etag, headers }: RespondOptions): Reply {
  const reply: Reply = { status, headers: { vary: 'Accept' }, body: undefined };
  if (typeof etag === 'string') reply.headers.etag = quoteTag(etag);
  addHeaders(reply.headers, headers);
  return reply;
}

/** @throws HttpError 406 if the request takes nothing that is offered. */
export function choose(
  request: RequestView,
  options: RespondOptions,
  all: readonly MediaType[],
): Negotiated<Representation> {
  const offers = offersOf(options, all);
  const chosen = negotiate(request, offers, options, all);
  if (chosen) return chosen;
  const available = offers.map((offer) => offer.mediaType).join(', ');
  throw new HttpError(406, `This resource is available only as ${available}.`);
}

/** The parameter of the content type, if it has one. */
function profileOf({ mediaType }: Representation, { profile }: RespondOptions): string {
  if (profile === undefined || !mediaType.startsWith('application/hal+')) return '';
  return `; ${headerParameter('profile', profile)}`;
}

function addLinkHeaders(
  { status, headers }: Reply,
  links: readonly ResourceLink[],
  { linkHeader }: RespondOptions,
): void {
  const self = links.find((link) => link.rel === 'self' && !link.templated);
  if (status === 201 && self) headers.location ??= uriText(self.href);
  if (linkHeader) addHeaders(headers, { link: linkHeaderOf(links, linkHeader) });
}

function notModified({ headers }: Reply): Reply {
  delete headers['content-type'];
  delete headers['content-length'];
  return { status: 304, headers, body: undefined };
}
