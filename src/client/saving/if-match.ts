import { printable, ResponseError } from '../errors.js';
import type { ClientOptions } from '../options.js';
import { describeCall, isSuccess, isWeak, sameTag, strongForm, tagIn, type Reply } from '../transport/exchange.js';
import type { Outgoing } from '../transport/transport.js';

/** A write that must only happen while the resource has a certain ETag. */
export interface Conditional extends Pick<ClientOptions, 'weakTags'> {
  readonly tag: string | undefined;
  /** The caller wrote the header, so it goes out as it is first. */
  readonly verbatim?: boolean;
  readonly write: (ifMatch: string | undefined, mayRepeat?: Outgoing['mayRepeat']) => Promise<Reply>;
  /** Asks the server for the resource as it is now. */
  readonly read: () => Promise<Reply | null>;
}

/**
 * Sends a write with `If-Match`. By RFC 9110 a weak tag matches nothing there. But most weak tags are strong ones that
 * a compressing proxy has marked, and OData and FHIR servers expect theirs back as they are, so both forms are tried.
 * Neither can match a resource that has changed.
 */
export async function writeIfMatch({ tag, verbatim, weakTags, write, read }: Conditional): Promise<Reply> {
  if (tag === undefined || !isWeak(tag)) return write(tag);
  const isCurrent = async (): Promise<boolean | undefined> => {
    const present = await read().catch(() => undefined);
    if (present === null) return false;
    return present && isSuccess(present) ? sameTag(tag, tagIn(present)) : undefined;
  };
  // A server with weak tags may ignore `If-Match`, and would then let a repeat overwrite what came between.
  const mayRepeat = async (): Promise<boolean> => (await isCurrent()) === true;
  if (weakTags === 'compare' && !verbatim) return write(undefined, mayRepeat);

  const isRefused = ({ status, outcomeUnknown }: Reply): boolean => status === 412 && !outcomeUnknown;
  let reply = await write(verbatim ? tag : strongForm(tag), mayRepeat);
  if (isRefused(reply)) reply = await write(verbatim ? strongForm(tag) : tag, mayRepeat);
  if (!isRefused(reply) || (await isCurrent()) === false) return reply;
  const message =
    `${describeCall(reply)} was answered with 412, but no change to the resource was found. Its ETag ` +
    `${printable(tag)} is weak, and the server does not take it in If-Match. See the option 'weakTags'.`;
  throw new ResponseError(reply, { code: 'weak_etag', message });
}
