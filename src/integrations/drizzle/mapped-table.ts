import { getTableColumns, type Column as DrizzleColumn, type Table as Source } from 'drizzle-orm';
import { DefinitionError } from '../../errors/errors.js';
import { definitionOf, displayName } from '../../metadata/registry.js';
import type { Shape } from '../../metadata/value-type.js';
import { idProperties } from '../../store/ids.js';
import type { Association, Table } from '../sql/table.js';
import type { Dialect } from '../sql/values/column-type.js';
import { TableColumn } from './column.js';
import { constraintsOf } from './constraints.js';
import type { Path } from './path.js';

/** How a Drizzle store keeps one shape. */
export interface DrizzleTable {
  /** A shape that `tableShape` has made. */
  readonly type: Shape;
  /** An integer column that the store raises with each write, and makes the row's revision of. */
  readonly version?: string;
  /** By relation, the column that holds its link, where the foreign keys leave a choice: `{ tags: bookTags.bookId }`. */
  readonly via?: Readonly<Record<string, DrizzleColumn>>;
}

/** A relation with the way to its rows. */
export interface TableRelation extends Association {
  readonly columns: readonly TableColumn[];
  readonly path: Path;
}

/** A shape together with its Drizzle table. */
export class MappedTable implements Table {
  readonly target: Shape;
  readonly name: string;
  readonly dialect: Dialect;
  readonly isView = false;
  readonly key: readonly TableColumn[];
  readonly version: TableColumn | undefined;
  readonly columns: readonly TableColumn[];
  /** Filled once all tables are known. */
  readonly associations: TableRelation[] = [];
  readonly #columns: ReadonlyMap<string, TableColumn>;

  constructor(
    readonly source: Source,
    readonly options: DrizzleTable,
  ) {
    const { name, dialect, primaryKey } = constraintsOf(source);
    const declared = definitionOf(options.type)?.properties ?? {};
    this.target = options.type;
    this.name = name;
    this.dialect = dialect;
    this.columns = Object.entries(getTableColumns(source)).map(
      ([property, column]) =>
        new TableColumn(column, dialect, declared[property]?.serialize ? undefined : declared[property]?.type),
    );
    this.#columns = new Map(this.columns.map((column) => [column.property, column]));
    this.key = idProperties(this.target).map((property) =>
      this.#required(property, "Name the column that identifies a row with 'id' in its definition"),
    );
    this.version = options.version === undefined ? undefined : this.#required(options.version, "Correct its 'version'");
    const isPart =
      this.key.length < primaryKey.length && this.key.every((column) => primaryKey.includes(column.source));
    if (isPart && !this.key.some((column) => column.source.isUnique || column.hasDefault)) {
      throw new DefinitionError(
        `The id of ${displayName(this.target)} is only a part of its primary key. Leave 'id' out of its definition.`,
      );
    }
    if (this.version && this.version.type.kind !== 'integer') {
      throw new DefinitionError(
        `${displayName(this.target)}.${this.version.property} cannot be the version, since it is no integer.`,
      );
    }
  }

  get properties(): string[] {
    return this.selected.map((column) => column.property);
  }

  /** The columns that a row has when it is read. One that is declared as a relation only holds the link. */
  get selected(): TableColumn[] {
    return this.columns.filter((column) => !this.associations.some(({ property }) => property === column.property));
  }

  column(property: string): TableColumn | undefined {
    return this.#columns.get(property);
  }

  columnFor(source: DrizzleColumn): TableColumn {
    return this.columns.find((column) => column.source === source) ?? new TableColumn(source, this.dialect);
  }

  keeps(property: string): boolean {
    return this.#columns.has(property) || this.associations.some((one) => one.property === property);
  }

  #required(property: string, advice: string): TableColumn {
    const column = this.column(property);
    if (column) return column;
    throw new DefinitionError(`${displayName(this.target)} has no column '${property}'. ${advice}.`);
  }
}
