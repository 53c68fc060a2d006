import { RepresentError } from '../../errors/errors.js';
import { keyOf } from '../../hydrator/document/members.js';
import { definitionOf } from '../../metadata/registry.js';
import type { Target } from '../../metadata/value-type.js';
import { documentOf } from '../../resource/document.js';
import type { Resource } from '../../resource/resource.js';
import { sameValue } from '../../store/copy.js';
import { idOf, idProperties } from '../../store/ids.js';
import { membersOf } from '../../store/relations.js';
import { stateOf } from '../../store/state/object-state.js';
import { readBack } from '../../store/state/read-back.js';
import type { Id, Load, Row, Values } from '../../store/store.js';
import { isReadOnly } from '../codec.js';
import { isStrong } from '../saving/revisions.js';
import { tagIn, type Reply } from '../transport/exchange.js';
import { lacksProperty, RowReader } from './reader.js';
import { wireIdOf } from './references.js';
import type { Remote } from './remote.js';

interface AnsweredWrite {
  readonly reply: Reply;
  readonly sent: Resource;
  /** As far as it is known without the reply's body. */
  readonly id: unknown;
  /** The row had an ETag before the write. */
  readonly tagged?: boolean;
  /** The answer may be a receipt with an id of its own, so its id counts only if it has a whole row. */
  readonly mayBeReceipt?: boolean;
}

/**
 * The row after a write: from the answer, or else read back. The write has happened, so a failure from here on must
 * not look like its failure, or the caller would repeat it. The row is then only what was sent, with its id.
 */
export async function rowAfter<T>(
  remote: Remote,
  target: Target<T>,
  write: AnsweredWrite,
  load?: Load,
): Promise<Row<T>> {
  const { reply, sent } = write;
  const reader = new RowReader(remote);
  const tag = tagIn(reply);
  // A weak tag is often a hash of this answer's body, and need not be the one that a read gives.
  const revision = isStrong(tag) ? tag : undefined;
  const lacksRevision = revision === undefined && (write.tagged || tag !== undefined);
  const answer = await unlessRefused(() =>
    remote.session.codec.reads(reply) ? remote.unwrap(target, remote.session.codec.decode(reply)) : undefined,
  );
  const ownId = answer && (await unlessRefused(() => wireIdOf(remote, target, answer)));
  const isWhole = answer !== undefined && ownId !== undefined && !lacksProperty(remote, target, answer);
  const id = isWhole || !write.mayBeReceipt ? (ownId ?? write.id) : write.id;
  let isReadBack = reply.method === 'GET';
  const row = await unlessRefused(async () => {
    const answered = isWhole ? { document: answer, whole: true, revision } : undefined;
    const received =
      answered && !lacksRevision ? answered : ((await unlessRefused(() => reader.byId(target, id))) ?? answered);
    isReadBack ||= received !== answered;
    return received && reader.row(target, received, load);
  });
  if (row) {
    const told = withoutDefaults(remote, target, row);
    if (isReadBack) readBack.add(told);
    return told;
  }

  const readSent = (known: unknown): T => reader.instance(target, { document: sent, whole: true, id: known }) as T;
  const object = (await unlessRefused(() => readSent(id))) ?? readSent(undefined);
  return withoutDefaults(remote, target, { object, revision: reply.method === 'GET' ? undefined : revision }, sent);
}

/** The row, if it has these values. That does not show who wrote them. */
export async function rowHolding<T>(
  remote: Remote,
  target: Target<T>,
  id: Id,
  changes: Values,
  load?: Load,
): Promise<Row<T> | undefined> {
  const relations = remote.relations(target).filter(({ property }) => changes[property] !== undefined);
  const reader = new RowReader(remote);
  const received = await reader.byId(target, id);
  const wanted = { ...Object.fromEntries(relations.map(({ property }) => [property, {}])), ...load };
  const row = received && (await reader.row(target, received, wanted));
  const state = row ? stateOf(row.object as object) : {};
  const isStored = ([key, value]: [string, unknown]): boolean => {
    const held: unknown = state[key];
    const related = relations.find(({ property }) => property === key)?.target;
    if (related === undefined) return value === undefined || sameValue(held, value);
    const ids = membersOf(held).map((member) => String(idOf(related, member)));
    return sameValue(ids.sort(), membersOf(value).map(String).sort());
  };
  return row && Object.entries(changes).every(isStored) ? withoutDefaults(remote, target, row) : undefined;
}

/** Whether a row that `rowAfter` gave agrees with the values, as far as they were sent and it tells them. */
export function showsValues(remote: Remote, target: Target, { object }: Row<unknown>, values: Values): boolean {
  const state = stateOf(object as object);
  const relations = remote.relations(target).map(({ property }) => property);
  return Object.entries(values).every(([key, value]) => {
    const isSent = value !== undefined && !relations.includes(key) && !isReadOnly(target, key);
    return !isSent || state[key] === undefined || sameValue(state[key], value);
  });
}

/** What the wire does not tell is unknown. Left at the class's default, it would overwrite what the writer holds. */
function withoutDefaults<T>(remote: Remote, target: Target<T>, row: Row<T>, only?: Resource): Row<T> {
  const { properties = {} } = definitionOf(target) ?? {};
  const state = stateOf(row.object as object);
  const plan = remote.plan(target);
  let isPrivate = false;
  for (const key of Object.keys(state)) {
    const property = plan.property(key);
    const isTold =
      only === undefined
        ? !properties[key]?.writeOnly
        : idProperties(target).includes(key) ||
          keyOf(property, { body: only.state, traits: documentOf(only).traits, plan }) !== undefined;
    if (property.shown && isTold) continue;
    state[key] = undefined;
    if (Object.hasOwn(row.object as object, key)) Reflect.set(row.object as object, key, undefined);
    else isPrivate = true;
  }
  // A private field cannot be emptied, so the values go without their class.
  return isPrivate ? { ...row, object: state as T } : row;
}

async function unlessRefused<T>(work: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof RepresentError) return undefined;
    throw error;
  }
}
