import { isPlainObject, type Members } from '../data/members.js';
import type { PropertyPlan, TypePlan } from '../plan/plan.js';
import type { Selection } from '../plan/selection.js';
import type { Gathered } from './gathered/gather.js';
import { isIterable, isMap, isThenable } from './kinds.js';
import type { Field, Memo } from './memo.js';
import { defer, writeUnlessBare } from './promises/holes.js';
import type { Slot } from './slot.js';
import { writeScalar } from './values/write-scalar.js';
import type { Walk, Write } from './walk.js';

type MaybeSelection = Selection | undefined;

/** Writes the discriminator and the properties that are not embeds. */
export function writeState(
  walk: Walk,
  object: object,
  memo: Memo,
  selection: MaybeSelection,
  gathered: Gathered | undefined,
): void {
  const { discriminator, open } = memo.plan;
  if (discriminator?.written !== undefined) writeScalar(walk, discriminator.name, discriminator.written);
  if (gathered) for (const { owner, field } of gathered.state) writeField(walk, owner, field, selection);
  else if (open) writeOwnFields(walk, object, memo, selection);
  else writeFields(walk, object, memo.state, selection);
}

export function writeFields(walk: Walk, object: object, fields: readonly Field[], selection: MaybeSelection): void {
  for (let index = 0; index < fields.length; index++) writeField(walk, object, fields[index] as Field, selection);
}

/** The hot loop. Within `for…in`, the engine reads `object[key]` by position, however many classes pass here. */
function writeOwnFields(walk: Walk, object: object, memo: Memo, selection: MaybeSelection): void {
  const { layout } = memo;
  let position = 0;
  let listed = 0;
  for (const key in object) {
    if (!Object.prototype.hasOwnProperty.call(object, key)) continue;
    let field = layout[position];
    if (field === undefined || field.key !== key) field = locate(walk, memo, key, position);
    position++;
    listed |= field.bit;
    if (field.property.simple && selection === undefined) {
      walk.trail.at(key);
      const value = (object as Members)[key];
      if (typeof value === 'string' && field.takesText) walk.writer.string(field.name, value);
      else if (typeof value === 'number' && field.takesNumbers && Number.isFinite(value))
        walk.writer.number(field.name, value);
      else writeFound(walk, object, field.property, value, field.slot);
    } else if (field.isState) writeField(walk, object, field, selection);
  }
  if (listed !== memo.allBits) writeUnlisted(walk, object, memo, listed, selection);
}

function locate(walk: Walk, memo: Memo, key: string, position: number): Field {
  walk.trail.at(undefined);
  return memo.locate(key, position);
}

/** Writes the declared properties that are not among an object's own, such as the getters of its class. */
function writeUnlisted(walk: Walk, object: object, memo: Memo, listed: number, selection: MaybeSelection): void {
  for (const field of memo.state) {
    const isListed =
      field.bit === 0 ? Object.prototype.propertyIsEnumerable.call(object, field.key) : (listed & field.bit) !== 0;
    if (!isListed) writeField(walk, object, field, selection);
  }
}

/**
 * Writes one property, as state or as an embed. Nothing is read from the object unless it will be shown.
 *
 * @param write Writes its value, where that is not done in the usual way.
 */
export function writeField(walk: Walk, owner: object, field: Field, selection: MaybeSelection, write?: Write): void {
  const slot = field.slotIn(selection);
  if (slot === undefined) return;
  const { property } = field;
  const { key, when, get } = property;
  const { context } = walk.settings;
  walk.trail.at(key);
  if (when !== undefined && !when(owner, context)) return;
  const found = get === undefined ? (owner as Members)[key] : get(owner, context);
  if (write === undefined) writeFound(walk, owner, property, found, slot);
  else writeAdjusted(walk, owner, property, found, slot, write);
}

/** Writes the value that was read for a property. */
export function writeFound(walk: Walk, owner: object, property: PropertyPlan, found: unknown, slot: Slot): void {
  const { name, embedded } = property;
  if (property.adjusted)
    writeAdjusted(walk, owner, property, found, slot, embedded ? walk.writeEmbed : walk.writeValue);
  else if (embedded) walk.writeEmbed(walk, name, found, slot);
  else if (typeof found !== 'object' && isWrittenAsItIs(found, slot.type)) writeScalar(walk, name, found);
  else walk.writeValue(walk, name, found, slot);
}

/** Whether a scalar needs no conversion to be of its declared type. */
function isWrittenAsItIs(value: unknown, type: TypePlan | undefined): boolean {
  if (type === undefined) return true;
  if (typeof value === 'string') return type.kind === 'string';
  if (typeof value === 'boolean') return type.kind === 'boolean';
  return type.kind === 'integer' ? Number.isInteger(value) : type.kind === 'number' && Number.isFinite(value);
}

function writeAdjusted(
  walk: Walk,
  owner: object,
  property: PropertyPlan,
  found: unknown,
  slot: Slot,
  write: Write,
): void {
  if (isThenable(found)) return adjustLater(walk, owner, property, found, slot, write);
  const { name, embedded } = property;
  const { serialize, skipWhenEmpty, maxDepth = Infinity } = property.definition;
  const value =
    serialize && found !== null && found !== undefined ? serialize(found, owner, walk.settings.context) : found;
  if (skipWhenEmpty && isEmpty(value)) return;
  const { trail } = walk;
  const { embedLevels, objectLevels } = trail;
  if (embedded) trail.embedLevels = Math.min(embedLevels, maxDepth);
  else trail.objectLevels = Math.min(objectLevels, maxDepth);
  if (skipWhenEmpty === 'written' && typeof value === 'object') writeUnlessBare(walk, name, value, slot, write);
  else write(walk, name, value, slot);
  trail.embedLevels = embedLevels;
  trail.objectLevels = objectLevels;
}

function adjustLater(...[walk, owner, property, found, slot, write]: Parameters<typeof writeAdjusted>): void {
  defer(walk, found as PromiseLike<unknown>, (value) => writeAdjusted(walk, owner, property, value, slot, write));
}

function isEmpty(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return value === null || value === undefined || value === '';
  if (isPlainObject(value)) return Object.keys(value).length === 0;
  if (Array.isArray(value)) return value.length === 0;
  if (isMap(value)) return value.size === 0;
  // Only a collection that can be iterated again is looked into. A generator would lose its first item.
  return isIterable(value) && !('next' in value) && value[Symbol.iterator]().next().done === true;
}
