import type { Name } from '../../formats/writer.js';
import type { Plan } from '../../plan/plan.js';
import type { Selection } from '../../plan/selection.js';
import { itemOf } from '../../plan/type-plan.js';
import { Collection } from '../collection.js';
import type { Sequence } from '../kinds.js';
import { defer, itemsOf } from '../promises/holes.js';
import type { Walk } from '../walk.js';
import { writeItems } from '../write-data.js';
import type { Member } from './gather.js';

/** Writes an object that is nothing but an inline list as that list. The trail is within the object. */
export function writeAsList(
  walk: Walk,
  name: Name | undefined,
  { field, items: source }: Member,
  plan: Plan,
  selection: Selection | undefined,
  embedded: boolean,
): void {
  const { trail } = walk;
  const slot = field.slot.retyped(itemOf(field.slot.type)).narrowed(selection);
  trail.at(undefined);
  const { isAtRoot } = trail;
  if (embedded && isAtRoot) {
    // As for any list at the root of HAL, the collection is the first level and its items are the roots.
    trail.leave();
    trail.embedLevels++;
    walk.writeEmbed(walk, name, new Collection(source as Sequence), slot);
    return trail.enter(undefined);
  }
  // HAL repeats the name of the property that holds the list, and that property may name the items itself.
  const entry = walk.hal || name?.xml?.list ? undefined : field.property.name.xml?.list?.entry;
  const write = (items: unknown[]): void => {
    walk.writer.beginList(name, { ...(isAtRoot && plan.xml), entry });
    writeItems(walk, items, slot, embedded ? walk.writeEmbed : walk.writeValue);
    walk.writer.endList();
  };
  // The object is no resource, so the level that it took is its items'. The caller puts the count back.
  if (embedded) trail.embedLevels++;
  else trail.objectLevels++;
  const items = itemsOf(walk, source as Sequence);
  if (Array.isArray(items)) write(items);
  else defer(walk, items, write);
}
