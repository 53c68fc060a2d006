import { DefinitionError } from '../errors/errors.js';
import { readDocument } from '../formats/read-document.js';
import type { ListTarget } from '../hydrator/options.js';
import type { Target } from '../metadata/value-type.js';
import type { HalSerializer } from '../serializer/hal-serializer.js';
import { answerError } from '../http/problems/answer-error.js';
import { answer } from '../http/response/answer.js';
import { checkOptions } from '../http/request/check-options.js';
import type { HttpError } from '../http/problems/http-error.js';
import type { RespondOptions } from '../http/options.js';
import { readPaging, type Paging, type PagingOptions } from '../http/request/paging.js';
import { asBodyError, readBody, receiveBody, type BodyTarget, type ReadBodyOptions } from '../http/body/read-body.js';
import { addHeaders, type Reply } from '../http/response/reply.js';
import type { RequestView } from '../http/request/request-view.js';
import { discard } from '../http/response/streaming.js';

/** The defaults of an application's calls. `R` is the framework's request or context. */
export interface AdapterOptions<R> extends RespondOptions, Pick<ReadBodyOptions, 'bodyBytes' | 'unknown'> {
  paging?: PagingOptions;
  /** Options that depend on the caller, such as `view` and `context`. It runs at each call, so after authentication. */
  perRequest?: (request: R) => RespondOptions;
}

/** Reads the request's body as an instance. See `readBody` of `represent-hal/http`. */
export interface BodyReader {
  <T>(target: Target<T>, options?: ReadBodyOptions<NoInfer<T>>): Promise<T>;
  <T>(target: ListTarget<T>, options?: ReadBodyOptions<never>): Promise<T[]>;
}

/** What differs between frameworks on the way in. */
export interface Framework<R> {
  view(request: R): RequestView;
  /** The framework's own way to log an error. */
  log?(request: R, error: unknown): void;
}

/** A serializer and its defaults, bound to one framework's requests. Every adapter is a thin layer over this. */
export class Binding<R> {
  constructor(
    readonly serializer: HalSerializer,
    private readonly defaults: AdapterOptions<R>,
    private readonly framework: Framework<R>,
  ) {
    // `app.use(hal)`, with no call, would otherwise leave every request hanging.
    if (typeof serializer?.toResourceAsync !== 'function') {
      throw new DefinitionError('An adapter takes a HalSerializer first, as in hal(new HalSerializer()).');
    }
    checkOptions(defaults, serializer.mediaTypes);
  }

  /** @param status What was set through the framework. 200 is every framework's default, so it says nothing. */
  answer(request: R, value: unknown, status: number, call: RespondOptions | undefined): Promise<Reply> {
    const view = this.framework.view(request);
    try {
      const options = this.optionsFor(request, call);
      if (status !== 200) options.status = call?.status ?? status;
      return answer(this.serializer, view, value, options);
    } catch (error) {
      // Nobody else will await the value, and the first failure is the one to report.
      discard(this.serializer, value).catch(() => {});
      return answerError(this.serializer, view, error, this.withLog(request));
    }
  }

  /** @param known What the framework means by the error. `mapError` comes first, and sees the error as thrown. */
  answerError(request: R, error: unknown, known?: HttpError): Promise<Reply> {
    let options: RespondOptions;
    try {
      options = this.optionsFor(request);
    } catch {
      // `perRequest` may rely on the very step that failed.
      options = this.withLog(request);
    }
    const { mapError } = options;
    if (known) options.mapError = (thrown, view) => mapError?.(thrown, view) ?? known;
    return answerError(this.serializer, this.framework.view(request), error, options);
  }

  async readBody<T>(request: R, target: BodyTarget, call?: ReadBodyOptions, route?: RespondOptions): Promise<T> {
    const { view, version, context, expose, formats, generic, bodyBytes, unknown } = this.optionsFor(request, route);
    const options = { view, version, context, expose, formats, generic, bodyBytes, unknown, ...call };
    return readBody(this.serializer, this.framework.view(request), target as Target<T>, options as ReadBodyOptions<T>);
  }

  /** The body as the plain value that it spells, for a framework's own way of taking one. */
  async readPlain(request: R): Promise<unknown> {
    const { serializer, defaults, framework } = this;
    const { input, format, charset } = await receiveBody(serializer, framework.view(request), {
      bodyBytes: defaults.bodyBytes,
    });
    try {
      return readDocument(input, { format, charset, limits: serializer.limits, mediaTypes: serializer.mediaTypes })
        .body;
    } catch (error) {
      throw asBodyError(error);
    }
  }

  readPaging(request: R, call?: PagingOptions): Paging {
    return readPaging(this.serializer, this.framework.view(request), { ...this.defaults.paging, ...call });
  }

  private optionsFor(request: R, call?: RespondOptions): AdapterOptions<R> {
    const current = this.defaults.perRequest?.(request);
    const options = Object.assign(this.withLog(request), current, call);
    if (options.headers === undefined) return options;
    const headers: Reply['headers'] = {};
    for (const layer of [this.defaults, current, call]) addHeaders(headers, layer?.headers);
    return { ...options, headers };
  }

  private withLog(request: R): AdapterOptions<R> {
    const { log } = this.framework;
    return { onError: log && ((error) => log(request, error)), ...this.defaults };
  }
}
