import { Fault } from '../../errors/fault.js';
import type { Name } from '../../formats/writer.js';
import { NO_VALUE, toEnum, toScalar } from '../../metadata/scalars.js';
import type { Scope, TypePlan } from '../../plan/plan.js';
import { isCompoundKind } from '../../plan/type-plan.js';
import { digitsOf } from '../../resource/digits.js';
import { Slot } from '../slot.js';
import type { Walk } from '../walk.js';
import { wrongType } from './declared-value.js';

/** Writes a value that is no object. What JSON has no form for is left out, or is null in a list. */
export function writeScalar(walk: Walk, name: Name | undefined, value: unknown): void {
  const { writer } = walk;
  if (typeof value === 'string') writer.string(name, value);
  else if (typeof value === 'number') {
    if (!Number.isFinite(value)) throw new Fault('invalid_value', `holds ${value}, which has no written form`);
    writer.number(name, value);
  } else if (typeof value === 'boolean') writer.boolean(name, value);
  else if (typeof value === 'bigint') writer.bigint(name, value);
  else if (name === undefined || (value === null && !walk.settings.omitNulls)) writer.null(name);
}

export function writeTypedScalar(
  walk: Walk,
  name: Name | undefined,
  value: unknown,
  type: TypePlan,
  scope: Scope,
): void {
  const { kind } = type;
  if (kind === 'handler') {
    // What is not an instance of the handler's class is in its written form already, as in a row from a driver.
    const written = type.handler.type ? value : type.handler.serialize(value, walk.settings.context);
    return walk.writeValue(walk, name, written, new Slot(type.wire, scope, undefined));
  }
  const isCompound = isCompoundKind(kind);
  const converted = isCompound ? NO_VALUE : kind === 'enum' ? toEnum(type.values, value) : toScalar(kind, value);
  if (converted === NO_VALUE && isCompound && type.loose) return writeScalar(walk, name, value);
  if (converted === NO_VALUE) throw wrongType(type, value, scope);
  if (typeof converted === 'object') walk.writer.date(name, converted);
  else writeScalar(walk, name, converted);
}

export function writeDate(walk: Walk, name: Name | undefined, value: Date, type: TypePlan, scope: Scope): void {
  if (Number.isNaN(value.getTime())) throw wrongType(type, value, scope);
  walk.writer.date(name, value);
}

/** Writes a parsed number that a double cannot hold as it was read, and says whether `holder[step]` is one. */
export function writeExactNumber(
  walk: Walk,
  name: Name | undefined,
  value: unknown,
  holder: object,
  step: string | number,
): boolean {
  const digits = typeof value === 'number' ? digitsOf(holder, step, value) : undefined;
  if (digits !== undefined) walk.writer.number(name, value as number, digits);
  return digits !== undefined;
}
