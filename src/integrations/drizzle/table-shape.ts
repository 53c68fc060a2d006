import { getTableColumns, getTableName, is, type Column, type InferSelectModel, type Table } from 'drizzle-orm';
import { PgArray } from 'drizzle-orm/pg-core';
import type { PlainOf } from '../../metadata/compiled/plain-type.js';
import type { Definition, PropertyDefinition } from '../../metadata/definition.js';
import { DefinitionError } from '../../errors/errors.js';
import { toScalar } from '../../metadata/scalars.js';
import { makeShape, type Checked } from '../../metadata/shape.js';
import { enumOf, listOf, type Shape, type Target, type ValueType } from '../../metadata/value-type.js';
import type { Dialect } from '../sql/values/column-type.js';
import { TableColumn } from './column.js';
import { constraintsOf, propertyOf } from './constraints.js';

/** A global symbol, so that the shapes of one installed copy of the package work in the stores of another. */
const TABLE = Symbol.for('represent-hal.drizzle-table');

type PropertiesOf<Given> = Given extends { readonly properties: infer Properties } ? Properties : object;

/** What a property holds that is declared as a shape, or as a list of one. */
type Related<Property> = Property extends { readonly type: () => Target<infer Row> }
  ? Row | null
  : Property extends { readonly type: { readonly item: () => Target<infer Row> } }
    ? Row[]
    : never;

/** A table's row with the relations that the definition adds. */
type RowOf<Row, Given, All = PropertiesOf<Given>> = Row & {
  -readonly [Key in Exclude<keyof All, keyof Row> as [Related<All[Key]>] extends [never] ? never : Key]?: Related<
    All[Key]
  >;
};

/**
 * A shape for the rows of a Drizzle table. Its columns give the properties with their types, what input must have and
 * may not set, and the id. Only the columns and what the definition adds are written.
 *
 * @example const user = tableShape(users, { name: 'User', properties: { passwordHash: { hide: true } } });
 */
export function tableShape<Source extends Table, const Given extends Definition<InferSelectModel<Source>>>(
  table: Source,
  definition: Given & NoInfer<Checked<RowOf<InferSelectModel<Source>, Given>, Given>>,
): Shape<RowOf<InferSelectModel<Source>, Given>, PlainOf<RowOf<InferSelectModel<Source>, Given>, Given>>;
export function tableShape<Source extends Table>(
  table: Source,
): Shape<InferSelectModel<Source>, PlainOf<InferSelectModel<Source>, object>>;
export function tableShape(table: Table, definition: Definition = {}): Shape {
  const { dialect, primaryKey } = constraintsOf(table);
  const columns = getTableColumns(table);
  const { name = getTableName(table), properties: given = {}, exclusionPolicy } = definition;
  const strays = Object.entries(given).filter(([key, own]) => !Object.hasOwn(columns, key) && !own.type && !own.getter);
  if (strays.length > 0) {
    const known = Object.keys(columns).join(', ');
    throw new DefinitionError(
      strays.map(([key]) => `${name}.${key} is no column, and has no 'type' or 'getter'. Known columns: ${known}.`),
    );
  }
  const showsAll = exclusionPolicy !== 'all' && exclusionPolicy !== 'blackList';
  const properties = [...new Set([...Object.keys(columns), ...Object.keys(given)])].map((key) => {
    const own = given[key] ?? {};
    const column: { required?: unknown } = Object.hasOwn(columns, key)
      ? propertyFor(new TableColumn(columns[key] as Column, dialect), own)
      : {};
    if (column.required && isSetByRelation(key, table, given)) delete column.required;
    return [key, { ...column, ...(showsAll && !own.hide && { show: true }), ...own }];
  });
  const key = primaryKey.map(propertyOf);
  const id = key.length > 1 ? key : key.find((property) => property !== 'id');
  const made = makeShape(name, {
    ...(id && { id }),
    ...definition,
    name,
    exclusionPolicy: 'all',
    properties: Object.fromEntries(properties),
  });
  return Object.defineProperty(made, TABLE, { value: table });
}

/** The table that a shape was made from. */
export function tableOf(shape: unknown): Table | undefined {
  return Reflect.get(Object(shape), TABLE);
}

/**
 * Whether input may give a declared relation in place of this column. Only the store can tell for certain, so a relation
 * that no column is named after may stand for any foreign key.
 */
function isSetByRelation(key: string, table: Table, given: NonNullable<Definition['properties']>): boolean {
  const columns = Object.keys(getTableColumns(table));
  const stem = (column: string): string => column.replace(/(?<=.)(Id|ID|_id)$/, '');
  const relations = Object.entries(given)
    .filter(
      ([name, own]) =>
        !columns.includes(name) && typeof own.type === 'function' && !(own.hide || own.readOnly || own.getter),
    )
    .map(([name]) => name);
  if (relations.includes(stem(key))) return true;
  if (relations.every((name) => columns.map(stem).includes(name))) return false;
  return constraintsOf(table)
    .foreignKeys()
    .some(({ from }) => from.map(propertyOf).includes(key));
}

/** What a column says about its property, where the definition leaves that open. */
function propertyFor(column: TableColumn, own: PropertyDefinition): PropertyDefinition {
  const { source, type } = column;
  const isMade = column.isComputed || (column.isCounter && source.primary) || source.onUpdateFn !== undefined;
  const isSet = !own.hide && !own.readOnly && !own.getter;
  const access = isMade
    ? !own.writeOnly && { readOnly: true }
    : isSet && source.notNull && !source.hasDefault && { required: true };
  // With a conversion of its own, the property no longer has the column's type on the wire.
  if (own.type ?? own.serialize ?? own.deserialize ?? own.getter) return { ...access };
  const length: unknown =
    type.kind === 'string' && type.dialect !== 'sqlite' ? Reflect.get(source, 'length') : undefined;
  const valueType = valueTypeOf(source, type.dialect);
  if (valueType === 'date' && source.dataType === 'date') {
    return { ...access, type: 'date', deserialize: (day) => toScalar('datetime', day) };
  }
  return { ...access, ...(valueType && { type: valueType }), ...(typeof length === 'number' && { maxLength: length }) };
}

function valueTypeOf(source: Column, dialect: Dialect): ValueType | undefined {
  if (is(source, PgArray)) {
    const item = valueTypeOf(source.baseColumn, dialect);
    return item && listOf(item);
  }
  const { kind, values } = new TableColumn(source, dialect).type;
  if (values) return enumOf(values);
  switch (source.dataType) {
    case 'string':
      return kind === 'date' ? 'date' : 'string';
    case 'number':
      return kind === 'integer' ? 'integer' : 'number';
    case 'date':
      return kind === 'date' ? 'date' : 'datetime';
    case 'boolean':
    case 'bigint':
      return source.dataType;
    case 'buffer':
      return () => Buffer;
    case 'array':
      return listOf('number');
    default:
      return undefined;
  }
}
