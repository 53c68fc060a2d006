import { Fault } from '../errors/fault.js';
import { Name } from '../formats/writer.js';
import type { TypePlan } from '../plan/plan.js';
import { traitsOf, type Origin } from '../resource/document.js';
import { isLiteral } from '../resource/literal-keys.js';
import type { Members } from '../resource/members.js';
import { jsonKey } from '../resource/to-json.js';
import { isMap, type Sequence } from './kinds.js';
import { itemsOf, writeLater } from './promises/holes.js';
import { keyText } from './values/simplify.js';
import { writeExactNumber } from './values/write-scalar.js';
import { narrowed, retyped, type Slot, type Walk, type Write } from './walk.js';

const ATTRIBUTE = { attribute: true };
const TEXT = { value: true };

/** @param slot That of the items. */
export function writeList(walk: Walk, name: Name | undefined, source: Sequence, slot: Slot): void {
  const items = itemsOf(walk, source);
  if (!Array.isArray(items)) {
    return writeLater(
      walk,
      name,
      items,
      retyped(slot, slot.type && { kind: 'list', item: slot.type }),
      walk.writeValue,
    );
  }
  walk.trail.enterOnce(source);
  writeItems(walk, name, items, slot, walk.writeValue);
  walk.trail.leave();
}

/** Writes an array whose level the caller has entered. */
export function writeItems(walk: Walk, name: Name | undefined, items: unknown[], slot: Slot, write: Write): void {
  const { trail } = walk;
  walk.writer.beginList(name);
  for (let index = 0; index < items.length; index++) {
    trail.at(index);
    if (trail.origin === undefined || !writeExactNumber(walk, undefined, items, index)) {
      write(walk, undefined, items[index], slot);
    }
  }
  walk.writer.endList();
}

/** @param slot That of the values. */
export function writeMap(
  walk: Walk,
  name: Name | undefined,
  map: Map<unknown, unknown> | Members,
  keyType: TypePlan | undefined,
  slot: Slot,
): void {
  walk.trail.enterOnce(map);
  walk.writer.beginObject(name);
  for (const [key, value] of entriesOf(walk, map, keyType, slot)) {
    const choice = slot.selection?.state(key);
    if (choice !== false) walk.writeValue(walk, new Name(key), value, narrowed(slot, choice));
  }
  walk.writer.endObject();
  walk.trail.leave();
}

/** The entries of a map with their keys as text. The trail is at each key while its entry is out. */
export function* entriesOf(
  { trail, settings }: Walk,
  map: Map<unknown, unknown> | object,
  keyType: TypePlan | undefined,
  { scope }: Pick<Slot, 'scope'>,
): Iterable<[string, unknown]> {
  const seen = new Set<string>();
  for (const [key, value] of isMap(map) ? map : Object.entries(map)) {
    trail.at(undefined);
    const text = keyText(key, keyType, scope, settings);
    trail.at(text);
    if (seen.size === seen.add(text).size) throw new Fault('duplicate_name', 'is the text of two keys of one map');
    yield [text, value];
  }
}

export function writePlainObject(walk: Walk, name: Name | undefined, object: Members, slot: Slot): void {
  walk.trail.enterOnce(object);
  walk.writer.beginObject(name);
  writeMembers(walk, object, Object.keys(object), slot);
  walk.writer.endObject();
  walk.trail.leave();
}

/** Writes these members of a plain object into the object that is open. */
export function writeMembers(walk: Walk, members: Members, keys: readonly string[], slot: Slot): void {
  const { trail } = walk;
  for (const key of keys) {
    const choice = slot.selection?.state(key);
    if (choice === false) continue;
    trail.at(key);
    const name = nameOf(members, key, trail.origin);
    if (trail.origin === undefined || !writeExactNumber(walk, name, members, key)) {
      walk.writeValue(walk, name, members[key], narrowed(slot, choice));
    }
  }
}

function nameOf(members: Members, key: string, origin: Origin | undefined): Name {
  if (origin === undefined || !traitsOf(origin).attributes || isLiteral(members, key)) return new Name(key);
  if (key === '#text') return new Name(key, false, TEXT);
  if (key.length < 2 || !key.startsWith('@')) return new Name(key);
  return new Name(key.slice(1), false, ATTRIBUTE, jsonKey(members, key, origin));
}
