import type { HalSerializer } from '../serializer/hal-serializer.js';
import { answerError } from './problems/answer-error.js';
import { answer } from './response/answer.js';
import type { RespondOptions } from './options.js';
import { toResponse } from './response/reply.js';
import { viewOf, type RequestView } from './request/request-view.js';

/**
 * Answers a request with a value in the format it asks for. The value may be, or hold, promises; an async iterable is
 * streamed. It does not reject: a failure is answered as by `respondError`.
 *
 * @example
 * const handler = (request: Request) => respond(hal, request, orders.find(7), { view: 'staff' });
 */
export async function respond(
  serializer: HalSerializer,
  request: Request | RequestView,
  value: unknown,
  options: RespondOptions = {},
): Promise<Response> {
  return toResponse(await answer(serializer, viewOf(request), value, options), request.method);
}

/** Answers a request with anything that was thrown, as a problem document in the format it asks for. */
export async function respondError(
  serializer: HalSerializer,
  request: Request | RequestView,
  error: unknown,
  options: RespondOptions = {},
): Promise<Response> {
  return toResponse(await answerError(serializer, viewOf(request), error, options), request.method);
}
