import { isResource, type Resource } from '../../resource/resource.js';
import { listed, ResponseError } from '../errors.js';
import type { ClientRequest, Session } from '../session.js';
import { mergeHeaders } from '../transport/credentials.js';
import { describeCall, isSuccess, resolveUrl, sameTag, type Reply } from '../transport/exchange.js';
import { forReading } from '../transport/transport.js';
import { differences } from './differences.js';
import { writeIfMatch } from './if-match.js';
import { isStrong, revisionOf, setRevision, type Revision } from './revisions.js';

/** The answer to a write, and whether a revision or the caller's `If-Match` guarded it. */
export interface Saved {
  readonly reply: Reply;
  readonly guarded: boolean;
}

/** Sends a write so that it overwrites nothing that has changed since `source`, a Resource or instance, was read. */
export async function save(session: Session, request: ClientRequest, source: unknown): Promise<Saved> {
  const given = mergeHeaders(request.headers).get('if-match') ?? undefined;
  const revision = request.method === 'POST' ? undefined : revisionOf(source);
  let { url } = request;
  const isOwn = (one: string): boolean =>
    revision !== undefined && (revision.urls.includes(one) || one === selfOf(session, revision.read));

  if (given === undefined && !isOwn(url)) {
    const reply = await session.request({ ...request, stopAt: isOwn });
    if (reply.stoppedAt === undefined) return { reply, guarded: false };
    url = reply.stoppedAt;
  }
  const { home, signal, timeout, headers } = request;
  const read = (): Promise<Reply> =>
    session.request({ method: 'GET', url, home, signal, timeout, headers: forReading(headers), revalidate: true });
  const reply = await writeIfMatch({
    tag: given ?? (revision && (await vouchingTag(session, { ...request, url }, source, revision, read))),
    verbatim: given !== undefined,
    weakTags: session.options.weakTags,
    read,
    write: (tag, mayRepeat) =>
      session.request({ ...request, url, mayRepeat, headers: mergeHeaders(headers, tag ? { 'if-match': tag } : {}) }),
  });
  if (revision !== undefined && isOwn(url) && isSuccess(reply)) {
    // After a 303 the reply is that of a later read, which may show someone else's write.
    const answer = reply.method === request.method ? reply : undefined;
    const urls = [...new Set([url, ...(revision.urls.includes(url) ? revision.urls : []), answer?.url ?? url])];
    const saved = { sent: asReply(request), answer };
    setRevision(source as object, { urls, tag: answer?.headers.get('etag') ?? undefined, read: revision.read, saved });
  }
  return { reply, guarded: true };
}

/** The ETag to write at. Where the known one cannot vouch for the resource, it is read and compared first. */
async function vouchingTag(
  session: Session,
  request: ClientRequest,
  source: unknown,
  { urls, tag, read, saved }: Revision,
  readNow: () => Promise<Reply>,
): Promise<string | undefined> {
  if (isStrong(tag) && urls.includes(request.url)) return tag;
  const present = await readNow();
  if (!isSuccess(present)) throw new ResponseError(present);
  const presentTag = present.headers.get('etag') ?? undefined;
  if (sameTag(tag, presentTag)) return presentTag;

  const parsed = (reply: Reply | undefined): Resource | undefined =>
    reply && session.codec.reads(reply) ? Object.assign(session.codec.parse(reply), { baseUrl: reply.url }) : undefined;
  const [before, now] = [parsed(read), parsed(present)];
  const writing = isResource(source) ? undefined : parsed(asReply(request));
  const known = before && { read: before, sent: parsed(saved?.sent), answer: parsed(saved?.answer), writing };
  const changed = known && now ? differences(known, now) : ['its body'];
  if (changed.length === 0) return presentTag;
  const message = `${describeCall(request)} was not sent: the resource has changed since it was read, in ${listed(changed)}.`;
  const refusal = { ...asReply(request), status: 412, headers: new Headers(), body: new Uint8Array() };
  throw new ResponseError(refusal, { code: 'conflict', message });
}

/** A request's body, in the form that documents are read from. */
function asReply({ method, url, body = new Uint8Array(), defaults }: ClientRequest): Reply {
  return { method, url, status: 200, headers: new Headers(defaults), body };
}

function selfOf(session: Session, read: Reply): string | undefined {
  try {
    const self = session.codec.parse(read).link('self');
    return self && resolveUrl(self.expand(), read.url);
  } catch {
    // A self link that cannot be requested is not where this write goes.
    return undefined;
  }
}
