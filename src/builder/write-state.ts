import type { PropertyPlan, TypePlan } from '../plan/plan.js';
import type { Selection } from '../plan/selection.js';
import { isPlainObject, type Members } from '../resource/members.js';
import type { Gathered } from './gather.js';
import { isIterable, isMap, isThenable } from './kinds.js';
import { compiledFor, Field, type Memo } from './memo.js';
import { defer } from './promises/holes.js';
import { writeScalar } from './values/write-scalar.js';
import { narrowed, type Walk } from './walk.js';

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
  if (gathered) return writeGathered(walk, gathered.state, selection);
  const compiled = compiledFor(walk, memo)?.state;
  if (compiled) compiled(walk, object, selection);
  else if (open) writeOwnFields(walk, object, memo, selection);
  else writeFields(walk, object, memo.state, selection);
}

export function writeFields(walk: Walk, object: object, fields: readonly Field[], selection: MaybeSelection): void {
  for (let index = 0; index < fields.length; index++) writeField(walk, object, fields[index] as Field, selection);
}

export function writeGathered(walk: Walk, members: Gathered['state'], selection: MaybeSelection): void {
  for (const { owner, property } of members) writeField(walk, owner, new Field(property), selection);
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
      writeFound(walk, object, field, (object as Members)[key], undefined);
    } else if (field.isState) writeField(walk, object, field, selection);
  }
  if (listed !== memo.allBits) writeUnlisted(walk, object, memo, listed, selection);
}

export function locate(walk: Walk, memo: Memo, key: string, position: number): Field {
  walk.trail.at(undefined);
  return memo.locate(key, position);
}

/** Writes the declared properties that are not among an object's own, such as the getters of its class. */
export function writeUnlisted(walk: Walk, object: object, memo: Memo, listed: number, selection: MaybeSelection): void {
  for (const field of memo.state) {
    const isListed =
      field.bit === 0 ? Object.prototype.propertyIsEnumerable.call(object, field.key) : (listed & field.bit) !== 0;
    if (!isListed) writeField(walk, object, field, selection);
  }
}

/** Writes one property, as state or as an embed. Nothing is read from the object unless it will be shown. */
export function writeField(walk: Walk, owner: object, field: Field, selection: MaybeSelection): void {
  const choice = field.choiceIn(selection);
  if (choice === false) return;
  const { key, when, get } = field.property;
  const { context } = walk.settings;
  walk.trail.at(key);
  if (when !== undefined && !when(owner, context)) return;
  writeFound(walk, owner, field, get === undefined ? (owner as Members)[key] : get(owner, context), choice);
}

/** Writes the value that was read for a property. */
export function writeFound(walk: Walk, owner: object, field: Field, found: unknown, selection: MaybeSelection): void {
  const { property } = field;
  if (property.adjusted) writeAdjusted(walk, owner, property, found, selection);
  else if (property.embedded) walk.writeEmbed(walk, property.name, found, narrowed(field.slot, selection));
  else if (typeof found !== 'object' && isWrittenAsItIs(found, property.type)) writeScalar(walk, property.name, found);
  else walk.writeValue(walk, property.name, found, narrowed(field.slot, selection));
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
  selection: MaybeSelection,
): void {
  if (isThenable(found)) return defer(walk, found, (value) => writeAdjusted(walk, owner, property, value, selection));
  const { name, type, scope, embedded } = property;
  const { serialize, skipWhenEmpty, maxDepth = Infinity } = property.definition;
  const value =
    serialize && found !== null && found !== undefined ? serialize(found, owner, walk.settings.context) : found;
  if (skipWhenEmpty && isEmpty(value)) return;
  const { trail } = walk;
  const { embedLevels, objectLevels } = trail;
  if (embedded) trail.embedLevels = Math.min(embedLevels, maxDepth);
  else trail.objectLevels = Math.min(objectLevels, maxDepth);
  (embedded ? walk.writeEmbed : walk.writeValue)(walk, name, value, { type, scope, selection });
  trail.embedLevels = embedLevels;
  trail.objectLevels = objectLevels;
}

function isEmpty(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return value === null || value === undefined || value === '';
  if (isPlainObject(value)) return Object.keys(value).length === 0;
  if (Array.isArray(value)) return value.length === 0;
  if (isMap(value)) return value.size === 0;
  // Only a collection that can be iterated again is looked into. A generator would lose its first item.
  return isIterable(value) && !('next' in value) && value[Symbol.iterator]().next().done === true;
}
