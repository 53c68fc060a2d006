import { isRecord } from '../../data/members.js';
import type { Constraints } from '../../metadata/definition.js';

/** Reports each constraint that a converted value breaks. It never quotes the value. */
export type Check = (value: unknown, reading: { fault(code: string, predicate: string): unknown }) => void;

/** Undefined when there is nothing to check. */
export function constraintsOf({ minimum, maximum, minLength, maxLength, pattern }: Constraints): Check | undefined {
  if ([minimum, maximum, minLength, maxLength, pattern].every((bound) => bound === undefined)) return undefined;
  const expression = pattern === undefined ? undefined : compile(pattern);
  return (value, reading) => {
    if (minimum !== undefined || maximum !== undefined) {
      // Text counts too: a decimal kept as a string, or an untyped property, must not slip past its range.
      const amount = typeof value === 'string' && value.trim() !== '' ? Number(value) : value;
      if (typeof amount !== 'bigint' && (typeof amount !== 'number' || Number.isNaN(amount))) {
        reading.fault('invalid_type', 'must be a number');
      } else if (minimum !== undefined && amount < minimum) reading.fault('too_small', `must be at least ${minimum}`);
      else if (maximum !== undefined && amount > maximum) reading.fault('too_large', `must be at most ${maximum}`);
    }
    if (minLength !== undefined || maxLength !== undefined) {
      const length = lengthOf(value);
      const units = (count: number): string =>
        `${count} ${typeof value === 'string' ? 'character' : 'item'}${count === 1 ? '' : 's'}`;
      if (length === undefined) reading.fault('invalid_type', 'must be a string or a list');
      else if (minLength !== undefined && length < minLength) {
        reading.fault('too_short', `must have at least ${units(minLength)}`);
      } else if (maxLength !== undefined && length > maxLength) {
        reading.fault('too_long', `must have at most ${units(maxLength)}`);
        // A pattern may be slow on long text, and the length bound is what limits it.
        return;
      }
    }
    if (expression === undefined) return;
    if (typeof value !== 'string') reading.fault('invalid_type', 'must be a string');
    else if (!expression.test(value)) reading.fault('pattern_mismatch', `must match ${String(expression)}`);
  };
}

/** Text is read as JSON Schema reads it. The flags `g` and `y` would make one test depend on the last. */
function compile(pattern: string | RegExp): RegExp {
  if (typeof pattern === 'string') return new RegExp(pattern, 'u');
  return new RegExp(pattern.source, pattern.flags.replace(/[gy]/g, ''));
}

function lengthOf(value: unknown): number | undefined {
  if (typeof value === 'string') return value.length - (value.match(/[\u{10000}-\u{10ffff}]/gu)?.length ?? 0);
  if (Array.isArray(value)) return value.length;
  if (value instanceof Set || value instanceof Map) return value.size;
  return isRecord(value) ? Object.keys(value).length : undefined;
}
