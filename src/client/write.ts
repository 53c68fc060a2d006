import type { Resource } from '../resource/resource.js';
import { ResponseError } from './errors.js';
import { urlIfValid, placeAt, placeOf, type Place } from './place.js';
import { revisionIn, setRevision, type Revision } from './saving/revisions.js';
import { save, type Saved } from './saving/save.js';
import type { Errand, Session } from './session.js';
import { mergeHeaders } from './transport/credentials.js';
import { isSuccess, resolveUrl, toResponse, type Reply } from './transport/exchange.js';

/** The answer to a write that succeeded. */
export interface Written {
  readonly status: number;
  /** The `Location` header as an absolute URL. */
  readonly location: string | undefined;
  /** The body, if it is a document. It is parsed on first use, so a broken one does not make the write look failed. */
  readonly resource: Resource | undefined;
  /** Its body has not been read. */
  readonly response: Response;
}

interface WriteRequest extends Errand {
  readonly method: string;
  readonly url: string;
  readonly body: unknown;
  readonly type?: string | undefined;
  /** The document that the body was made from, if it is not that document itself. */
  readonly source?: Resource | undefined;
}

/** Sends a value. `place` is where a navigation goes on from. */
export async function write(
  session: Session,
  request: WriteRequest,
): Promise<{ written: Written; place: () => Place }> {
  const asked = mergeHeaders(request.headers).get('content-type') ?? request.type;
  const { body, type } = await session.codec.encode(request.body, asked);
  const defaults = { ...(type && { 'content-type': type }) };
  const saved = await save(session, { ...request, body, defaults }, request.source ?? request.body);
  const { reply } = saved;
  if (!isSuccess(reply)) throw new ResponseError(reply);

  const location = locationOf(reply);
  let resource: Resource | undefined;
  const written: Written = {
    status: reply.status,
    location,
    response: toResponse(reply),
    get resource() {
      if (resource !== undefined || !session.codec.reads(reply)) return resource;
      resource = session.read(reply);
      setRevision(resource, revisionAfter(saved, location));
      return resource;
    },
  };
  const place = (): Place => {
    if (location !== undefined) return placeAt(location);
    const document = written.resource;
    if (document === undefined) return placeAt(reply.url);
    // The answer to a POST is not the resource it was sent to.
    return reply.method === 'POST' ? placeOf(document, false, reply.url) : { ...placeAt(reply.url), document };
  };
  return { written, place };
}

export function locationOf({ headers, url }: Reply): string | undefined {
  const location = headers.get('location');
  return location === null ? undefined : urlIfValid(() => resolveUrl(location, url));
}

/** The revision of the document in an answer, which may be edited and saved in its turn. */
function revisionAfter({ reply, guarded }: Saved, location: string | undefined): Revision | undefined {
  if (reply.method === 'POST') return reply.status === 201 && location ? revisionIn(reply, [location]) : undefined;
  const urls = [reply.url, ...(reply.via ?? [])];
  return revisionIn(reply) ?? (guarded ? { urls, tag: undefined, read: reply } : undefined);
}
