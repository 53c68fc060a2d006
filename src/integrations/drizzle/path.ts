import { getTableColumns, getTableName, type Column, type Table } from 'drizzle-orm';
import type { Relation } from '../../store/store.js';
import { propertyOf, type ForeignKey } from './constraints.js';
import type { Schema } from './schema.js';

/** How a relation gets from one table to another. */
export type Path =
  /** This table holds the link, or the other one does. */
  | { readonly holder: 'own' | 'other'; readonly key: ForeignKey }
  /** A junction does: `key` leads from it to this table, and `onward` to the other. */
  | { readonly holder: 'junction'; readonly key: ForeignKey; readonly onward: ForeignKey };

/**
 * The paths that a declared relation can mean. One is what it takes.
 *
 * @param via The column that the application named as holding the link.
 */
export function pathsBetween(
  schema: Schema,
  [own, other]: readonly [Table, Table],
  { property, many }: Relation,
  via: Column | undefined,
): Path[] {
  const leading = (from: Table | undefined, to: Table): ForeignKey[] =>
    schema.keys.filter((key) => (from === undefined || holderOf(key) === from) && key.to[0]?.table === to);
  const junctions = leading(undefined, own)
    .filter((key) => holderOf(key) !== own && holderOf(key) !== other)
    .flatMap((key) =>
      leading(holderOf(key), other)
        .filter((onward) => onward !== key)
        .map((onward): Path => ({ holder: 'junction', key, onward })),
    );
  const mirrored = leading(other, own).map((key): Path => ({ holder: 'other', key }));
  const held = leading(own, other).map((key): Path => ({ holder: 'own', key }));
  const named = via ? [via] : schema.columnsOf(own, property);
  const spellings = [property, `${property}Id`, `${property}ID`, `${property}_id`];
  const isNamed = ({ key, holder }: Path): boolean =>
    named.length > 0
      ? key.from.some((column) => named.includes(column))
      : holder === 'own' && key.from.some((column) => spellings.includes(propertyOf(column)));
  const kinds = many ? [mirrored, junctions] : [held, mirrored];
  // With nothing to go by, a list that has the other table's name is of the rows that point here.
  const lists =
    mirrored.length > 0 && property === getTableName(other) ? mirrored : [...mirrored, ...junctions.filter(isBare)];
  const choices = [...kinds.map((paths) => paths.filter(isNamed)), ...(via ? [] : many ? [lists] : kinds)];
  return choices.find((paths) => paths.length > 0) ?? [];
}

/** Whether a junction's rows need no values but the two keys. A table of comments on posts by users is no junction. */
function isBare(path: Path): boolean {
  const keys = [...path.key.from, ...(path.holder === 'junction' ? path.onward.from : [])];
  return Object.values(getTableColumns(holderOf(path.key))).every(
    (one) => keys.includes(one) || !one.notNull || one.hasDefault,
  );
}

export function holderOf({ from }: ForeignKey): Table {
  return (from[0] as Column).table;
}

/** The pairs of columns that are equal where a key links two rows. */
export function pairsOf({ from, to }: ForeignKey): [from: Column, to: Column][] {
  return from.map((column, at) => [column, to[at] as Column]);
}
