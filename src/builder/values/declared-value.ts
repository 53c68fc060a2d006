import { isPlainObject } from '../../data/members.js';
import { Fault } from '../../errors/fault.js';
import { kindOf, mismatch } from '../../metadata/scalars.js';
import type { Target } from '../../metadata/value-type.js';
import type { Scope, TypePlan } from '../../plan/plan.js';
import { jsonOf } from '../foreign-json.js';
import { hasToJson, isMap, isSequence, type Sequence } from '../kinds.js';
import type { Settings } from '../settings.js';

/** Stands for the type of a Date that nothing declares. */
export const DATETIME: TypePlan = { kind: 'datetime' };

/** The object whose properties a declared class describes. A foreign model keeps them behind its `toJSON`. */
export function rowOf(value: object, target: Target, scope: Scope, settings: Settings): object | undefined {
  if ((typeof target === 'function' && value instanceof target) || isPlainObject(value)) return value;
  if (scope.planFor(Object.getPrototypeOf(value) as object)) return value;
  if (isMap(value)) return Object.fromEntries(value) as object;
  const row = hasToJson(value) ? jsonOf(value, scope, settings) : value;
  return typeof row === 'object' && row !== null && !Array.isArray(row) ? row : undefined;
}

/** An iterable whose class has a definition is an object first. */
export function isList(value: object, scope: Scope): value is Sequence {
  if (Array.isArray(value)) return true;
  return isSequence(value) && !scope.planFor(Object.getPrototypeOf(value) ?? Object.prototype);
}

export function wrongType(type: TypePlan, value: unknown, scope: Scope): Fault {
  const declared = type.kind === 'object' ? scope.plan(type.target).name : type.kind;
  const choices = type.kind === 'enum' ? `: ${type.values.join(', ')}` : '';
  if (type === DATETIME) return new Fault('invalid_value', `holds ${kindOf(value)}`);
  return new Fault('wrong_type', `is declared '${declared}' but holds ${mismatch(type.kind, value)}${choices}`);
}
