import type { Target } from '../../metadata/value-type.js';
import { checkQuery } from '../criteria.js';
import { isOvertaken, NotFoundError, StaleRevisionError } from '../errors.js';
import { idOf } from '../ids.js';
import { relationsOf } from '../relations.js';
import type { Id, Load, Query, Row, Store } from '../store.js';
import { ScopedWrite } from './scoped-write.js';
import { VisibleRows, type RowScope } from './visible-rows.js';

/** Each lost round means that another writer got through, so this many can write one row at once. */
const MOST_ATTEMPTS = 100;

/**
 * A view of a store that has only the rows in a scope. It costs nothing to make, so make one per request.
 *
 * @example scopedStore(store, (target) => (target === Order ? { customer: user.id } : undefined))
 */
export function scopedStore(store: Store, scope: RowScope): Store {
  const rows = new VisibleRows(store, scope);

  // The revision is read before the scope is checked: a row that leaves the scope in between has another by then.
  async function findVisible<T>(target: Target<T>, id: Id, load: Load | undefined): Promise<Row<T> | null> {
    const row = await store.find(target, id, { load });
    if (row === null) return null;
    const stored = idOf(target, row.object) ?? id;
    return (await rows.among(target, [stored]))(stored) ? row : null;
  }

  async function pruned<T>(target: Target<T>, row: Row<T>): Promise<Row<T>> {
    await rows.prune(target, [row.object]);
    return row;
  }

  /** Writes at the revision that was checked, and checks again if another writer came first. */
  async function writeChecked<Result>(
    [target, id]: [Target, Id],
    { load, revision }: { load?: Load; revision?: string | undefined },
    write: (current: Row<unknown>) => Promise<Result>,
  ): Promise<Result> {
    for (let attempt = 1; ; attempt++) {
      const current = await findVisible(target, id, load);
      if (current === null) throw new NotFoundError(target, id);
      if (revision !== undefined && revision !== (current.revision ?? revision))
        throw new StaleRevisionError(target, id);
      try {
        return await write({ object: current.object, revision: revision ?? current.revision });
      } catch (error) {
        if (!isOvertaken(error) || revision !== undefined || attempt === MOST_ATTEMPTS) throw error;
      }
    }
  }

  return {
    knows: (target) => store.knows(target),
    relations: (target) => relationsOf(store, target),
    ...(store.properties && { properties: (target) => store.properties?.(target) ?? [] }),
    keeps: (target, property) => store.keeps?.(target, property) ?? true,
    storedColumns: (target) => store.storedColumns?.(target) ?? [],
    check: (target, usage) => store.check?.(target, usage) ?? [],
    async find(target, id, options = {}) {
      const row = await findVisible(target, id, options.load);
      return row && pruned(target, row);
    },
    async list<T>(target: Target<T>, query: Query = {}) {
      checkQuery(target, query);
      const where = rows.criteria(target);
      for (const criterion of query.where ?? []) where.push(...(await rows.confine(target, criterion)));
      const listing = await store.list(target, { ...query, where });
      await rows.prune(
        target,
        listing.rows.map((row) => row.object),
      );
      return listing;
    },
    async insert(target, values, options) {
      const approved = await new ScopedWrite(rows, target, undefined, values).approve();
      return pruned(target, await store.insert(target, approved, options));
    },
    async update(target, id, values, options = {}) {
      const { relations } = new ScopedWrite(rows, target, id, values);
      const load = Object.fromEntries(relations.map(({ property }) => [property, {}]));
      const row = await writeChecked([target, id], { ...options, load }, async ({ object, revision }) => {
        const write = new ScopedWrite(rows, target, idOf(target, object) ?? id, values);
        const approved = await write.approve(object as Record<string, unknown>);
        return store.update(target, id, approved, { ...options, revision });
      });
      return pruned(target, row);
    },
    async remove(target, id, options = {}) {
      await writeChecked([target, id], options, ({ revision }) => store.remove(target, id, { ...options, revision }));
    },
    ...(store.removeAll && {
      removeAll: async (target, ids) => store.removeAll?.(target, ids.filter(await rows.among(target, ids))),
    }),
  };
}
