import type { Target } from '../../metadata/value-type.js';
import { checkQuery } from '../criteria.js';
import { NotFoundError, StaleRevisionError } from '../errors.js';
import type { Id, Query, Store } from '../store.js';
import type { Entry } from './entry.js';
import { checkLoad, rowOf, select } from './reading.js';
import { Tables, type MemoryTable } from './tables.js';
import { insertEntry, removeEntries, updateEntry } from './writing.js';

/**
 * A store that keeps copies of its rows in memory, for tests and prototypes.
 *
 * @example memoryStore([Order, { type: Customer, unique: ['email'], mappedBy: { orders: 'customer' } }])
 */
export function memoryStore(classes: readonly (Target | MemoryTable)[]): Store {
  const tables = new Tables(classes);
  for (const { type, rows = [] } of tables.all.values()) for (const values of rows) insertEntry(tables, type, values);

  function current(target: Target, id: Id, revision: string | undefined): Entry {
    const entry = tables.entry(target, id);
    if (entry === undefined) throw new NotFoundError(target, id);
    if (revision !== undefined && revision !== entry.revision) throw new StaleRevisionError(target, id);
    return entry;
  }

  return {
    knows: (target) => tables.knows(target),
    relations: (target) => tables.relations(target),
    properties: (target) => (tables.knows(target) ? [...(tables.of(target).properties.get(target) ?? [])] : []),
    async find(target, id, { load } = {}) {
      checkLoad(tables, target, load);
      const entry = tables.entry(target, id);
      return entry === undefined ? null : rowOf(tables, entry, load);
    },
    async list<T>(target: Target<T>, query: Query = {}) {
      checkQuery(target, query);
      const { offset = 0, limit = Infinity, load } = query;
      checkLoad(tables, target, load);
      const entries = select(tables, target, query);
      const rows = entries.slice(offset, offset + limit).map((entry) => rowOf<T>(tables, entry, load));
      return query.count ? { rows, total: entries.length } : { rows };
    },
    async insert(target, values, { load } = {}) {
      checkLoad(tables, target, load);
      return rowOf(tables, insertEntry(tables, target, values), load);
    },
    async update(target, id, values, { load, revision } = {}) {
      checkLoad(tables, target, load);
      const entry = current(target, id, revision);
      updateEntry(tables, entry, values);
      return rowOf(tables, entry, load);
    },
    async remove(target, id, options = {}) {
      removeEntries(tables, target, [current(target, id, options.revision)]);
    },
    async removeAll(target, ids) {
      removeEntries(
        tables,
        target,
        ids.flatMap((id) => tables.entry(target, id) ?? []),
      );
    },
  };
}
