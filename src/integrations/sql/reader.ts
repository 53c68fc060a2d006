import { displayName } from '../../metadata/registry.js';
import { batchesOf } from '../../store/by-ids.js';
import { ConflictError } from '../../store/errors.js';
import { isId } from '../../store/ids.js';
import type { Id, Load, Query, Row } from '../../store/store.js';
import { MEMBER, type Database, type Select, type Session } from './database.js';
import { Conditions, keysFor } from './query/conditions.js';
import type { Revisions } from './revisions.js';
import { associationNamed, keyOf, keyText, type Association, type Fields, type Key, type Table } from './table.js';

/** Each composite key is a condition of its own, and databases are slow to plan very many of those. */
const MOST_COMPOSITE_KEYS = 2000;

/** Reads on one connection: one query for the rows, and one for each relation to load. */
export class Reader {
  constructor(
    readonly database: Database,
    readonly revisions: Revisions,
    readonly session: Session,
  ) {}

  /** @param lock Holds the row until the transaction ends. */
  async find(table: Table, id: Id, lock = false): Promise<Row<Fields> | undefined> {
    const [key] = keysFor(table, id);
    const row = key && (await this.rowAt(table, key, lock));
    return key && row && isCanonical(table, key, row.object) ? row : undefined;
  }

  async rowAt(table: Table, key: Key, lock = false): Promise<Row<Fields> | undefined> {
    const rows = await this.#fetch(table, this.#among(table, [key]).select, {}, lock);
    if (rows.length < 2) return rows[0];
    throw ambiguous(table);
  }

  /** The rows at keys that were read from rows. */
  async rowsAt(table: Table, keys: readonly Key[], lock = false): Promise<Row<Fields>[]> {
    const found: Row<Fields>[][] = [];
    for (const batch of batches(table, keys)) {
      found.push(await this.#fetch(table, this.#among(table, batch).select, {}, lock));
    }
    const rows = found.flat();
    if (new Set(rows.map(({ object }) => keyText(table, keyOf(table, object)))).size === rows.length) return rows;
    throw ambiguous(table);
  }

  /** The objects that have these ids. */
  async objects(table: Table, ids: readonly Id[]): Promise<Fields[]> {
    const keys = ids.flatMap((id) => keysFor(table, id));
    const asked = new Set(keys.map((key) => integersIn(table, key)));
    const found: Fields[][] = [];
    for (const batch of batches(table, keys)) {
      const fetch = { extra: [], limit: undefined, offset: undefined, lock: false };
      found.push((await this.#among(table, batch).select.rows(fetch)).map((row) => row.object));
    }
    return found
      .flat()
      .filter((object) => !keyOf(table, object).every(isId) || asked.has(integersIn(table, keyOf(table, object))));
  }

  rows(table: Table, query: Query): Promise<Row<Fields>[]> {
    const { select, conditions } = this.#where(table, query);
    conditions.sort(query.sort ?? []);
    return query.limit === 0 ? Promise.resolve([]) : this.#fetch(table, select, query, false);
  }

  count(table: Table, query: Query): Promise<number> {
    return this.#where(table, query).select.count();
  }

  /** Sets the relations on the objects. Names are checked even when there are no objects. */
  async load(table: Table, objects: readonly Fields[], load: Load = {}): Promise<void> {
    for (const [property, nested] of Object.entries(load)) {
      const association = associationNamed(table, property);
      const owners = association.isOf ? objects.filter(association.isOf) : objects;
      const members = await this.members(table, owners, association);
      for (const object of owners) {
        const own = members.get(keyText(table, keyOf(table, object))) ?? [];
        setOwn(object, property, association.many ? own : (own[0] ?? null));
      }
      await this.load(this.database.table(association.target), [...members.values()].flat(), nested);
    }
  }

  /** The related objects of each object, by the text of its key. */
  async members(table: Table, objects: readonly Fields[], association: Association): Promise<Map<string, Fields[]>> {
    const keys = new Map(objects.map((object) => keyOf(table, object)).map((key) => [keyText(table, key), key]));
    const members = new Map<string, Fields[]>();
    for (const batch of batches(table, [...keys.values()])) {
      const { select, conditions } = this.#among(table, batch);
      for (const column of this.database.table(association.target).key) conditions.orderBy(MEMBER, column, false);
      for (const [key, member] of await select.members(association)) {
        const owner = keyText(table, key);
        if (members.get(owner)?.push(member) === undefined) members.set(owner, [member]);
      }
    }
    return members;
  }

  async #fetch(table: Table, select: Select, { limit, offset }: Query, lock: boolean): Promise<Row<Fields>[]> {
    const extra = this.revisions.sources(table, select);
    // Not every database takes an offset without a limit.
    const rows = await select.rows({
      extra,
      limit: limit ?? (offset ? Number.MAX_SAFE_INTEGER : undefined),
      offset,
      lock,
    });
    return rows.map(({ object, extra: sources }) => ({ object, revision: this.revisions.of(table, object, sources) }));
  }

  #among(table: Table, keys: readonly Key[]): { select: Select; conditions: Conditions } {
    const query = this.#where(table, {});
    query.conditions.among(keys);
    return query;
  }

  #where(table: Table, { where = [] }: Query): { select: Select; conditions: Conditions } {
    const select = this.session.select(table);
    const conditions = new Conditions(this.database, table, select);
    conditions.where(where);
    return { select, conditions };
  }
}

/** Sets a property past any accessor, such as that of a lazy relation, which would run a query for each row. */
export function setOwn(object: Fields, property: string, value: unknown): void {
  Object.defineProperty(object, property, { value, writable: true, enumerable: true, configurable: true });
}

function ambiguous({ target }: Table): ConflictError {
  return new ConflictError('ambiguous_id', `More than one ${displayName(target)} has this id.`);
}

function batches(table: Table, keys: readonly Key[]): Key[][] {
  return batchesOf(keys, table.key.length > 1 ? MOST_COMPOSITE_KEYS : undefined);
}

/** Whether an id is spelled as the row spells it, so that `007` is not a second name of row 7. */
function isCanonical(table: Table, asked: Key, object: Fields): boolean {
  const held = keyOf(table, object);
  return !held.every(isId) || integersIn(table, asked) === integersIn(table, held);
}

function integersIn(table: Table, key: Key): string {
  return key.filter((_, at) => table.key[at]?.type.kind === 'integer').join();
}
