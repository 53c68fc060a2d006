import type { Target } from '../../metadata/value-type.js';
import { invalidQuery } from '../../store/errors.js';
import { isId } from '../../store/ids.js';
import { relationNamed } from '../../store/relations.js';
import type { Relation } from '../../store/store.js';
import type { ColumnType } from './values/column-type.js';
import { jsonOf } from './values/structures.js';

/** A column, as an ORM describes it to the code that all SQL stores share. */
export interface Column {
  /** Its name on the object, which is a path for a column of an embedded value. */
  readonly property: string;
  /** Its name in the database's messages. */
  readonly name: string;
  readonly type: ColumnType;
  readonly nullable: boolean;
  readonly hasDefault: boolean;
  /** The application's own conversion of a property's value to the column's type. */
  readonly transform: ((value: unknown) => unknown) | undefined;
  /** The way back, from what a driver gives. */
  readonly restore: ((value: unknown) => unknown) | undefined;
  /** The parameter for a value that fits the column's type. */
  encode(value: unknown): unknown;
  read(object: Fields): unknown;
}

/** A relation between two tables. */
export interface Association extends Relation {
  /** The columns of this table that hold the link. There are none if the other table or a junction does. */
  readonly columns: readonly Column[];
  /** Only where some of the classes that share the table lack the relation. */
  readonly isOf?: ((object: Fields) => boolean) | undefined;
}

/** A class or shape with its table. */
export interface Table {
  readonly target: Target;
  /** The same for all classes that share the table. */
  readonly name: string;
  readonly isView: boolean;
  /** The columns that identify a row, which need not be the primary key. */
  readonly key: readonly Column[];
  readonly version: Column | undefined;
  /** All that the table stores, also for other classes that share it. */
  readonly columns: readonly Column[];
  readonly associations: readonly Association[];
  /** The properties that a row has when it is read, without its relations. */
  readonly properties: readonly string[];
  column(property: string): Column | undefined;
  /** Whether a value that is written to this property has any effect. */
  keeps(property: string): boolean;
}

/** An object of a class or shape. */
export type Fields = Record<string, unknown>;

/** The values of a table's key columns, in their order. */
export type Key = readonly unknown[];

export function keyOf(table: Table, object: Fields): Key {
  return table.key.map((column) => column.read(object));
}

/** A key as text, to look a row up by. */
export function keyText(table: Table, key: Key): string {
  const texts = key.map((part, at) => {
    const held = isId(part) ? part : (table.key[at]?.transform?.(part) ?? part);
    return isId(held) ? String(held) : jsonOf(held);
  });
  return JSON.stringify(texts);
}

export function associationAt(table: Table, property: string): Association | undefined {
  return table.associations.find((association) => association.property === property);
}

/** The association of this name, which must exist. */
export function associationNamed(table: Table, property: string): Association {
  return relationNamed(
    { knows: () => true, relations: () => table.associations },
    table.target,
    property,
  ) as Association;
}

/** The column of this property, which must exist. */
export function columnNamed(table: Table, property: string): Column {
  const column = table.column(property);
  if (column === undefined) throw invalidQuery(table.target, property, 'is not a column');
  return column;
}
