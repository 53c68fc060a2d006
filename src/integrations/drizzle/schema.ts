import { is, normalizeRelation, One, Table, type Column, type TablesRelationalConfig } from 'drizzle-orm';
import { constraintsOf, type ForeignKey } from './constraints.js';

/** What `drizzle(client, { schema })` keeps of the schema. Both are absent when it was given none. */
export interface SchemaSource {
  readonly fullSchema?: Readonly<Record<string, unknown>> | undefined;
  readonly schema?: TablesRelationalConfig | undefined;
  readonly tableNamesMap?: Record<string, string> | undefined;
}

/** The links between tables, from their foreign keys and from Drizzle's `relations`. */
export class Schema {
  readonly keys: readonly ForeignKey[];

  /** @param tables Those that are known beside the ones in the schema. */
  constructor(
    private readonly source: SchemaSource,
    tables: readonly Table[],
  ) {
    const all = new Set([...tables, ...Object.values(source.fullSchema ?? {}).filter((one) => is(one, Table))]);
    const keys = [...all].flatMap((table) => constraintsOf(table).foreignKeys());
    for (const relation of Object.values(source.schema ?? {}).flatMap((table) => Object.values(table.relations))) {
      if (!is(relation, One) || !relation.config) continue;
      const { fields, references } = relation.config;
      // A one-to-one relation is often declared from both sides, of which the one without the key holds the link.
      const [from, to] =
        isPrimaryKey(fields) && !isPrimaryKey(references) ? [references, fields] : [fields, references];
      const isKnown = keys.some(
        (key) => sameColumns(key.from, from) || (sameColumns(key.from, to) && sameColumns(key.to, from)),
      );
      if (!isKnown) keys.push({ from, to });
    }
    this.keys = keys;
  }

  /** The columns on both sides of the relation that Drizzle's `relations` has under this name. */
  columnsOf(table: Table, property: string): Column[] {
    const { schema = {}, tableNamesMap = {} } = this.source;
    const relations = Object.values(schema).flatMap((one) => Object.values(one.relations));
    const relation = relations.find((one) => one.sourceTable === table && one.fieldName === property);
    if (relation === undefined) return [];
    try {
      const { fields, references } = normalizeRelation(schema, tableNamesMap, relation);
      return [...fields, ...references];
    } catch {
      // Drizzle cannot tell either, which leaves the foreign keys.
      return [];
    }
  }
}

function isPrimaryKey(columns: readonly Column[]): boolean {
  return sameColumns(columns, constraintsOf((columns[0] as Column).table).primaryKey);
}

function sameColumns(a: readonly Column[], b: readonly Column[]): boolean {
  return a.length === b.length && a.every((column) => b.includes(column));
}
