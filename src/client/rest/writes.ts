import { RepresentError, ValidationError } from '../../errors/errors.js';
import { displayName } from '../../metadata/registry.js';
import type { Target } from '../../metadata/value-type.js';
import { documentOf } from '../../resource/document.js';
import type { Resource } from '../../resource/resource.js';
import { ConflictError, NotFoundError, StaleRevisionError } from '../../store/errors.js';
import { idOf, idProperties } from '../../store/ids.js';
import { unknownOutcome } from '../../store/manager/lost-writes.js';
import { readBack } from '../../store/state/read-back.js';
import type { Id, Load, Row, Values } from '../../store/store.js';
import { ResponseError } from '../errors.js';
import { writeIfMatch } from '../saving/if-match.js';
import { isWeak, sameTag, tagIn, type Reply } from '../transport/exchange.js';
import { locationOf } from '../write.js';
import { bodyOf } from './body.js';
import { confirmByRow, lastSegmentOf, ledAway } from './detour.js';
import { decodeSegment, isMissing } from './endpoint.js';
import type { Remote } from './remote.js';
import { rowAfter, rowHolding, showsValues } from './row-after.js';

/** How often a PUT that expects no revision starts over when the row changes between its read and its write. */
const MOST_ROUNDS = 5;

export async function insert<T>(remote: Remote, target: Target<T>, values: Values, load?: Load): Promise<Row<T>> {
  const endpoint = remote.endpoint(target);
  const sent = bodyOf(remote, target, values);
  const chosen = idOf(target, values);
  const reply = await send(remote, target, 'insert', chosen, { document: sent });
  if (!endpoint.accepts('insert', reply)) throw refusal(reply, target);
  const url = endpoint.url('insert', chosen);
  if (reply.method !== endpoint.method('insert') || (reply.status !== 201 && ledAway(reply, url))) {
    // The answer may show the new row, or only a list or a page for signing in.
    const write = `the insert of a new ${displayName(target)}`;
    const id = endpoint.idIn(locationOf(reply) ?? reply.url);
    if (id === undefined && chosen !== undefined) await confirmByRow(endpoint, chosen, write, (row) => row !== null);
    const row = await rowAfter(remote, target, { reply, sent, id: id ?? chosen }, load);
    if (idOf(target, row.object) !== undefined) return row;
    throw unknownOutcome(write, 'it was redirected to something that is no row.');
  }
  const location = locationOf(reply);
  const named = (location && endpoint.idIn(location)) ?? chosen;
  const name = location && lastSegmentOf(location);
  const id = named ?? (name && name !== lastSegmentOf(url) ? decodeSegment(name) : undefined);
  // What a 202 names is often the job that will make the row, and its number may be that of another row.
  const isAccepted = reply.status === 202;
  const row = await rowAfter(
    remote,
    target,
    { reply, sent, id, mayBeReceipt: isAccepted && named !== undefined },
    load,
  );
  if (!isAccepted || named !== undefined || !readBack.has(row) || showsValues(remote, target, row, values)) return row;
  return rowAfter(remote, target, { reply, sent, id: undefined, mayBeReceipt: true }, load);
}

export async function update<T>(
  remote: Remote,
  target: Target<T>,
  id: Id,
  values: Values,
  revision?: string,
  load?: Load,
): Promise<Row<T>> {
  const endpoint = remote.endpoint(target);
  const changes = Object.fromEntries(Object.entries(values).filter(([key]) => !idProperties(target).includes(key)));
  const isPatch = endpoint.settings.update === 'patch' || endpoint.method('update') === 'PATCH';
  for (let round = 1; ; round++) {
    const present = await readBefore(remote, target, id, revision, !isPatch);
    // The body alone: the links of a `Link` header are no part of the row.
    const base = isPatch ? undefined : present && remote.unwrap(target, remote.session.codec.parse(present));
    const sent = bodyOf(remote, target, changes, base);
    // A row that came as XML and is sent back as JSON would have all its numbers as text.
    const type =
      present && base && documentOf(base).traits.textOnly ? remote.session.codec.ownTypeOf(present) : undefined;
    const expected = revision ?? tagIn(present);
    const reply = await send(remote, target, 'update', id, { document: sent, type }, expected);
    if (endpoint.accepts('update', reply)) {
      if (ledAway(reply, endpoint.url('update', id))) await confirmUpdate(remote, target, id, changes, expected);
      return rowAfter(remote, target, { reply, sent, id, tagged: expected !== undefined, mayBeReceipt: true }, load);
    }
    if (reply.status === 412 && reply.outcomeUnknown) {
      const row = await rowHolding(remote, target, id, changes, load).catch((error: unknown) => {
        throw error instanceof RepresentError ? new ResponseError(reply) : error;
      });
      // Values that build on no revision are as good whoever wrote them. Two who each took one from 40 are not.
      if (row && revision === undefined) return row;
      throw lostUpdate(reply, target, id, row !== undefined);
    }
    if (reply.status !== 412 || revision !== undefined || isPatch || round === MOST_ROUNDS)
      throw refusal(reply, target, id);
  }
}

