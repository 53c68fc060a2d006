import { isId } from '../ids.js';
import { relationNamed } from '../relations.js';
import type { IdentityMap } from './identity-map.js';
import type { Loader } from './loader.js';
import { unknownInsert } from './lost-writes.js';
import { hasMoved } from './mirrors.js';
import type { Tracked } from './tracked.js';

/** Starts to manage every object without an id that can be reached from these. */
export function cascadePersist(map: IdentityMap, from: readonly Tracked[]): void {
  const queue = from.filter((tracked) => !tracked.removing);
  for (const tracked of queue) {
    for (const relation of tracked.relations) {
      for (const member of map.members(tracked, relation)) {
        if (isId(member) || map.of(member) || map.ownId(relation.target, member) !== undefined) continue;
        queue.push(map.track(map.typeOf(member, relation.target), member));
      }
    }
  }
}

/** Marks the rows that go with the removed ones, and loads the links that decide the order of removal. */
export async function cascadeRemove(map: IdentityMap, loader: Loader): Promise<void> {
  const queue = map.all().filter((tracked) => tracked.removing);
  const reachedBy = new Map<Tracked, string | undefined>();
  for (const tracked of queue) {
    for (const property of tracked.options.cascadeRemove ?? []) {
      const relation = relationNamed(map.store, tracked.type, property);
      await loader.load(tracked, { [property]: {} });
      for (const member of map.members(tracked, relation)) {
        const other = map.resolve(relation, member);
        if (other === undefined || other.removing || hasMoved(map, other, relation, tracked)) continue;
        other.removing = true;
        queue.push(other);
        reachedBy.set(other, relation.mappedBy);
      }
    }
  }
  const types = [...new Set(queue.map((tracked) => tracked.type))];
  for (const tracked of queue) {
    if (tracked.lostInsert) throw unknownInsert(tracked);
    if (tracked.id === undefined) map.forget(tracked, 'discarded');
    const deciding = tracked.relations.filter(
      ({ property, target, many, mappedBy }) =>
        queue.length > 1 && !many && !mappedBy && types.includes(target) && reachedBy.get(tracked) !== property,
    );
    await loader.load(tracked, Object.fromEntries(deciding.map(({ property }) => [property, {}])));
  }
}
