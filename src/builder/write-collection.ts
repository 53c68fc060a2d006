import { isRecord, setMember, type Members } from '../data/members.js';
import { Fault } from '../errors/fault.js';
import { Name } from '../formats/writer.js';
import { isReserved } from '../plan/property-plan.js';
import { isResource } from '../resource/resource.js';
import { isCollection, type Collection } from './collection.js';
import { notePrefix, writeReadyLinks } from './links/ready-links.js';
import { selfHrefOf } from './links/resolve-link.js';
import { defer, itemsOf } from './promises/holes.js';
import { beginEmbeds, endEmbeds, endResource, writeExtras } from './resources/resource-parts.js';
import type { Slot } from './slot.js';
import { bareSlot, type Walk } from './walk.js';
import { writeMembers } from './write-data.js';
import { writeResource } from './write-document.js';

/** Writes a Collection or a Resource, and says whether the value was one. */
export function writeReady(walk: Walk, name: Name | undefined, value: object, slot: Slot): boolean {
  if (isCollection(value)) writeCollection(walk, name, value, slot);
  else if (isResource(value)) writeResource(walk, name, value, slot);
  else return false;
  return true;
}

function writeCollection(walk: Walk, name: Name | undefined, collection: Collection, slot: Slot): void {
  const write = (items: readonly unknown[]): void => {
    openCollection(walk, name, collection, slot, false);
    for (let index = 0; index < items.length; index++) {
      walk.trail.at(index);
      walk.writeEmbed(walk, undefined, items[index], slot);
    }
    closeCollection(walk, collection);
  };
  const items = itemsOf(walk, collection.items);
  if (Array.isArray(items)) write(items);
  else defer(walk, items, write);
}

/**
 * Writes all that comes before the first item.
 *
 * @param collection Undefined for a bare list, which only a plain representation has at its root.
 * @param streamed True when what is written may be sent before the items are known.
 */
export function openCollection(
  walk: Walk,
  name: Name | undefined,
  collection: Collection | undefined,
  slot: Slot,
  streamed: boolean,
): void {
  const rel = collection && new Name(relOf(walk, collection, slot));
  if (collection && rel) {
    walk.trail.enter(collection);
    if (walk.hal) openResource(walk, name, collection, streamed);
    else openObject(walk, name, collection, rel);
    notePrefix(walk, rel);
    walk.trail.at(rel.text);
  }
  walk.writer.beginList(rel ?? name);
  walk.trail.enter(undefined);
}

export function closeCollection(walk: Walk, collection: Collection | undefined): void {
  walk.writer.endList();
  walk.trail.leave();
  if (!collection) return;
  if (walk.hal) {
    endEmbeds(walk);
    endResource(walk);
  } else walk.writer.endObject();
  walk.trail.leave();
}

function openResource(walk: Walk, name: Name | undefined, collection: Collection, streamed: boolean): void {
  const { settings } = walk;
  const { linksFirst } = walk.writer;
  const keys = Object.keys(collection.state);
  const reserved = keys.find(isReserved);
  if (reserved) throw new Fault('reserved_name', `has state named '${reserved}', which is reserved`);
  walk.writer.beginResource(name);
  if (linksFirst) writeReadyLinks(walk, linksOf(collection), streamed);
  writeMembers(walk, collection.state, keys, bareSlot(walk));
  if (settings.extras)
    writeExtras(walk, collection, undefined, selfHrefOf(settings, collection, undefined, settings.scope));
  if (!linksFirst) writeReadyLinks(walk, linksOf(collection), streamed);
  beginEmbeds(walk);
}

function openObject(walk: Walk, name: Name | undefined, { state }: Collection, { text: rel }: Name): void {
  if (Object.hasOwn(state, rel)) throw new Fault('duplicate_name', `has state named '${rel}', as its items are`);
  walk.writer.beginObject(name);
  writeMembers(walk, state, Object.keys(state), bareSlot(walk));
}

function linksOf({ links }: Collection): Members {
  const ready: Members = {};
  for (const [rel, link] of Object.entries(links)) {
    if (link !== undefined) setMember(ready, rel, typeof link === 'string' ? { href: link } : link);
  }
  return ready;
}

/** The rel that is given, or else that of the items' declared class, or else that of the first item's. */
function relOf({ settings: { scope } }: Walk, { rel, items }: Collection, { type }: Slot): string {
  if (rel !== undefined) return rel;
  if (type?.kind === 'object') return scope.plan(type.target).definition.rel ?? 'items';
  const first: unknown = Array.isArray(items) ? items[0] : undefined;
  const plan = isRecord(first) ? scope.planFor(Object.getPrototypeOf(first) ?? Object.prototype) : undefined;
  return plan?.definition.rel ?? 'items';
}
