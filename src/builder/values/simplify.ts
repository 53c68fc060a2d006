import { Fault } from '../../errors/fault.js';
import { kindOf, mismatch, NO_VALUE, toEnum, toScalar } from '../../metadata/scalars.js';
import type { Scope, TypePlan } from '../../plan/plan.js';
import { isCompoundKind } from '../../plan/type-plan.js';
import { jsonOf } from '../foreign-json.js';
import { hasToJson, isBoxed } from '../kinds.js';
import type { Settings } from '../settings.js';

/** What a value object such as a Decimal or an ObjectId stands for. Any other value is given back as it is. */
export function simplify(value: unknown, scope: Scope, settings: Settings): unknown {
  if (typeof value !== 'object' || value === null || value instanceof Date) return value;
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype === null || scope.planFor(prototype)) return value;
  const handler = scope.handlerFor(prototype);
  if (handler) return handler.serialize(value, settings.context);
  if (isBoxed(value)) return value.valueOf();
  return hasToJson(value) ? jsonOf(value, scope, settings) : value;
}

/** The text of a map's key. */
export function keyText(key: unknown, type: TypePlan | undefined, scope: Scope, settings: Settings): string {
  if (type?.kind === 'handler') {
    const isWritten = typeof key !== 'object' && type.handler.type !== undefined;
    return keyText(isWritten ? key : type.handler.serialize(key, settings.context), type.wire, scope, settings);
  }
  const simple = simplify(key, scope, settings);
  const kind = type?.kind ?? (simple instanceof Date ? 'datetime' : 'string');
  if (isCompoundKind(kind)) {
    throw new Fault('wrong_type', `is declared with keys of type '${kind}', which cannot be written as text`);
  }
  const converted = type?.kind === 'enum' ? toEnum(type.values, simple) : toScalar(kind as 'string', simple);
  if (converted !== NO_VALUE) return converted instanceof Date ? converted.toISOString() : String(converted);
  const found = type
    ? `${mismatch(kind, simple)}, where '${kind}' is declared`
    : `${kindOf(simple)}, which is not text`;
  throw new Fault('wrong_type', `has a key that is ${found}`);
}
