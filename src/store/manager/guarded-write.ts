import { displayName } from '../../metadata/registry.js';
import { NotFoundError, StaleRevisionError } from '../errors.js';
import { membersOf } from '../relations.js';
import { stateOf } from '../state/object-state.js';
import type { Id } from '../store.js';
import { sameIds, type IdentityMap } from './identity-map.js';
import { isOutcomeUnknown, unknownOutcome } from './lost-writes.js';
import type { Fields, Tracked } from './tracked.js';

/** Updates or removes a row at a revision under which nobody else's change is lost. */
export async function guardedWrite<Result>(
  map: IdentityMap,
  tracked: Tracked,
  changes: Fields,
  write: (id: Id, revision: string | undefined) => Promise<Result>,
): Promise<Result> {
  try {
    return await writeAtRevision(map, tracked, changes, write);
  } catch (error) {
    if (!(error instanceof StaleRevisionError) || tracked.lostChanges.size === 0) throw error;
    // As a plain conflict, it would invite the caller to make a change again that may be stored already.
    const explanation =
      'its answer was lost, and the row has changed, by that update or by someone else. Refresh the object to see what is stored.';
    throw unknownOutcome(`an earlier update of ${displayName(tracked.type)} ${tracked.id}`, explanation, error);
  }
}

async function writeAtRevision<Result>(
  map: IdentityMap,
  tracked: Tracked,
  changes: Fields,
  write: (id: Id, revision: string | undefined) => Promise<Result>,
): Promise<Result> {
  const { type, links } = tracked;
  const id = tracked.id as Id;

  /** Reads the row again. It is in conflict if these properties, by default all, or the changed links have moved on. */
  async function currentRevision(properties?: readonly string[]): Promise<string | undefined> {
    const relinked = tracked.relations.filter(
      ({ property }) => Object.hasOwn(changes, property) && links.has(property),
    );
    const load = Object.fromEntries(relinked.map(({ property }) => [property, {}]));
    const row = await map.store.find(type, id, { load });
    if (row === null) throw new NotFoundError(type, id);
    const stored = row.object as Fields;
    const moved = relinked.some((relation) => {
      const ids = membersOf(stored[relation.property]).map((member) => map.memberId(relation, member));
      return !sameIds(ids, links.get(relation.property) ?? []);
    });
    if (moved || tracked.isOvertaken(stateOf(stored), properties)) throw new StaleRevisionError(type, id);
    if (links.size > relinked.length) tracked.linksMayLag = true;
    return row.revision;
  }

  // A partial object's other properties may be mere defaults, so they are not compared.
  if (!tracked.complete) return write(id, await currentRevision(Object.keys(changes)));
  if (tracked.valuesMayLag) return write(id, await currentRevision());
  if (tracked.linksMayLag && [...links.keys()].some((property) => Object.hasOwn(changes, property)))
    await currentRevision([]);
  try {
    return await write(id, tracked.revision);
  } catch (error) {
    // An ETag covers embedded rows, so the manager's own write to one of them may be all that has changed.
    const unseenLink = tracked.relations.some(
      ({ property }) => Object.hasOwn(changes, property) && !links.has(property),
    );
    if (
      !(error instanceof StaleRevisionError) ||
      isOutcomeUnknown(error) ||
      tracked.readAt === map.writes ||
      unseenLink
    )
      throw error;
    return write(id, await currentRevision());
  }
}
