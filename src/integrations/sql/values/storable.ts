import { NO_VALUE, toScalar } from '../../../metadata/scalars.js';
import { sameValue } from '../../../store/copy.js';
import type { Column } from '../table.js';
import { likeProperty } from './conversion.js';
import { DAY, fit, isInstance } from './fit.js';
import { jsonOf } from './structures.js';

/** What the application's own conversion makes of a value, or `NO_VALUE` if it throws. */
export function transformed({ transform }: Column, value: unknown): unknown {
  try {
    return transform ? transform(value) : value;
  } catch {
    return NO_VALUE;
  }
}

/** The value to hand to the ORM for a column, or `NO_VALUE`. */
export function storable(column: Column, given: unknown): unknown {
  if (given === null) return null;
  const meant = likeProperty(column, given);
  const value = meant === NO_VALUE ? given : meant;
  const made = transformed(column, value);
  if (made === NO_VALUE) return NO_VALUE;
  // The ORM applies the conversion itself, so a value that it changes can only be checked.
  if (made === value && !(column.transform && isInstance(made))) return fit(column.type, value);
  if (isInstance(made) || typeof made === 'function') return value;
  const fitted = fit(column.type, made);
  const isScalar = typeof made !== 'object' && fitted !== NO_VALUE;
  return isScalar || sameValue(fitted, made) || ['figure', 'interval'].includes(column.type.kind) ? value : NO_VALUE;
}

/**
 * Whether a value is the one that is held, as a response shows it. Writing it would at best do nothing, and at worst
 * lose what is not shown, such as microseconds.
 */
export function isUnchanged(column: Column, held: unknown, given: unknown): boolean {
  if (sameValue(held, given)) return true;
  if (held === null || held === undefined || given === null) return false;
  if (typeof held === 'object' && !isInstance(given) && jsonOf(held) === (jsonOf(given) ?? NO_VALUE)) return true;
  if (column.transform) return false;
  const { type } = column;
  const [before, after] = [fit(type, held), fit(type, given)];
  if (before === NO_VALUE || after === NO_VALUE) return false;
  if (type.kind === 'number' && typeof after === 'number') return toScalar('number', before) === after;
  if (type.declared === 'date' && before instanceof Date && after instanceof Date) {
    return Math.floor(before.getTime() / DAY) * DAY === after.getTime();
  }
  return sameValue(before, after);
}
