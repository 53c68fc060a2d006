import { Catch, HttpException, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import { STATUS_CODES } from 'node:http';
import type { Binding } from '../binding.js';
import { HttpError } from '../../http/problems/http-error.js';
import { isErrorStatus } from '../../http/problems/status-titles.js';
import { abort } from '../node/outgoing.js';
import { framework, rawOf, send, type PlatformResponse } from './platform.js';

/** Answers exceptions with problem documents. */
export class HalExceptionFilter implements ExceptionFilter {
  constructor(private readonly binding: Binding<unknown>) {}

  catch(exception: unknown, host: ArgumentsHost): Promise<void> {
    if (host.getType() !== 'http') throw exception;
    const http = host.switchToHttp();
    return this.answer(http.getRequest(), http.getResponse<PlatformResponse>(), exception);
  }

  private async answer(request: unknown, response: PlatformResponse, exception: unknown): Promise<void> {
    const reply = await this.binding.answerError(request, exception, translate(exception));
    try {
      if (rawOf(response).headersSent) abort(rawOf(response));
      else send(response, reply);
    } catch (error) {
      // Nest does not wait for a filter, so a rejection would end the process.
      framework.log?.(request, error);
      abort(rawOf(response));
    }
  }
}
Catch()(HalExceptionFilter);

function translate(exception: unknown): HttpError | undefined {
  if (!(exception instanceof HttpException) || !isErrorStatus(exception.getStatus())) return undefined;
  const response = exception.getResponse();
  const members: Record<string, unknown> =
    typeof response !== 'object' ? {} : Array.isArray(response) ? { message: response } : { ...response };
  const { message, code } = members;
  // ValidationPipe gives a list of messages.
  const lines = Array.isArray(message) && message.every((line) => typeof line === 'string') ? message : undefined;
  // What the problem's own members already say is left out, and the rest is the application's to keep.
  delete members.statusCode;
  if (lines || typeof message === 'string') delete members.message;
  if (members.error === STATUS_CODES[exception.getStatus()]) delete members.error;
  return new HttpError(exception.getStatus(), lines?.join('\n') ?? exception.message, {
    code: typeof code === 'string' ? code : undefined,
    extensions: members,
    cause: exception,
  });
}
