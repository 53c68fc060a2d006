import { HttpError } from '../../http/problems/http-error.js';
import { displayName } from '../../metadata/registry.js';
import { NO_VALUE } from '../../metadata/scalars.js';
import type { Target } from '../../metadata/value-type.js';
import { isUnreadableValue } from '../../store/errors.js';
import { idOf, idProperties } from '../../store/ids.js';
import type { Criterion, Id, Load, Row } from '../../store/store.js';
import type { Caller } from '../request/caller.js';
import type { Match } from '../request/router.js';
import { fieldAt, fromText } from './fields.js';

/** What the path's parameters ask of a row. Undefined if one has a value that no row can hold. */
export function pathCriteria(caller: Caller, { endpoint, params }: Match): Criterion[] | undefined {
  const plan = caller.plan(endpoint);
  const where = [...endpoint.keys].map(([name, property]): Criterion => {
    const { type } = fieldAt(plan, caller.store, property);
    return { property, operator: 'eq', value: fromText(type, params[name] as string, caller.context) };
  });
  return where.some(({ value }) => value === NO_VALUE) ? undefined : where;
}

/** The one row that an element route leads to. */
export async function findRow(caller: Caller, match: Match, load?: Load): Promise<Row<unknown> | undefined> {
  const { type, name } = match.endpoint;
  const where = pathCriteria(caller, match);
  if (!where) return undefined;
  const id = where.length === idProperties(type).length ? idAmong(type, where) : undefined;
  if (id !== undefined) return (await caller.store.find(type, id, { load }).catch(asNothing)) ?? undefined;
  const { rows = [] } = (await caller.store.list(type, { where, limit: 2, load }).catch(asNothing)) ?? {};
  if (rows.length < 2) return rows[0];
  const message = `More than one ${displayName(type)} matches this path of route '${name}'.`;
  throw new HttpError(409, message, { code: 'ambiguous_path' });
}

/** The path's criteria for a collection. Below a row that is missing there is no collection, not an empty one. */
export async function collectionCriteria(caller: Caller, match: Match): Promise<Criterion[]> {
  const where = pathCriteria(caller, match);
  if (!where) throw new HttpError(404);
  for (const { property, value } of where) {
    const { relation } = fieldAt(caller.plan(match.endpoint), caller.store, property);
    if (relation && !(await caller.store.find(relation.target, value as Id).catch(asNothing))) throw new HttpError(404);
  }
  return where;
}

/** The id that a path's criteria spell out, if they have all of it. */
export function idAmong(type: Target, where: readonly Criterion[]): Id | undefined {
  return idOf(type, Object.fromEntries(where.map(({ property, value }) => [property, value])));
}

/** No row has a value that the store cannot even read. */
function asNothing(error: unknown): null {
  if (isUnreadableValue(error)) return null;
  throw error;
}
