import { createHmac, randomBytes } from 'node:crypto';
import { ROOT, type Database, type Select, type Session } from './database.js';
import { keyOf, keyText, type Fields, type Table } from './table.js';

/** What the stores on one client share. */
interface Local {
  /** Keys the revisions of rows that have no version, when no secret is shared between processes. */
  key: Buffer;
  /** How often a row was written without any column changing. */
  readonly rewrites: Map<string, number>;
  /** The tables that PostgreSQL has shown to be views. */
  readonly views: Set<string>;
}

const MOST_REWRITES = 100_000;
const locals = new WeakMap<object, Local>();

/**
 * Derives revisions from a version column, or else from PostgreSQL's `xmin`, or else from all columns. The last is
 * keyed, since a plain hash would let a caller try out values for a hidden column.
 */
export class Revisions {
  readonly #local: Local;

  constructor(
    private readonly database: Database,
    private readonly secret: string | undefined,
  ) {
    this.#local = locals.get(database.client) ?? { key: randomBytes(32), rewrites: new Map(), views: new Set() };
    locals.set(database.client, this.#local);
  }

  /** The SQL expressions that a row's revision comes from. */
  sources(table: Table, select: Select): string[] {
    if (table.version) return [select.column(ROOT, table.version)];
    if (this.#isVersioned(table)) return [`CAST(${ROOT}.xmin AS text)`];
    return table.columns.map((column) => {
      const sql = select.column(ROOT, column);
      // A driver drops the digits that JavaScript has no room for, and a change may lie in those.
      const isCut = this.database.dialect === 'mysql' && ['datetime', 'integer', 'json'].includes(column.type.kind);
      return isCut && column.type.name !== 'bit' ? `CAST(${sql} AS CHAR)` : sql;
    });
  }

  of(table: Table, object: Fields, sources: unknown[]): string {
    const row = rowName(table, object);
    const local = this.secret === undefined && !this.#isVersioned(table) ? this.#local : undefined;
    const material = JSON.stringify([row, sources, local?.rewrites.get(row)], (_, value) =>
      typeof value === 'bigint' ? String(value) : value,
    );
    return createHmac('sha256', local?.key ?? this.secret ?? '')
      .update(material)
      .digest('base64url')
      .slice(0, 22);
  }

  /** Gives a locked row a new revision after a write that changed none of its columns. */
  async advance(session: Session, table: Table, object: Fields): Promise<void> {
    if (this.#isVersioned(table)) return session.touch(table, object);
    if (this.secret !== undefined) return;
    const { rewrites } = this.#local;
    if (rewrites.size >= MOST_REWRITES) {
      // Forgetting a count would bring an old revision back, unless the key goes with it.
      rewrites.clear();
      this.#local.key = randomBytes(32);
    }
    const row = rowName(table, object);
    rewrites.set(row, (rewrites.get(row) ?? 0) + 1);
  }

  /** Notes that a table has no `xmin`. The ORM takes it for a table, and only the database knows that it is a view. */
  noteView(table: Table): void {
    this.#local.views.add(table.name);
  }

  #isVersioned({ version, isView, name }: Table): boolean {
    return !!version || (this.database.dialect === 'postgres' && !isView && !this.#local.views.has(name));
  }
}

function rowName(table: Table, object: Fields): string {
  return `${table.name} ${keyText(table, keyOf(table, object))}`;
}
