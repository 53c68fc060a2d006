import { isPlainObject } from '../data/members.js';
import type { Name } from '../formats/writer.js';
import { hiddenPlan } from '../plan/hidden-class.js';
import type { TypePlan } from '../plan/plan.js';
import { jsonOf } from './foreign-json.js';
import { hasToJson, isBoxed, isMap, isSequence, isThenable } from './kinds.js';
import { writeLater } from './promises/holes.js';
import type { Slot } from './slot.js';
import { dataStart } from './values/data-keys.js';
import { DATETIME, isList, rowOf, wrongType } from './values/declared-value.js';
import { planOfUndefined, showsNothing } from './values/formless.js';
import { simplify } from './values/simplify.js';
import { writePlain } from './values/write-plain.js';
import { writeDate, writeScalar, writeTypedScalar } from './values/write-scalar.js';
import type { Walk } from './walk.js';
import { writeReady } from './write-collection.js';
import { writeList, writeMap, writePlainObject } from './write-data.js';
import { writeInstance } from './write-object.js';

/** Writes any value in ordinary state, by its declared type or else by what it is. */
export function writeValue(walk: Walk, name: Name | undefined, value: unknown, slot: Slot): void {
  const { type } = slot;
  if (typeof value === 'object' && value !== null) {
    if (type === undefined) writeUntyped(walk, name, value, slot);
    else writeTyped(walk, name, value, type, slot);
  } else if (type === undefined || value === null || value === undefined) writeScalar(walk, name, value);
  else writeTypedScalar(walk, name, value, type, slot.scope);
}

function writeUntyped(walk: Walk, name: Name | undefined, value: object, slot: Slot): void {
  const isFree = slot.selection === undefined && walk.trail.traits === undefined;
  if (isFree && writePlain(walk, name, value, slot, dataStart())) return;
  if (Array.isArray(value)) return writeList(walk, name, value, slot);
  const plan = slot.usualPlan(value);
  if (plan) writeInstance(walk, name, value, plan, slot.selection);
  else writeUnplanned(walk, name, value, slot);
}

function writeUnplanned(walk: Walk, name: Name | undefined, value: object, slot: Slot): void {
  const { scope } = slot;
  const { settings } = walk;
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype !== null && prototype !== Object.prototype) {
    const handler = scope.handlerFor(prototype);
    if (handler) {
      return writeInstead(
        walk,
        name,
        value,
        handler.serialize(value, settings.context),
        slot.retyped(scope.wireOf(handler)),
      );
    }
    if (value instanceof Date) return writeDate(walk, name, value, DATETIME, scope);
    if (writeReady(walk, name, value, slot)) return;
    if (isMap(value)) return writeMap(walk, name, value, undefined, slot);
    if (isBoxed(value)) return writeScalar(walk, name, value.valueOf());
    // Before toJSON, since that of an ORM's collection flattens its entities, hidden fields and all.
    if (isSequence(value) && !(ArrayBuffer.isView(value) && hasToJson(value)))
      return writeList(walk, name, value, slot);
  }
  if (isThenable(value)) return writeLater(walk, name, value, slot, writeValue);
  const json = hasToJson(value) ? jsonOf(value, scope, settings) : value;
  if (json !== value) writeInstead(walk, name, value, json, slot);
  else if (isPlainObject(value)) writePlainObject(walk, name, value, slot);
  else writeInstance(walk, name, value, planOfUndefined(value, scope, settings), slot.selection);
}

function writeTyped(walk: Walk, name: Name | undefined, value: object, type: TypePlan, slot: Slot): void {
  const { scope } = slot;
  if (type.kind === 'datetime' && value instanceof Date && value.constructor === Date)
    return writeDate(walk, name, value, type, scope);
  if (type.kind === 'list' && !type.loose && Array.isArray(value))
    return writeList(walk, name, value, slot.retyped(type.item));
  const plan = slot.usualPlan(value);
  if (plan) writeInstance(walk, name, value, plan, slot.selection);
  else writeConverted(walk, name, value, type, slot);
}

function writeConverted(walk: Walk, name: Name | undefined, value: object, type: TypePlan, slot: Slot): void {
  const { kind } = type;
  const { scope } = slot;
  const { settings } = walk;
  if (isThenable(value)) return writeLater(walk, name, value, slot, writeValue);
  const hidden = hiddenPlan(value, scope);
  if (hidden) return writeInstance(walk, name, value, hidden, slot.selection);
  if (kind === 'datetime' && value instanceof Date) return writeDate(walk, name, value, type, scope);
  if (type.loose) {
    if (isList(value, scope)) return writeList(walk, name, value, slot);
    if (isMap(value)) return writeMap(walk, name, value, undefined, slot);
    if (value instanceof Date && kind === 'object') return writeUntyped(walk, name, value, slot.retyped(undefined));
  }
  if (kind === 'handler') {
    return writeInstead(walk, name, value, type.handler.serialize(value, settings.context), slot.retyped(type.wire));
  }
  if (kind === 'list' || kind === 'set') {
    if (isSequence(value)) return writeList(walk, name, value, slot.retyped(type.item));
    if (writeReady(walk, name, value, slot.retyped(type.item))) return;
  } else if (kind === 'map') {
    if (isMap(value) || isPlainObject(value)) return writeMap(walk, name, value, type.key, slot.retyped(type.value));
  } else if (kind === 'object') {
    if (value.constructor !== type.target) {
      if (writeReady(walk, name, value, slot)) return;
      if (isList(value, scope)) return writeList(walk, name, value, slot);
    }
    const row = rowOf(value, type.target, scope, settings);
    if (!row) throw wrongType(type, value, scope);
    const plan = scope.planAs(type.target, row);
    if (!hasToJson(row) || !showsNothing(row, plan)) return writeInstance(walk, name, row, plan, slot.selection);
    return writeInstead(walk, name, row, jsonOf(row, scope, settings), slot.retyped(undefined));
  } else {
    const simple = simplify(value, scope, settings);
    return simple === null ? writeScalar(walk, name, null) : writeTypedScalar(walk, name, simple, type, scope);
  }
  throw wrongType(type, value, scope);
}

/** Writes what a handler or `toJSON` gave. The original stays an ancestor, or a cycle through it would not show. */
function writeInstead(walk: Walk, name: Name | undefined, original: object, value: unknown, slot: Slot): void {
  walk.trail.enterOnce(original);
  writeValue(walk, name, value, slot);
  walk.trail.leave();
}
