import type { HalSerializer } from '../../serializer/hal-serializer.js';
import type { Format } from '../../serializer/options.js';
import { mediaTypesOf } from '../body/body-types.js';
import { callOptions } from '../request/call-options.js';
import { checkOptions } from '../request/check-options.js';
import { problemDetails, writable } from './error-formats.js';
import { HttpError } from './http-error.js';
import { negotiate, offersOf } from '../request/negotiate.js';
import type { ErrorOptions, RespondOptions } from '../options.js';
import { problemOf, toHttpError } from './problem.js';
import { addHeaders, type Reply } from '../response/reply.js';
import { fill, type Representation } from '../response/representation.js';
import type { RequestView } from '../request/request-view.js';

/** A handler may have set these for the content that it then failed to send. They would misdescribe the problem. */
const STALE = [
  'content-disposition',
  'content-encoding',
  'content-language',
  'content-range',
  'etag',
  'expires',
  'last-modified',
];

/** The reply to an error. It never fails: if the application's own handling does, a bare 500 is left. */
export async function answerError(
  serializer: HalSerializer,
  request: RequestView,
  error: unknown,
  options: RespondOptions,
): Promise<Reply> {
  try {
    checkOptions({ formats: options.formats, negotiate: options.negotiate }, serializer.mediaTypes);
    const answer = options.mapError?.(error, request) ?? toHttpError(error, options.debug === true);
    if (answer.status >= 500) report(error, request, options);
    return await problemReply(serializer, request, answer, options);
  } catch (failure) {
    report(failure, request, options);
    const reply: Reply = { status: 500, headers: { vary: 'Accept' }, body: undefined, stale: STALE };
    const { mediaType, body } = problemDetails(problemOf(new HttpError(500)), 'json');
    fill(reply, mediaType, { body });
    return reply;
  }
}

export function report(error: unknown, request: RequestView, { onError }: ErrorOptions): void {
  try {
    if (onError) onError(error, request);
    else console.error(error);
  } catch (failure) {
    console.error(error, failure);
  }
}

async function problemReply(
  serializer: HalSerializer,
  request: RequestView,
  error: HttpError,
  options: RespondOptions,
): Promise<Reply> {
  const { status } = error;
  const reply: Reply = { status, headers: { vary: 'Accept' }, body: undefined, stale: STALE };
  const problem = writable(serializer, problemOf(error));
  const { mediaTypes } = serializer;
  // A problem has a form only in the syntaxes that are built in.
  const formats = mediaTypesOf(mediaTypes, options.formats).flatMap(({ syntax }): Format[] =>
    syntax === 'json' || syntax === 'xml' ? [syntax] : [],
  );
  const errorTypes = formats.flatMap((format) => [`application/problem+${format}`, `application/vnd.error+${format}`]);
  const offers: Omit<Representation, 'render'>[] = [
    ...offersOf(options, mediaTypes),
    ...errorTypes.map((mediaType) => ({ mediaType })),
  ];
  const offer = negotiate(request, offers, options, mediaTypes)?.offer;
  if (offer?.renderProblem) {
    const call = callOptions(serializer, request, options);
    const rendered = await offer.renderProblem({ serializer, value: problem, options: call, request, status });
    fill(reply, offer.mediaType, rendered);
  } else {
    const format = formats.find((name) => offer?.mediaType.endsWith(name)) ?? formats[0] ?? 'json';
    const { mediaType, body } = (options.errorFormat ?? problemDetails)(problem, format);
    fill(reply, mediaType, { body });
  }
  addHeaders(reply.headers, error.headers);
  return reply;
}
