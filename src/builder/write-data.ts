import type { Members } from '../data/members.js';
import { Fault } from '../errors/fault.js';
import { Name } from '../formats/writer.js';
import type { TypePlan } from '../plan/plan.js';
import { type Traits } from '../resource/document.js';
import { isLiteral } from '../resource/literal-keys.js';
import { jsonKey } from '../resource/to-json.js';
import { isMap, type Sequence } from './kinds.js';
import { itemsOf, writeLater } from './promises/holes.js';
import type { Slot } from './slot.js';
import { dataStart } from './values/data-keys.js';
import { keyText } from './values/simplify.js';
import { writeExactNumber, writeScalar } from './values/write-scalar.js';
import type { Walk, Write } from './walk.js';

const ATTRIBUTE = { attribute: true };
const TEXT = { value: true };

/** @param slot That of the items. */
export function writeList(walk: Walk, name: Name | undefined, source: Sequence, slot: Slot): void {
  const items = itemsOf(walk, source);
  if (!Array.isArray(items)) {
    return writeLater(walk, name, items, slot.retyped(slot.type && { kind: 'list', item: slot.type }), walk.writeValue);
  }
  walk.trail.enterOnce(source);
  walk.writer.beginList(name);
  writeItems(walk, items, slot, walk.writeValue);
  walk.writer.endList();
  walk.trail.leave();
}

/** Writes items into the list that is open. */
export function writeItems(walk: Walk, items: unknown[], slot: Slot, write: Write): void {
  const { trail } = walk;
  for (let index = 0; index < items.length; index++) {
    trail.at(index);
    const item = items[index];
    if (trail.traits === undefined || !writeExactNumber(walk, undefined, item, items, index))
      write(walk, undefined, item, slot);
  }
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
    if (choice !== false) walk.writeValue(walk, new Name(key), value, slot.narrowed(choice));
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
  const { traits } = trail;
  const hasAttributes = traits !== undefined && traits.attributes;
  let known = dataStart();
  for (const key of keys) {
    const choice = slot.selection?.state(key);
    if (choice === false) continue;
    trail.at(key);
    known = known.followedBy(key);
    const name = (hasAttributes && markupName(members, key, traits)) || known.name;
    const value = members[key];
    if (traits !== undefined && writeExactNumber(walk, name, value, members, key)) continue;
    if (typeof value !== 'object' && slot.type === undefined) writeScalar(walk, name, value);
    else walk.writeValue(walk, name, value, slot.narrowed(choice));
  }
}

/** The name of a member whose key says that it is an attribute, or the text beside attributes. */
function markupName(members: Members, key: string, traits: Traits): Name | undefined {
  const isAttribute = key.length > 1 && key.startsWith('@');
  if (!(isAttribute || key === '#text') || isLiteral(members, key)) return undefined;
  return isAttribute
    ? new Name(key.slice(1), false, ATTRIBUTE, jsonKey(members, key, traits))
    : new Name(key, false, TEXT);
}
