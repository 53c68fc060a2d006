import type { Target } from '../metadata/value-type.js';
import { objectsById } from './by-ids.js';
import { brokenLink, invalidQuery, unknownClass, type StoreError } from './errors.js';
import { idOf, isId } from './ids.js';
import { declaredRelations, linkedIds, membersOf, relationNamed, relationsOf } from './relations.js';
import type { Load, Query, Relation, Row, Store, Values } from './store.js';

/**
 * One store over several: each class goes to the first that knows it. A relation may lead to another store. Its own
 * store then keeps the ids as a plain value, and they are checked on writing and replaced by objects on loading.
 */
export function combineStores(...stores: readonly Store[]): Store {
  function home(target: Target): Store {
    const store = stores.find((candidate) => candidate.knows(target));
    if (store === undefined) throw unknownClass(target);
    return store;
  }

  function crossing(target: Target): Relation[] {
    const local = relationsOf(home(target), target).map((relation) => relation.property);
    return declaredRelations(target).filter((one) => combined.knows(one.target) && !local.includes(one.property));
  }

  function crosses(target: Target, property: string): boolean {
    return crossing(target).some((relation) => relation.property === property);
  }

  /** The part of `load` that the class's own store can do. */
  function localLoad(target: Target, load: Load = {}): Load {
    const entries = Object.entries(load).flatMap(([property, nested]) => {
      const relation = relationNamed(combined, target, property);
      const local = localLoad(relation.target, nested);
      return crosses(target, property) ? [] : [[property, local]];
    });
    return Object.fromEntries(entries);
  }

  /** The error for a criterion's path that no single store can follow. */
  function acrossIn(target: Target, path: string): StoreError | undefined {
    const [head = '', ...rest] = path.split('.');
    const relation = relationsOf(combined, target).find(({ property }) => property === head);
    if (relation === undefined) return undefined;
    if (crosses(target, head) && (rest.length > 0 || relation.many)) {
      return invalidQuery(target, head, 'leads to another store, so only a single id can be compared');
    }
    return rest.length > 0 ? acrossIn(relation.target, rest.join('.')) : undefined;
  }

  async function loadAcross(target: Target, objects: Record<string, unknown>[], load: Load = {}): Promise<void> {
    if (objects.length === 0) return;
    for (const { property, target: related, many } of relationsOf(combined, target)) {
      const nested = Object.hasOwn(load, property) ? load[property] : undefined;
      const held = (object: Record<string, unknown>): Record<string, unknown>[] => membersOf(object[property]);
      if (!crosses(target, property)) {
        if (nested) await loadAcross(related, [...new Set(objects.flatMap(held))], nested);
        continue;
      }
      const ids = objects.map((object) => held(object).map((one) => (isId(one) ? one : idOf(related, one))));
      const found = nested && (await objectsById(combined, related, ids.flat(), { load: nested }));
      objects.forEach((object, at) => {
        const members = found && ids[at]?.flatMap((id) => found.get(String(id)) ?? []);
        object[property] = members && (many ? members : (members[0] ?? null));
      });
    }
  }

  async function checkLinks(target: Target, values: Values): Promise<void> {
    for (const relation of crossing(target)) {
      if (values[relation.property] === undefined) continue;
      const ids = linkedIds(target, relation, values[relation.property]);
      const found = await objectsById(combined, relation.target, ids);
      if (!ids.every((id) => found.has(String(id)))) throw brokenLink(target, relation.property);
    }
  }

  async function finish<T>(target: Target<T>, row: Row<T>, load: Load | undefined): Promise<Row<T>> {
    await loadAcross(target, [row.object as Record<string, unknown>], load);
    return row;
  }

  const combined: Store = {
    knows: (target) => stores.some((store) => store.knows(target)),
    relations: (target) => [...relationsOf(home(target), target), ...crossing(target)],
    ...(stores.every((store) => store.properties) && {
      properties: (target) => home(target).properties?.(target) ?? [],
    }),
    keeps: (target, property) => home(target).keeps?.(target, property) ?? true,
    storedColumns: (target) => home(target).storedColumns?.(target) ?? [],
    check(target, usage) {
      const local = usage.filters.filter((property) => acrossIn(target, property) === undefined);
      const across = usage.filters.flatMap((property) => acrossIn(target, property)?.message ?? []);
      return [...across, ...(home(target).check?.(target, { ...usage, filters: local }) ?? [])];
    },
    async find(target, id, options = {}) {
      const row = await home(target).find(target, id, { ...options, load: localLoad(target, options.load) });
      return row && finish(target, row, options.load);
    },
    async list<T>(target: Target<T>, query: Query = {}) {
      const [refusal] = (query.where ?? []).flatMap(({ property }) => acrossIn(target, property) ?? []);
      if (refusal) throw refusal;
      const listing = await home(target).list(target, { ...query, load: localLoad(target, query.load) });
      const objects = listing.rows.map((row) => row.object as Record<string, unknown>);
      await loadAcross(target, objects, query.load);
      return listing;
    },
    async insert(target, values, options = {}) {
      await checkLinks(target, values);
      const row = await home(target).insert(target, values, { ...options, load: localLoad(target, options.load) });
      return finish(target, row, options.load);
    },
    async update(target, id, values, options = {}) {
      await checkLinks(target, values);
      const row = await home(target).update(target, id, values, { ...options, load: localLoad(target, options.load) });
      return finish(target, row, options.load);
    },
    remove: async (target, id, options) => home(target).remove(target, id, options),
    async removeAll(target, ids) {
      const store = home(target);
      if (store.removeAll) return store.removeAll(target, ids);
      for (const id of ids) if (await store.find(target, id)) await store.remove(target, id);
    },
  };
  return combined;
}
