import { ValidationError } from '../../errors/errors.js';
import type { Values } from '../../store/store.js';
import { lacking, unfit } from './driver-errors.js';
import type { Column, Table } from './table.js';

/**
 * The error to throw for one that ended a write. An ORM converts values by itself, also null and on reading the row
 * back. If a column's conversion throws the same again for the value that was given, that value is at fault.
 */
export function blamed(table: Table, values: Values, error: unknown): unknown {
  if (!(error instanceof Error)) return error;
  const column = table.columns.find((one) => faultOf(one, values) === error.message);
  if (column === undefined) return error;
  const isMissing = (column.read(values) ?? null) === null;
  const refusal = new ValidationError([(isMissing ? lacking : unfit)(table, column.property)]);
  return Object.defineProperty(refusal, 'cause', { value: error });
}

function faultOf(column: Column, values: Values): string | undefined {
  try {
    if (column.transform) column.restore?.(column.transform(column.read(values)) ?? null);
    return undefined;
  } catch (error) {
    return error instanceof Error ? error.message : undefined;
  }
}
