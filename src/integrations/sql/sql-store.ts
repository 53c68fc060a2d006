import type { Target } from '../../metadata/value-type.js';
import { checkQuery } from '../../store/criteria.js';
import type { Id, Load, Query, ReadOptions, Row, Store, Values } from '../../store/store.js';
import { attempt } from './attempts.js';
import { checkUsage } from './check-usage.js';
import { blamed } from './conversion-errors.js';
import type { Database } from './database.js';
import { isUnreadable } from './driver-errors.js';
import type { Reader } from './reader.js';
import { Revisions } from './revisions.js';
import type { Fields, Table } from './table.js';
import { conversionOf } from './values/conversion.js';
import { Writer } from './writer.js';

/** A store over what an ORM provides. `secret` keys the revisions. */
export function sqlStore(database: Database, secret: string | undefined): Store {
  const shared = { database, revisions: new Revisions(database, secret) };

  async function read<Result>(
    target: Target,
    work: (reader: Reader, table: Table) => Promise<Result>,
  ): Promise<Result> {
    const table = database.table(target);
    return attempt(shared, 'read', table, (reader) => work(reader, table));
  }

  async function write<Result extends Row<Fields> | void>(
    target: Target,
    { load, values }: { load?: Load | undefined; values?: Values },
    work: (writer: Writer) => Promise<Result>,
  ): Promise<Result> {
    const table = database.table(target);
    return attempt(shared, 'write', table, async (reader) => {
      await reader.session.prepare?.(table);
      const row = await work(new Writer(reader, table)).catch((error: unknown) => {
        throw values ? blamed(table, values, error) : error;
      });
      if (row) await reader.load(table, [row.object], load);
      return row;
    });
  }

  return {
    knows: (target) => database.knows(target),
    relations: (target) => database.table(target).associations,
    properties: (target) => database.table(target).properties,
    keeps: (target, property) => database.table(target).keeps(property),
    storedColumns(target) {
      const { columns, version, associations } = database.table(target);
      const links = new Set(associations.flatMap((one) => one.columns.map(({ property }) => property)));
      return columns.map((column) => ({
        property: column.property,
        isVersion: column.property === version?.property,
        isLink: links.has(column.property),
        keeps: (comparison) => conversionOf(column)[comparison === 'order' ? 'keepsOrder' : 'keepsEquality'],
      }));
    },
    check: (target, usage) => checkUsage(database, target, usage),
    find: <T>(target: Target<T>, id: Id, { load }: ReadOptions = {}) =>
      read(target, async (reader, table) => {
        const row = await reader.find(table, id).catch((error: unknown) => {
          if (!isUnreadable(database, error)) throw error;
        });
        await reader.load(table, row ? [row.object] : [], load);
        return (row as Row<T> | undefined) ?? null;
      }),
    list: <T>(target: Target<T>, query: Query = {}) =>
      read(target, async (reader, table) => {
        checkQuery(target, query);
        const rows = await reader.rows(table, query);
        const objects = rows.map((row) => row.object);
        await reader.load(table, objects, query.load);
        const listing = { rows: rows as Row<T>[] };
        return query.count ? { ...listing, total: await reader.count(table, query) } : listing;
      }),
    insert: (target, values, options) =>
      write(target, { load: options?.load, values }, (writer) => writer.insert(values)) as Promise<Row<never>>,
    update: (target, id, values, { load, revision, reset = [] } = {}) =>
      write(target, { load, values }, (writer) => writer.update(id, values, revision, reset)) as Promise<Row<never>>,
    remove: (target, id, options) => write(target, {}, (writer) => writer.remove(id, options?.revision)),
    removeAll: (target, ids) => write(target, {}, (writer) => writer.removeAll(ids)),
  };
}
