import { DefinitionError } from '../../errors/errors.js';
import { displayName } from '../../metadata/registry.js';
import type { Target } from '../../metadata/value-type.js';
import type { Usage } from '../../store/store.js';
import type { Database } from './database.js';
import { associationAt, type Table } from './table.js';

/** A sentence for each thing that a route asks of a class and that the store could not do right. */
export function checkUsage(database: Database, target: Target, usage: Usage): readonly string[] {
  try {
    const table = database.table(target);
    const name = displayName(target);
    const strays = [...new Set([...usage.filters, ...usage.sort])].filter((path) => !isStored(database, table, path));
    return [
      ...strays.map((path) => `${name}.${path} is not a column, so the database cannot filter or sort by it.`),
      ...(database.faults?.(table, usage) ?? []),
    ];
  } catch (error) {
    if (error instanceof DefinitionError) return error.mistakes;
    throw error;
  }
}

function isStored(database: Database, table: Table, path: string): boolean {
  const [head = '', ...rest] = path.split('.');
  const association = associationAt(table, head);
  if (association === undefined) return table.column(path) !== undefined;
  return rest.length === 0 || isStored(database, database.table(association.target), rest.join('.'));
}
