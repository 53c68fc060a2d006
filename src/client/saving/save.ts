import { isResource, type Resource } from '../../resource/resource.js';
import { listed, ResponseError } from '../errors.js';
import type { ClientRequest, Session } from '../session.js';
import { mergeHeaders } from '../transport/credentials.js';
import { describeCall, isSuccess, sameTag, tagIn, type Reply } from '../transport/exchange.js';
import { forReading } from '../transport/transport.js';
import { differences } from './differences.js';
import { writeIfMatch } from './if-match.js';
import { isAlias, isUrlOf } from './own-urls.js';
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
  const { home, signal, timeout, headers } = request;
  let { url } = request;
  const read = (): Promise<Reply> =>
    session.request({ method: 'GET', url, home, signal, timeout, headers: forReading(headers), revalidate: true });
  const isOwn = (one: string): boolean => revision !== undefined && isUrlOf(session, revision, one);

  let ownsUrl = isOwn(url);
  if (given === undefined && !ownsUrl)
    ownsUrl = revision !== undefined && (await isAlias(session, revision, url, read));
  if (given === undefined && !ownsUrl) {
    const reply = await session.request({ ...request, stopAt: isOwn });
    if (reply.stoppedAt === undefined) return { reply, guarded: false };
    [url, ownsUrl] = [reply.stoppedAt, true];
  }
  const tag = given ?? (revision && (await vouchingTag(session, { ...request, url }, source, revision, read)));
  const reply = await writeIfMatch({
    tag,
    verbatim: given !== undefined,
    weakTags: session.options.weakTags,
    read,
    write: (ifMatch, mayRepeat) =>
      session.request({
        ...request,
        url,
        // With no tag left, nothing would keep a repeat from overwriting what came after the comparison.
        mayRepeat: tag === undefined ? async () => false : mayRepeat,
        headers: mergeHeaders(headers, ifMatch ? { 'if-match': ifMatch } : {}),
      }),
  });
  if (revision !== undefined && ownsUrl && isSuccess(reply)) {
    // After a 303 the reply is that of a later read, which may show someone else's write.
    const answer = reply.method === request.method ? reply : undefined;
    const urls = [...new Set([url, ...(revision.urls.includes(url) ? revision.urls : []), answer?.url ?? url])];
    const saved = { sent: asReply(request), answer };
    setRevision(source as object, { urls, tag: tagIn(answer), read: revision.read, saved });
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
  const presentTag = tagIn(present);
  if (sameTag(tag, presentTag)) return presentTag;

  const parsed = (reply: Reply | undefined): Resource | undefined =>
    reply && session.codec.reads(reply) ? Object.assign(session.codec.parse(reply), { baseUrl: reply.url }) : undefined;
  const [before, now] = [parsed(read), parsed(present)];
  const writing = isResource(source) ? undefined : parsed(asReply(request));
  const known = before && { read: before, sent: parsed(saved?.sent), answer: parsed(saved?.answer), writing };
  const replaces = request.method === 'PUT';
  const found = known && now ? differences({ ...known, replaces }, now) : ['its body'];
  const readOnly = session.codec.readOnlyNames(source);
  const changed = found.filter((name) => !readOnly.includes(name));
  if (changed.length === 0) return presentTag;
  const message = `${describeCall(request)} was not sent: the resource has changed since it was read, in ${listed(changed)}.`;
  const refusal = { ...asReply(request), status: 412, headers: new Headers(), body: new Uint8Array() };
  throw new ResponseError(refusal, { code: 'conflict', message });
}

/** A request's body, in the form that documents are read from. */
function asReply({ method, url, body = new Uint8Array(), defaults }: ClientRequest): Reply {
  return { method, url, status: 200, headers: new Headers(defaults), body };
}
