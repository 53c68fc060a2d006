import type { Target } from '../metadata/value-type.js';
import { idCriteria, idOf, idProperties } from './ids.js';
import type { Id, Query, Store } from './store.js';

/** Few enough parameters for one statement in SQLite, PostgreSQL and MySQL. */
const BATCH = 30_000;

export function batchesOf<Item>(items: readonly Item[], size = BATCH): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) => items.slice(at * size, (at + 1) * size));
}

/** The objects that have one of these ids and meet the query, by id as text. */
export async function objectsById(
  store: Store,
  target: Target,
  ids: readonly unknown[],
  { where = [], load }: Query = {},
): Promise<Map<string, Record<string, unknown>>> {
  const objects = new Map<string, Record<string, unknown>>();
  const parts = idProperties(target).length;
  for (const batch of batchesOf([...new Set(ids as Id[])], Math.floor(BATCH / parts))) {
    const { rows } = await store.list(target, { where: [...idCriteria(target, batch), ...where], load });
    for (const { object } of rows) objects.set(String(idOf(target, object)), object as Record<string, unknown>);
  }
  if (parts === 1) return objects;
  const wanted = new Set(ids.map(String));
  return new Map([...objects].filter(([id]) => wanted.has(id)));
}
