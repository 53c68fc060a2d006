import { isPlainObject, type Members } from '../data/members.js';
import { Fault } from '../errors/fault.js';
import type { Name } from '../formats/writer.js';
import { kindOf } from '../metadata/scalars.js';
import { hiddenPlan } from '../plan/hidden-class.js';
import { isCompoundKind, itemOf } from '../plan/type-plan.js';
import { LITERAL } from '../resource/document.js';
import { hasToJson, isMap, isSequence, isThenable, type Sequence } from './kinds.js';
import { notePrefix } from './links/ready-links.js';
import { itemsOf, writeLater } from './promises/holes.js';
import type { Slot } from './slot.js';
import { isList, rowOf, wrongType } from './values/declared-value.js';
import { planOfUndefined } from './values/formless.js';
import { simplify } from './values/simplify.js';
import { isLiteral } from './values/write-plain.js';
import type { Walk } from './walk.js';
import { writeReady } from './write-collection.js';
import { entriesOf, writeItems } from './write-data.js';
import { writeDocument } from './write-document.js';
import { embedInstance } from './write-object.js';

/** Writes a value that has to be a resource or a list of them: the root of HAL, or a member of `_embedded`. */
export function writeEmbed(walk: Walk, name: Name | undefined, value: unknown, slot: Slot): void {
  if (typeof value !== 'object' || value === null) return embedScalar(walk, name, value, slot);
  notePrefix(walk, name);
  const { type } = slot;
  if (type?.kind === 'handler' && type.container) return writeEmbed(walk, name, value, slot.retyped(undefined));
  if (Array.isArray(value)) return embedList(walk, name, value, slot);
  const plan = slot.usualPlan(value);
  if (plan) embedInstance(walk, name, value, plan, slot.selection);
  else embedOther(walk, name, value, slot);
}

export function notAResource(value: unknown): Fault {
  return new Fault('not_a_resource', `is ${kindOf(value)}, and a HAL resource must be an object`);
}

/** A parsed document keeps what it had. Otherwise null is left out, and no other scalar is a resource. */
function embedScalar(walk: Walk, name: Name | undefined, value: unknown, slot: Slot): void {
  if (walk.trail.traits !== undefined) return walk.writeValue(walk, name, value, slot.retyped(undefined));
  if (value === null || value === undefined) return;
  const { type } = slot;
  throw type && isCompoundKind(type.kind) ? wrongType(type, value, slot.scope) : notAResource(value);
}

function embedList(walk: Walk, name: Name | undefined, source: Sequence, slot: Slot): void {
  const items = itemsOf(walk, source);
  if (!Array.isArray(items)) return writeLater(walk, name, items, slot, writeEmbed);
  // The list itself may repeat without harm, because its items are cut short when they do.
  walk.trail.enter(undefined);
  walk.writer.beginList(name);
  writeItems(walk, items, slot.retyped(itemOf(slot.type)), writeEmbed);
  walk.writer.endList();
  walk.trail.leave();
}

function embedOther(walk: Walk, name: Name | undefined, value: object, slot: Slot): void {
  const { type, scope } = slot;
  if (type === undefined && isLiteral(value) && !isSequence(value)) {
    return writeDocument(walk, name, value, { body: value, traits: walk.trail.traits ?? LITERAL }, slot);
  }
  if (isThenable(value)) return writeLater(walk, name, value, slot, writeEmbed);
  const hidden = hiddenPlan(value, scope);
  if (hidden) return embedInstance(walk, name, value, hidden, slot.selection);
  if (isList(value, scope)) return embedList(walk, name, value, slot);
  if (writeReady(walk, name, value, slot.retyped(itemOf(type)))) return;
  if (type === undefined || type.kind === 'handler') {
    return type === undefined && isMap(value)
      ? embedMap(walk, name, value, slot)
      : embedUndefined(walk, name, value, slot);
  }
  if (type.kind === 'map') return embedMap(walk, name, value, slot);
  const row = type.kind === 'object' && rowOf(value, type.target, scope, walk.settings);
  if (!row) throw wrongType(type, value, scope);
  embedInstance(walk, name, row, scope.planAs(type.target, row), slot.selection);
}

/** A map is one resource, whose state is its entries. */
function embedMap(walk: Walk, name: Name | undefined, map: object, slot: Slot): void {
  const type = slot.type?.kind === 'map' ? slot.type : undefined;
  walk.trail.enter(undefined);
  const body = Object.fromEntries(entriesOf(walk, map, type?.key, slot));
  walk.trail.leave();
  writeDocument(walk, name, map, { body, traits: LITERAL }, slot.retyped(type?.value));
}

/** Embeds an object that no plan describes, or what its handler or `toJSON` gives for it. */
function embedUndefined(walk: Walk, name: Name | undefined, value: object, typed: Slot): void {
  const { type, scope } = typed;
  const { settings, trail } = walk;
  const slot = typed.retyped(undefined);
  let simple: unknown = value;
  if (type?.kind === 'handler') simple = type.handler.serialize(value, settings.context);
  else if (hasToJson(value) || !isPlainObject(value)) simple = simplify(value, scope, settings);
  if (simple instanceof Date) throw notAResource(simple);
  if (simple !== value) {
    if (isPlainObject(simple)) writeDocument(walk, name, value, { body: simple, traits: LITERAL }, slot);
    else writeEmbed(walk, name, simple, slot);
  } else if (isPlainObject(value) || Object.hasOwn(value, '_links') || Object.hasOwn(value, '_embedded')) {
    writeDocument(walk, name, value, { body: value as Members, traits: trail.traits ?? LITERAL }, slot);
  } else embedInstance(walk, name, value, planOfUndefined(value, scope, settings), slot.selection);
}
