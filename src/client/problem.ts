import { isRecord } from '../data/members.js';
import { RepresentError } from '../errors/errors.js';
import { readDocument } from '../formats/read-document.js';
import { bodyFormatOf } from './body-format.js';
import type { Reply } from './transport/exchange.js';

/** An error document in one shape, whether it came as problem details, as vnd.error or as `{"message"}`. */
export interface RemoteProblem {
  /** The first of `detail`, `message`, `title` and `error` that is text. */
  readonly message: string | undefined;
  /** The single faults, from `errors` or `issues`, or from what vnd.error embeds. `path` is as the server wrote it. */
  readonly issues: readonly { readonly path: string; readonly code: string | undefined; readonly message: string }[];
  /** Every member as it was sent, such as `type`, `code` or `logref`. */
  readonly document: Readonly<Record<string, unknown>>;
}

/** Undefined when the body is no such document. The status must be reported whatever the body holds. */
export function problemOf(reply: Reply): RemoteProblem | undefined {
  const content = bodyFormatOf(reply);
  if (content === undefined) return undefined;
  try {
    const { body } = readDocument(reply.body, content);
    return isRecord(body) ? { message: messageOf(body), issues: issuesOf(body), document: body } : undefined;
  } catch (error) {
    if (error instanceof RepresentError) return undefined;
    throw error;
  }
}

function messageOf(body: Record<string, unknown>): string | undefined {
  const nested = isRecord(body.error) ? body.error.message : body.error;
  return firstText(body.detail, body.message, body.title, nested);
}

function issuesOf(body: Record<string, unknown>): RemoteProblem['issues'] {
  const listed = body.errors ?? body.issues ?? (isRecord(body._embedded) ? body._embedded.errors : undefined);
  // Problem details in XML hold the members of a list in <i> elements.
  const entries = [isRecord(listed) ? (listed.i ?? listed) : listed].flat();
  return entries.flatMap((entry) => {
    const fault = isRecord(entry) ? entry : { message: entry };
    const message = messageOf(fault);
    if (message === undefined) return [];
    return { path: firstText(fault.path, fault.pointer, fault.field) ?? '', code: firstText(fault.code), message };
  });
}

function firstText(...values: unknown[]): string | undefined {
  return values.find((value) => typeof value === 'string');
}
