import type { Writer } from '../formats/writer.js';
import { Collection, isCollection } from './collection.js';
import type { Sequence } from './kinds.js';
import { runAsync } from './promises/holes.js';
import type { Settings } from './settings.js';
import { Trail } from './trail.js';
import { isList } from './values/declared-value.js';
import { Slot } from './slot.js';
import type { Walk } from './walk.js';
import { closeCollection, openCollection } from './write-collection.js';
import { notAResource, writeEmbed } from './write-embeds.js';
import { writeValue } from './write-value.js';

/** A root list that is written an item at a time. Each step gives a promise only if it has to wait. */
export interface ListSteps {
  readonly items: Sequence;
  open(): Promise<void> | undefined;
  item(value: unknown, index: number): Promise<void> | undefined;
  close(): Promise<void> | undefined;
}

export function newWalk(writer: Writer, settings: Settings, hal: boolean): Walk {
  const trail = new Trail(settings.limits.depth);
  // The root takes one level, as any resource does. A collection takes none, so its items are the roots.
  if (hal) trail.embedLevels = settings.maxDepth + 1;
  // With no embeds to count, `maxDepth` counts the objects below the root.
  else trail.objectLevels = settings.maxDepth + 1;
  return {
    settings,
    hal,
    writeValue,
    writeEmbed: hal ? writeEmbed : writeValue,
    compiler: undefined,
    identifies: true,
    output: writer,
    writer,
    trail,
    root: undefined,
    mayWait: false,
    waiting: undefined,
    prefixes: hal && settings.curies ? new Set() : undefined,
    stubRel: 'self',
  };
}

/** Writes the whole document. The root of HAL is a resource, so it goes the way of an embed. */
export function writeRoot(walk: Walk, value: unknown): void {
  if (walk.hal && (value === null || value === undefined)) throw notAResource(value);
  walk.root = value;
  walk.writeEmbed(walk, undefined, collectionOf(walk, value) ?? value, rootSlot(walk));
}

/** The steps that write a list or collection without holding it whole. Undefined for any other value. */
export function listSteps(walk: Walk, value: unknown): ListSteps | undefined {
  const collection = collectionOf(walk, value);
  const items = collection?.items ?? listIn(walk, value);
  if (!items) return undefined;
  const slot = rootSlot(walk);
  walk.root = value;
  return {
    items,
    open: () => runAsync(walk, () => openCollection(walk, undefined, collection, slot, true)),
    item: (item, index) =>
      runAsync(walk, () => {
        walk.trail.at(index);
        walk.writeEmbed(walk, undefined, item, slot);
      }),
    close: () => runAsync(walk, () => closeCollection(walk, collection)),
  };
}

/** HAL has no list at its root, so there a list is a collection with nothing else in it. */
export function collectionOf(walk: Walk, value: unknown): Collection | undefined {
  if (isCollection(value)) return value;
  const items = walk.hal ? listIn(walk, value) : undefined;
  return items && new Collection(items);
}

function listIn({ settings }: Walk, value: unknown): Sequence | undefined {
  return typeof value === 'object' && value !== null && isList(value, settings.scope) ? value : undefined;
}

function rootSlot({ settings: { type: target, scope, selection } }: Walk): Slot {
  return new Slot(target && { kind: 'object', target }, scope, selection);
}
