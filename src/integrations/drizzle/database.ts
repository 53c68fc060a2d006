import { DefinitionError, RepresentError } from '../../errors/errors.js';
import { revision } from '../../metadata/parts.js';
import { displayName } from '../../metadata/registry.js';
import type { Target } from '../../metadata/value-type.js';
import { unknownClass } from '../../store/errors.js';
import type { Database, Session } from '../sql/database.js';
import type { Dialect } from '../sql/values/column-type.js';
import { transaction, type Connection } from './connection.js';
import { MappedTable, type DrizzleTable } from './mapped-table.js';
import { relate } from './relate.js';
import { TableSession } from './session.js';
import { tableOf } from './table-shape.js';

/** A Drizzle database with the tables of some shapes. */
export class TableDatabase implements Database {
  readonly client: object;
  readonly serial: boolean;
  #tables: ReadonlyMap<Target, MappedTable>;
  #revision = revision();

  constructor(
    private readonly connection: Connection,
    readonly dialect: Dialect,
    private readonly entries: readonly DrizzleTable[],
  ) {
    this.client = connection.$client ?? connection;
    this.serial = dialect === 'sqlite' || !isPool(this.client);
    this.#tables = this.#map();
  }

  knows(target: Target): boolean {
    return this.#tables.has(target);
  }

  table(target: Target): MappedTable {
    if (this.#revision !== revision()) [this.#tables, this.#revision] = [this.#map(), revision()];
    const table = this.#tables.get(target);
    if (table === undefined) throw unknownClass(target);
    return table;
  }

  read<Result>(work: (session: Session) => Promise<Result>): Promise<Result> {
    return work(new TableSession(this.connection, this.#tables));
  }

  write<Result>(work: (session: Session) => Promise<Result>): Promise<Result> {
    const tables = this.#tables;
    return transaction(this.connection, (inner) => work(new TableSession(inner, tables)));
  }

  /** Drizzle wraps the errors of some drivers and passes on those of others. */
  driverError(error: unknown): object | undefined {
    if (error instanceof RepresentError) return undefined;
    return Object(error instanceof Error && error.cause ? error.cause : error);
  }

  #map(): Map<Target, MappedTable> {
    const tables = this.entries.map((entry, at) => {
      const source = tableOf(entry.type);
      if (!source)
        throw new DefinitionError(`drizzleStore() takes shapes that tableShape() has made, but entry ${at} is none.`);
      const table = new MappedTable(source, entry);
      if (table.dialect === this.dialect) return table;
      throw new DefinitionError(
        `${displayName(entry.type)} has a table for ${table.dialect}, but the database is ${this.dialect}.`,
      );
    });
    relate(tables, this.connection._);
    return new Map(tables.map((table) => [table.target, table]));
  }
}

/** The pools of pg and Neon count their clients, mysql2's hand out connections, and those of Postgres.js and Bun are functions. */
function isPool(client: object): boolean {
  return typeof client === 'function' || 'getConnection' in client || 'totalCount' in client;
}