export async function remove(remote: Remote, target: Target, id: Id, revision?: string): Promise<void> {
  await readBefore(remote, target, id, revision, false);
  const reply = await send(remote, target, 'remove', id, undefined, revision);
  const endpoint = remote.endpoint(target);
  // After an attempt whose answer was lost, these two tell: the row is gone, or it is still there.
  if (endpoint.accepts('remove', reply) || (reply.outcomeUnknown && isMissing(reply))) {
    if (!ledAway(reply, endpoint.url('remove', id))) return;
    return confirmByRow(endpoint, id, `the removal of ${displayName(target)} ${id}`, (row) => row === null);
  }
  throw refusal(reply.status === 412 ? { ...reply, outcomeUnknown: false } : reply, target, id);
}

/** A server may store other values than those that were sent, so a new ETag counts too. */
function confirmUpdate(remote: Remote, target: Target, id: Id, changes: Values, before?: string): Promise<void> {
  return confirmByRow(remote.endpoint(target), id, `the update of ${displayName(target)} ${id}`, async (present) => {
    const tag = tagIn(present);
    if (before && tag && !sameTag(before, tag)) return true;
    return (await rowHolding(remote, target, id, changes)) !== undefined;
  });
}

/** Reads the row if the write needs it, or if its revision is a weak tag, which a server may not check. */
async function readBefore(
  remote: Remote,
  target: Target,
  id: Id,
  revision: string | undefined,
  needed: boolean,
): Promise<Reply | undefined> {
  const endpoint = remote.endpoint(target);
  const compares = revision !== undefined && isWeak(revision);
  if (!remote.isAddressable(target, id)) throw new NotFoundError(target, id);
  if (!needed && !compares) return undefined;
  const present = await endpoint.read('find', endpoint.url('find', id));
  if (present === null) throw new NotFoundError(target, id);
  if (compares && !sameTag(revision, tagIn(present))) throw new StaleRevisionError(target, id);
  return present;
}

async function send(
  remote: Remote,
  target: Target,
  name: 'insert' | 'update' | 'remove',
  id: unknown,
  content?: { document: Resource; type?: string | undefined },
  tag?: string,
): Promise<Reply> {
  const endpoint = remote.endpoint(target);
  const url = endpoint.url(name, id);
  const { body, type } = await remote.session.codec.encode(content?.document, content?.type);
  return writeIfMatch({
    tag,
    weakTags: remote.session.options.weakTags,
    read: () => endpoint.read('find', endpoint.url('find', id)),
    write(ifMatch, mayRepeat) {
      const defaults = { ...(type && { 'content-type': type }), ...(ifMatch && { 'if-match': ifMatch }) };
      return endpoint.request(name, url, { body, defaults, mayRepeat });
    },
  });
}

/** A repeat met another revision, which the attempt whose answer was lost may have made. */
function lostUpdate(reply: Reply, target: Target, id: Id, holdsValues: boolean): Error {
  const cause = new ResponseError(reply);
  const found = holdsValues
    ? 'The row has the values that were sent, but someone else may have written the same.'
    : 'Someone else has changed the row, before or after it.';
  const error = unknownOutcome(`the update of ${displayName(target)} ${id}`, `its answer was lost. ${found}`, cause);
  if (holdsValues) return error;
  const { code, message } = error;
  return Object.assign(new StaleRevisionError(target, id, { cause }), { code, message, outcomeUnknown: true });
}

/** A refusal in the words that every store uses. Those it has no words for stay a `ResponseError`. */
function refusal(reply: Reply, target: Target, id?: Id): Error {
  const cause = new ResponseError(reply);
  // Each of the store's words says that nothing was written.
  if (cause.outcomeUnknown) return cause;
  const { status, problem, message } = cause;
  if (id !== undefined && isMissing(reply)) return new NotFoundError(target, id, { cause });
  if (id !== undefined && status === 412) return new StaleRevisionError(target, id, { cause });
  if (status === 409) {
    const isReference = problem?.document.code === 'reference_conflict' || reply.method === 'DELETE';
    return new ConflictError(isReference ? 'reference_conflict' : 'unique_conflict', message, { cause });
  }
  if (status !== 422 && !(status === 400 && problem?.issues.length)) return cause;
  const issues = problem?.issues.length ? problem.issues : [{ path: '', code: undefined, message }];
  return Object.assign(new ValidationError(issues.map((issue) => ({ ...issue, code: issue.code ?? 'rejected' }))), {
    cause,
  });
}
