import { brokenLink } from '../errors.js';
import { isId } from '../ids.js';
import { membersOf } from '../relations.js';
import type { Id, Relation } from '../store.js';
import { sameIds, type IdentityMap } from './identity-map.js';
import type { Loader } from './loader.js';
import type { Fields, Tracked } from './tracked.js';

/** Carries edits of mirrored relations, such as `order.items.push(item)`, over to the side that holds the link. */
export async function mirrorLinks(map: IdentityMap, loader: Loader): Promise<void> {
  for (const tracked of map.all()) {
    for (const relation of tracked.relations) {
      const { property, target } = relation;
      const owner = map.ownerOf(relation);
      if (owner === undefined || tracked.removing || tracked.object[property] === undefined) continue;
      if (!tracked.links.has(property)) await loader.load(tracked, { [property]: {} });
      const before = new Map((tracked.links.get(property) ?? []).map((id) => [String(id), id]));
      for (const member of map.members(tracked, relation)) {
        const id = map.memberId(relation, member);
        if (id !== undefined && before.delete(String(id))) continue;
        const other = map.resolve(relation, member) ?? (await managed(map, loader, relation, id as Id));
        if (other === undefined) throw brokenLink(tracked.type, property);
        if (!hasMoved(map, other, relation, tracked)) other.object[owner.property] = tracked.object;
      }
      for (const id of before.values()) {
        const other = map.at(target, id) ?? (await managed(map, loader, relation, id));
        if (other && !other.removing && leadsTo(map, other, owner, tracked) !== false)
          other.object[owner.property] = null;
      }
    }
  }
}

/**
 * After a flush, takes removed rows out of loaded lists, and out of a mirrored relation those that now link elsewhere.
 * What the other side has stored becomes the mirror's own stored state, so that the next flush sees no change.
 */
export function settleMirrors(map: IdentityMap, written: ReadonlySet<Tracked>): void {
  for (const tracked of map.all()) {
    for (const relation of tracked.relations) {
      const { property, many } = relation;
      const owner = map.ownerOf(relation);
      if (tracked.object[property] === undefined || (owner === undefined && !many)) continue;
      const held = membersOf<Fields | Id>(tracked.object[property]);
      const stored = new Map((tracked.links.get(property) ?? []).map((id) => [String(id), id]));
      const left = new Set(held.filter((member) => !isId(member) && map.discarded.has(member)));
      for (const member of left) stored.delete(String(map.memberId(relation, member)));
      for (const member of [...held, ...stored.values()]) {
        const other = map.resolve(relation, member);
        const link = owner && other && written.has(other) && other.links.get(owner.property);
        if (!link) continue;
        if (sameIds(link, [tracked.id])) stored.set(String(other.id), other.id as Id);
        else if (stored.delete(String(other.id)) || link.length > 0) left.add(member);
      }
      if (held.some((member) => left.has(member))) {
        tracked.object[property] = many ? held.filter((member) => !left.has(member)) : null;
      }
      if (tracked.links.has(property)) tracked.links.set(property, [...stored.values()]);
    }
  }
}

async function managed(map: IdentityMap, loader: Loader, { target }: Relation, id: Id): Promise<Tracked | undefined> {
  const row = await map.store.find(target, id);
  return row ? (await loader.accept(target, [row], 'found'))[0] : undefined;
}

/** Whether a to-one relation leads to the holder. Undefined when it is not loaded. */
function leadsTo(map: IdentityMap, from: Tracked, relation: Relation, holder: Tracked): boolean | undefined {
  if (from.object[relation.property] === undefined) return undefined;
  return map.members(from, relation).some((member) => map.resolve(relation, member) === holder);
}

/** Whether a member's own link has been pointed at another object than the holder that lists it. That side wins. */
export function hasMoved(map: IdentityMap, member: Tracked, relation: Relation, holder: Tracked): boolean {
  const owner = map.ownerOf(relation);
  if (owner === undefined || leadsTo(map, member, owner, holder) !== false) return false;
  const now = map.members(member, owner).map((one) => map.memberId(owner, one));
  return now.length > 0 && !sameIds(now, member.links.get(owner.property) ?? []);
}
