import { DefinitionError, RepresentError, type Issue } from '../../errors/errors.js';
import type { HeaderValues } from '../response/reply.js';
import { isErrorStatus, titleOf } from './status-titles.js';

/** What an `HttpError` may say beside its status and message. */
export interface HttpErrorOptions {
  /** Default: the status's title in snake case, such as `not_found`. */
  code?: string;
  /** A URI that names the kind of problem. Default `about:blank`. */
  type?: string;
  title?: string;
  /** A URI that names this occurrence. */
  instance?: string;
  issues?: readonly Issue[];
  /** More members of the problem document. */
  extensions?: Readonly<Record<string, unknown>>;
  /** Such as `Allow` or `Retry-After`. */
  headers?: HeaderValues;
  /** Never sent. */
  cause?: unknown;
}

const BRAND = Symbol.for('represent-hal.HttpError');

/** An error that is meant for the caller: its status, message and options are sent. */
export class HttpError extends RepresentError {
  override name = 'HttpError';
  readonly status: number;
  readonly type: string;
  readonly title: string;
  readonly instance: string | undefined;
  readonly issues: readonly Issue[] | undefined;
  readonly extensions: Readonly<Record<string, unknown>> | undefined;
  readonly headers: HeaderValues | undefined;

  constructor(status: number, message?: string, options: HttpErrorOptions = {}) {
    if (!isErrorStatus(status))
      throw new DefinitionError(`An HttpError needs a status from 400 to 599, not ${status}.`);
    const code = options.code ?? titleOf(status).toLowerCase().replaceAll(' ', '_');
    super(code, message ?? options.title ?? titleOf(status), { cause: options.cause, path: options.issues?.[0]?.path });
    this.status = status;
    this.type = options.type ?? 'about:blank';
    this.title = options.title ?? titleOf(status);
    this.instance = options.instance;
    this.issues = options.issues;
    this.extensions = options.extensions;
    this.headers = options.headers;
  }

  /** The status, under the name that the frameworks' own error handlers look for. */
  get statusCode(): number {
    return this.status;
  }

  get [BRAND](): true {
    return true;
  }
}

/** Also true of an error from another installed copy of the package. */
export function isHttpError(value: unknown): value is HttpError {
  return typeof value === 'object' && value !== null && BRAND in value;
}
