import { isWeak, tagIn, type Reply } from '../transport/exchange.js';

/** What a Resource or instance is known to build on: the state in which it was read, or last saved. */
export interface Revision {
  /** The URL that has this state, and those that were redirected to it. */
  readonly urls: readonly string[];
  /** Undefined when the answer to a write gave none, although the resource had one. */
  readonly tag: string | undefined;
  /** The document as it was read. */
  readonly read: Reply;
  /** The last write since: what was sent, and what was answered. */
  readonly saved?: { readonly sent: Reply; readonly answer: Reply | undefined };
}

const revisions = new WeakMap<object, Revision>();

export function revisionOf(document: unknown): Revision | undefined {
  return revisions.get(document as object);
}

export function setRevision(document: object, revision: Revision | undefined): void {
  if (revision !== undefined) revisions.set(document, revision);
}

/** The revision of the document in a reply. Undefined when there is no ETag to guard a write with. */
export function revisionIn(reply: Reply, urls = [reply.url, ...(reply.via ?? [])]): Revision | undefined {
  const tag = tagIn(reply);
  return tag === undefined ? undefined : { urls, tag, read: reply };
}

/** Whether the server itself can check the revision, with no read before the write. */
export function isStrong(tag: string | undefined): tag is string {
  return tag !== undefined && !isWeak(tag);
}
