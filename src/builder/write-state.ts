import type { Plan, PropertyPlan } from '../plan/plan.js';
import type { Selection } from '../plan/selection.js';
import { isPlainObject, type Members } from '../resource/members.js';
import type { Gathered } from './gather.js';
import { isIterable, isMap, isThenable } from './kinds.js';
import { defer } from './promises/holes.js';
import { writeScalar } from './values/write-scalar.js';
import type { Walk } from './walk.js';

type MaybeSelection = Selection | undefined;

/** Writes the discriminator and the properties that are not embeds. */
export function writeState(
  walk: Walk,
  object: object,
  plan: Plan,
  selection: MaybeSelection,
  gathered: Gathered | undefined,
): void {
  const { discriminator } = plan;
  if (discriminator?.written !== undefined) writeScalar(walk, discriminator.name, discriminator.written);
  if (gathered) for (const { owner, property } of gathered.state) writeProperty(walk, owner, property, selection);
  else if (plan.open) writeOwnProperties(walk, object, plan, selection);
  else for (const property of plan.state) writeProperty(walk, object, property, selection);
}

/** The hot loop. Within `for…in`, the engine reads `object[key]` by position, however many classes pass here. */
function writeOwnProperties(walk: Walk, object: object, plan: Plan, selection: MaybeSelection): void {
  const { layout } = plan;
  let position = 0;
  let declared = 0;
  for (const key in object) {
    if (!Object.prototype.hasOwnProperty.call(object, key)) continue;
    let property = layout[position];
    if (property === undefined || property.key !== key) property = locate(walk, plan, key, position);
    position++;
    if (property.simple && selection === undefined) {
      walk.trail.at(key);
      writeFound(walk, object, property, (object as Members)[key], undefined);
    } else if (property.shown && !property.embedded) writeProperty(walk, object, property, selection);
    else continue;
    if (property.declared) declared++;
  }
  if (declared === plan.state.length) return;
  for (const property of plan.state) {
    if (!Object.prototype.propertyIsEnumerable.call(object, property.key))
      writeProperty(walk, object, property, selection);
  }
}

function locate(walk: Walk, plan: Plan, key: string, position: number): PropertyPlan {
  walk.trail.at(undefined);
  const property = plan.property(key);
  if (position < 256) plan.layout[position] = property;
  return property;
}

/** Writes one property, as state or as an embed. Nothing is read from the object unless it will be shown. */
export function writeProperty(walk: Walk, owner: object, property: PropertyPlan, selection: MaybeSelection): void {
  const { name, key, when, get } = property;
  const choice =
    selection === undefined ? undefined : property.embedded ? selection.embed(name.text) : selection.state(name.text);
  if (choice === false) return;
  const { context } = walk.settings;
  walk.trail.at(key);
  if (when !== undefined && !when(owner, context)) return;
  writeFound(walk, owner, property, get === undefined ? (owner as Members)[key] : get(owner, context), choice);
}

/** Writes the value that was read for a property. */
export function writeFound(
  walk: Walk,
  owner: object,
  property: PropertyPlan,
  found: unknown,
  selection: MaybeSelection,
): void {
  const { name, type, scope } = property;
  if (property.adjusted) writeAdjusted(walk, owner, property, found, selection);
  else if (property.embedded) walk.writeEmbed(walk, name, found, { type, scope, selection });
  else if (type === undefined && typeof found !== 'object') writeScalar(walk, name, found);
  else walk.writeValue(walk, name, found, { type, scope, selection });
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
