import type { Name } from '../../formats/writer.js';
import { embedProviders, planProvidedEmbeds } from '../../plan/embeds/provided-embeds.js';
import type { Selection } from '../../plan/selection.js';
import { itemOf } from '../../plan/type-plan.js';
import { isThenable } from '../kinds.js';
import { notePrefix } from '../links/ready-links.js';
import { Field, type Memo } from '../memo.js';
import { whenAll } from '../promises/eventually.js';
import { defer, itemsOf, writeLater } from '../promises/holes.js';
import type { Slot } from '../slot.js';
import { isList } from '../values/declared-value.js';
import type { Walk } from '../walk.js';
import { writeItems } from '../write-data.js';
import { writeField } from '../write-state.js';
import type { Gathered, Member } from './gather.js';

type MaybeSelection = Selection | undefined;

/** Writes the declared embeds and then those that providers give, with all that have one rel in one list. */
export function writeGroupedEmbeds(
  walk: Walk,
  owner: object,
  { plan, embeds }: Memo,
  selection: MaybeSelection,
  gathered: Gathered | undefined,
): void {
  const declared = gathered?.embeds ?? embeds.map((field) => ({ owner, field }));
  const write = (given: unknown[]): void => {
    const provided = given.flatMap((one) => planProvidedEmbeds(plan, one));
    writeByRel(walk, [...declared, ...provided.map((property) => ({ owner, field: new Field(property) }))], selection);
  };
  const results = embedProviders(plan).map((provider) => provider(owner, walk.settings.context));
  const given = whenAll(results, (all) => all);
  if (given instanceof Promise) defer(walk, given, write);
  else write(given);
}

function writeByRel(walk: Walk, members: readonly Member[], selection: MaybeSelection): void {
  const groups = new Map<string, [Member, ...Member[]]>();
  for (const member of members) {
    const rel = member.field.property.name.text;
    if (groups.get(rel)?.push(member) === undefined) groups.set(rel, [member]);
  }
  for (const group of groups.values()) {
    const [{ owner, field }] = group;
    const { name, definition } = field.property;
    if (group.length === 1 && !definition.sharesRel) writeField(walk, owner, field, selection);
    else if (field.slotIn(selection)) {
      notePrefix(walk, name);
      walk.trail.at(name.text);
      walk.writer.beginList(name);
      for (const one of group) writeField(walk, one.owner, one.field, selection, writeAsItems);
      walk.writer.endList();
    }
  }
}

/** Writes a value, or each item of a list, into the list that is open. */
function writeAsItems(walk: Walk, _name: Name | undefined, value: unknown, slot: Slot): void {
  if (isThenable(value)) return writeLater(walk, undefined, value, slot, writeAsItems);
  if (typeof value !== 'object' || value === null || !isList(value, slot.scope)) {
    return walk.writeEmbed(walk, undefined, value, slot);
  }
  const items = itemsOf(walk, value);
  if (!Array.isArray(items)) return writeLater(walk, undefined, items, slot, writeAsItems);
  walk.trail.enter(undefined);
  writeItems(walk, items, slot.retyped(itemOf(slot.type)), walk.writeEmbed);
  walk.trail.leave();
}
