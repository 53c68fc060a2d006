import {
  applyDecorators,
  Inject,
  SetMetadata,
  StreamableFile,
  UseInterceptors,
  type CallHandler,
  type ExecutionContext,
  type NestInterceptor,
} from '@nestjs/common';
import { ApplicationConfig } from '@nestjs/core';
import { Readable } from 'node:stream';
import { concatMap, type Observable } from 'rxjs';
import type { Binding } from '../binding.js';
import type { RespondOptions } from '../../http/options.js';
import { abort, payloadOf } from '../node/outgoing.js';
import { checkClassSerializer, checkWithheld } from './class-serializer.js';
import { BINDING, rawOf, setHead, type PlatformResponse } from './platform.js';
import { OPTIONS, routeOf, routeOptions } from './route.js';

/** A controller and its method may each have `@Hal`, and then the interceptor runs twice. */
const answered = new WeakSet<PlatformResponse>();

class HalInterceptor implements NestInterceptor {
  constructor(
    private readonly binding: Binding<unknown>,
    private readonly config: ApplicationConfig,
  ) {}

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    if (context.getType() !== 'http') return next.handle();
    checkClassSerializer(context, this.config.getGlobalInterceptors(), HalInterceptor);
    return next.handle().pipe(concatMap((value) => this.answer(context, value)));
  }

  private async answer(context: ExecutionContext, value: unknown): Promise<unknown> {
    const http = context.switchToHttp();
    const response = http.getResponse<PlatformResponse>();
    const raw = rawOf(response);
    if (answered.has(response) || raw.headersSent || value instanceof StreamableFile) return value;
    checkWithheld(context, this.config.getGlobalInterceptors(), this.binding.serializer, value);
    answered.add(response);
    const reply = await this.binding.answer(
      http.getRequest(),
      value,
      response.statusCode,
      routeOptions(routeOf(context)),
    );
    setHead(response, reply);
    const payload = payloadOf(reply, raw);
    if (!(payload instanceof Readable)) return payload && new StreamableFile(payload);
    // By default Nest ends the response when a stream fails, as if it were whole.
    return new StreamableFile(payload).setErrorHandler(() => abort(raw));
  }
}
Inject(BINDING)(HalInterceptor, undefined, 0);
Inject(ApplicationConfig)(HalInterceptor, undefined, 1);

/** Sends what a controller's methods, or one method, return in the format that the request asks for. */
export function Hal(options: RespondOptions = {}): ClassDecorator & MethodDecorator {
  return applyDecorators(SetMetadata(OPTIONS, options), UseInterceptors(HalInterceptor));
}
