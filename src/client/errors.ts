import { RepresentError } from '../errors/errors.js';
import { problemOf, type RemoteProblem } from './problem.js';
import { OUTCOME_UNKNOWN } from './transport/doubt.js';
import { describeCall, toResponse, type Reply } from './transport/exchange.js';

/**
 * The server answered with a status that is no success. The code is `conflict` for 409 and 412, `weak_etag` for a 412
 * that only comes of a weak ETag, and else `http_error`.
 */
export class ResponseError extends RepresentError {
  override name = 'ResponseError';
  readonly status: number;
  readonly method: string;
  /** The URL that answered, after redirects. */
  readonly url: string;
  /** Its body has not been read. */
  readonly response: Response;
  /** What the body says, if it is a JSON or XML object. */
  readonly problem: RemoteProblem | undefined;
  /** True for a write that the server may have carried out all the same, as after a 502 or a lost attempt. */
  readonly outcomeUnknown: boolean;

  /** @internal */
  constructor(reply: Reply, own?: { code: string; message: string }) {
    const problem = problemOf(reply);
    const reason = problem?.message === undefined ? '.' : `: ${printable(problem.message)}`;
    const code = reply.status === 409 || reply.status === 412 ? 'conflict' : 'http_error';
    const message = own?.message ?? `${describeCall(reply)} was answered with ${reply.status}${reason}`;
    super(own?.code ?? code, reply.outcomeUnknown ? `${message} ${OUTCOME_UNKNOWN}` : message);
    this.outcomeUnknown = reply.outcomeUnknown ?? false;
    this.status = reply.status;
    this.method = reply.method;
    this.url = reply.url;
    this.response = toResponse(reply);
    this.problem = problem;
  }
}

/** The API does not offer what was asked of it: a rel, a form, an end to its pages. */
export class NavigationError extends RepresentError {
  override name = 'NavigationError';
}

export function listed(names: Iterable<string>): string {
  return [...names].map(printable).join(', ') || 'none';
}

/** A server's words end up in logs and terminals, where control characters would act. */
export function printable(text: string): string {
  return text.slice(0, 500).replace(/\p{Cc}+/gu, ' ');
}
