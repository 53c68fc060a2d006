import { anything, enforce, keys, type Rule } from '../../metadata/rules.js';
import type { Target } from '../../metadata/value-type.js';
import { checkQuery } from '../../store/criteria.js';
import { relationNamed } from '../../store/relations.js';
import type { Listing, Load, Query, Row, Store } from '../../store/store.js';
import type { RestClass, RestStoreOptions } from './options.js';
import { readWindow } from './paging.js';
import { parametersOf } from './query.js';
import { listUrl, RowReader } from './reader.js';
import { Remote } from './remote.js';
import { insert, remove, update } from './writes.js';

/** How many rows of a list have their relations and missing parts requested at once. */
const AT_ONCE = 6;

const named = (...names: string[]): Rule => keys(Object.fromEntries(names.map((name) => [name, anything])));
const RULES = {
  read: named('load'),
  list: named('where', 'sort', 'limit', 'offset', 'count', 'load'),
  update: named('load', 'revision', 'reset'),
  remove: named('revision'),
};

/**
 * A `Store` whose rows live behind a REST API, in HAL, plain JSON or XML.
 *
 * @example new ObjectManager(restStore('https://shop.example/v2', [Order, { type: Person, name: 'people' }]))
 */
export function restStore(
  url: string | URL,
  classes: readonly (Target | RestClass)[],
  options: RestStoreOptions = {},
): Store {
  const remote = new Remote(url, classes, options);
  const checked = (target: Target, load: Load = {}): Load => {
    for (const [property, inner] of Object.entries(load))
      checked(relationNamed(remote, target, property).target, inner);
    return load;
  };
  return {
    knows: (target) => remote.knows(target),
    relations: (target) => remote.relations(target),
    async find(target, id, options = {}) {
      enforce(RULES.read, options);
      const reader = new RowReader(remote);
      const received = await reader.byId(target, id);
      return received && reader.row(target, received, options.load);
    },
    async list(target, query = {}) {
      enforce(RULES.list, query, 'query');
      return list(remote, target, { ...query, load: checked(target, query.load) });
    },
    async insert(target, values, options = {}) {
      enforce(RULES.read, options);
      return insert(remote, target, values, checked(target, options.load));
    },
    async update(target, id, values, options = {}) {
      enforce(RULES.update, options);
      return update(remote, target, id, values, options.revision, checked(target, options.load));
    },
    async remove(target, id, options = {}) {
      enforce(RULES.remove, options);
      return remove(remote, target, id, options.revision);
    },
  };
}

async function list<T>(remote: Remote, target: Target<T>, query: Query): Promise<Listing<T>> {
  checkQuery(target, query);
  const { offset = 0, limit = Infinity, count, load } = query;
  const endpoint = remote.endpoint(target);
  const parameters = parametersOf(remote, target, query);
  if (parameters === undefined || (limit === 0 && !count)) return count ? { rows: [], total: 0 } : { rows: [] };
  const url = listUrl(remote, target, parameters);
  const found = await readWindow(remote.session, endpoint, url, { offset, limit });

  const reader = new RowReader(remote);
  const rows: Row<T>[] = [];
  for (let at = 0; at < found.rows.length; at += AT_ONCE) {
    const batch = found.rows
      .slice(at, at + AT_ONCE)
      .map((document) => reader.row(target, { document, whole: false }, load));
    for (const row of await Promise.all(batch)) if (row) rows.push(row);
  }
  if (!count) return { rows };
  // An API that gives no total can only be counted by reading it all.
  const total = found.total ?? (await readWindow(remote.session, endpoint, url, { offset: 0, limit: Infinity })).total;
  return { rows, total };
}
