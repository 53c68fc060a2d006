import { sameValue } from '../../../store/copy.js';
import { convertLike } from '../../../store/criteria.js';
import { attempted } from '../../../store/state/private-state.js';
import type { Column } from '../table.js';
import type { ColumnKind } from './column-type.js';

/** What an application's conversion of a column was seen to do. It declares none of this, so it is tried on a few values. */
export interface Conversion {
  /** Whether equal values of the property are equal in the column, and no others. Not so with salted encryption. */
  readonly keepsEquality: boolean;
  /** Whether the column has the order and the text of the property. Cents keep the order of euros. */
  readonly keepsOrder: boolean;
  /** A value of the property, if all that were seen are numbers, flags or times. */
  readonly example?: unknown;
}

const NONE: Conversion = { keepsEquality: true, keepsOrder: true };
const UNKNOWN: Conversion = { keepsEquality: false, keepsOrder: false };

const NUMBERS = [1, 2, 25, 100];
const TEXTS = ['10', '9', 'A b'];

/** Values of a column, in ascending order. */
const PROBES: Partial<Record<ColumnKind, () => readonly unknown[]>> = {
  integer: () => NUMBERS,
  number: () => NUMBERS,
  boolean: () => [false, true],
  datetime: () => [new Date('2001-09-30T23:00:00Z'), new Date('2001-10-01T01:00:00Z'), new Date('2030-01-01')],
  date: () => ['2001-09-30', '2001-10-01', '2030-01-01'],
  bytes: () => [Buffer.from('00112233445546778899aabbccddeeff', 'hex')],
};

const known = new WeakMap<Column, Conversion>();

export function conversionOf(column: Column): Conversion {
  if (!known.has(column)) known.set(column, tried(column));
  return known.get(column) as Conversion;
}

/** Text as the number, flag or time that the property holds, since nothing else converts it where no type is declared. */
export function likeProperty(column: Column, value: unknown): unknown {
  const example = typeof value === 'string' ? conversionOf(column).example : undefined;
  return example === undefined ? value : convertLike(example, value);
}

function tried({ type, transform, restore }: Column): Conversion {
  if (!transform || !restore) return NONE;
  const probes = type.values ?? PROBES[type.kind]?.() ?? TEXTS;
  // Drivers give large and exact numbers as text.
  const restored = probes.flatMap((probe) =>
    [...attempted(() => restore(probe)), ...attempted(() => restore(String(probe)))].slice(0, 1),
  );
  if (sameValue(restored, probes)) return NONE;
  if (restored.length < probes.length) return UNKNOWN;
  const isBack = (probe: unknown, at: number): boolean =>
    attempted(() => transform(restored[at])).some(
      (made) => sameValue(made, probe) || (typeof probe === 'number' && Math.abs(Number(made) - probe) < 1e-9),
    );
  const isUniform = new Set(restored.map(scalarKindOf)).size === 1 && scalarKindOf(restored[0]) !== undefined;
  const rises = restored.every((value, at) => at === 0 || Number(value) > Number(restored[at - 1]));
  const isOrdered = type.kind !== 'bytes' && type.kind !== 'enum' && type.kind in PROBES;
  const keepsEquality = probes.every(isBack);
  return {
    keepsEquality,
    keepsOrder: isOrdered && rises && keepsEquality,
    example: isUniform ? restored[0] : undefined,
  };
}

function scalarKindOf(value: unknown): string | undefined {
  return value instanceof Date ? 'time' : ['number', 'bigint', 'boolean'].find((kind) => kind === typeof value);
}
