import type { Target } from '../../metadata/value-type.js';
import type { Usage } from '../../store/store.js';
import type { Association, Column, Fields, Key, Table } from './table.js';
import type { Dialect } from './values/column-type.js';

/** What an ORM provides to become a store. Ids, revisions, criteria, relations and errors are built on top of it. */
export interface Database {
  readonly dialect: Dialect;
  /** The same object for all stores that share their connections. */
  readonly client: object;
  /** Whether all work shares one connection, and so must take turns. */
  readonly serial: boolean;
  knows(target: Target): boolean;
  /** Throws for a class that is not kept. */
  table(target: Target): Table;
  /** A sentence for each thing that this ORM could not do right with a table. */
  faults?(table: Table, usage: Usage): string[];
  read<Result>(work: (session: Session) => Promise<Result>): Promise<Result>;
  /** Runs work in a transaction. */
  write<Result>(work: (session: Session) => Promise<Result>): Promise<Result>;
  /** The driver's own error inside one that the ORM threw, or undefined if it does not come from the database. */
  driverError(error: unknown): object | undefined;
}

/** What a write does to the row itself. */
export interface Change {
  /** By property. They are not checked yet. */
  readonly values: ReadonlyMap<string, unknown>;
  /** The to-one relations that the row holds, with the objects they are to lead to. */
  readonly links: ReadonlyMap<Association, Fields | null>;
  /** The properties that go back to their column's default. */
  readonly reset: readonly string[];
}

/** Work on one connection. */
export interface Session {
  select(table: Table): Select;
  /** Comes before all else in a write, to take the locks that the row's own lock does not cover. */
  prepare?(table: Table): Promise<void>;
  /** Gives the key of the new row, or undefined if the database made none. */
  insert(table: Table, change: Change): Promise<Key | undefined>;
  /**
   * Gives false if a statement was sent and the database counted no row for it.
   *
   * @param object The row as it was read under lock.
   */
  update(table: Table, object: Fields, change: Change): Promise<boolean>;
  /** Changes links that the other table or a junction holds. */
  relink(table: Table, object: Fields, association: Association, added: Fields[], dropped: Fields[]): Promise<void>;
  remove(table: Table, objects: Fields[]): Promise<void>;
  /** Writes a row again and raises its version, with no other effect. */
  touch(table: Table, object: Fields): Promise<void>;
}

/** The alias of the table that is queried. */
export const ROOT = 'root';

/** The alias of the rows that `Select.members` joins. */
export const MEMBER = 'related';

/** Which rows of a `Select` to fetch, and what beside them. */
export interface Fetch {
  /** SQL for more values of each row. */
  readonly extra: readonly string[];
  readonly limit: number | undefined;
  readonly offset: number | undefined;
  /** Holds the rows until the transaction ends. */
  readonly lock: boolean;
}

/** A statement in the making. Its SQL text holds only what `bind` and `column` give, and words of our own. */
export interface Statement {
  /** SQL that stands for a parameter. */
  bind(value: unknown): string;
  column(alias: string, column: Column): string;
}

/** One query in the making. */
export interface Select extends Statement {
  /** Adds a left join over a to-one relation. */
  join(alias: string, association: Association, joined: string): void;
  /** A condition that holds if a row has a member that meets `condition`, which calls it `member`. */
  hasMember(table: Table, alias: string, association: Association, member: string, condition: string): string;
  where(condition: string): void;
  orderBy(sql: string, descending: boolean, nulls: 'NULLS FIRST' | 'NULLS LAST' | undefined): void;
  rows(fetch: Fetch): Promise<{ object: Fields; extra: unknown[] }[]>;
  count(): Promise<number>;
  /** The related objects of the rows, each with the key of its owner. */
  members(association: Association): Promise<[owner: Key, member: Fields][]>;
}
