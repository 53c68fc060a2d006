import { RepresentError, ValidationError, type Issue } from '../../errors/errors.js';
import { HttpError, isHttpError } from './http-error.js';
import type { HeaderValues } from '../response/reply.js';
import { isErrorStatus } from './status-titles.js';

/** An error as the caller may see it: the members of RFC 9457, with `code` and `issues` as extensions. */
export interface Problem {
  type: string;
  title: string;
  status: number;
  detail?: string;
  instance?: string;
  code: string;
  issues?: readonly Issue[];
  [extension: string]: unknown;
}

/** What http-errors, Express, Koa and Fastify put on the errors they raise. */
interface FrameworkError extends Error {
  status?: unknown;
  statusCode?: unknown;
  expose?: unknown;
  code?: unknown;
  headers?: HeaderValues;
}

/** Decides what the caller learns of an error. Of an unexpected one that is only the status, unless debugging. */
export function toHttpError(error: unknown, debug: boolean): HttpError {
  if (isHttpError(error)) return error;
  if (error instanceof ValidationError) return unprocessable(error);
  const known = error instanceof Error && !(error instanceof RepresentError) ? fromFramework(error) : undefined;
  if (!debug || (known && known.status < 500)) return known ?? new HttpError(500);
  const [message, stack] = error instanceof Error ? [error.message, error.stack] : [String(error)];
  return new HttpError(known?.status ?? 500, message, { extensions: { stack } });
}

export function unprocessable(error: ValidationError): HttpError {
  const { issues, code, omitted } = error;
  const total = issues.length + omitted;
  const message = total === 1 ? error.message : `The request has ${total} faults.`;
  return new HttpError(422, message, { code, issues, extensions: omitted > 0 ? { omitted } : undefined, cause: error });
}

function fromFramework(error: FrameworkError): HttpError | undefined {
  // `status` alone is not enough: an HTTP client's error has one, which is another server's answer.
  const marked = typeof error.expose === 'boolean';
  // Routers and body parsers put it on the error of the built-in function that refused the caller's text.
  const malformed = error instanceof URIError || error instanceof SyntaxError;
  const status = error.statusCode ?? (marked || malformed ? error.status : undefined);
  if (!isErrorStatus(status)) return undefined;
  const exposed = error.expose === true || (status < 500 && String(error.code).startsWith('FST_'));
  return new HttpError(status, exposed ? error.message : undefined, { headers: marked ? error.headers : undefined });
}

export function problemOf({ type, title, status, message, instance, code, issues, extensions }: HttpError): Problem {
  const members = {
    type,
    title,
    status,
    detail: message === title ? undefined : message,
    instance,
    code,
    issues: issues?.map(({ path, code, message }) => ({ path, code, message })),
  };
  const defined = (object: object): [string, unknown][] =>
    Object.entries(object).filter(([, value]) => value !== undefined);
  const own = defined(members);
  // Twice: the standard members come first, and an extension cannot replace one.
  return Object.fromEntries([...own, ...defined(extensions ?? {}), ...own]) as Problem;
}
