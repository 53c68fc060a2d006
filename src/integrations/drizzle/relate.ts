import { DefinitionError } from '../../errors/errors.js';
import { definitionOf, displayName } from '../../metadata/registry.js';
import { declaredRelations } from '../../store/relations.js';
import { propertyOf, type ForeignKey } from './constraints.js';
import type { MappedTable, TableRelation } from './mapped-table.js';
import { holderOf, pathsBetween, type Path } from './path.js';
import { Schema, type SchemaSource } from './schema.js';

/** A relation whose other side is not known yet. */
interface Draft {
  readonly table: MappedTable;
  readonly other: MappedTable;
  readonly property: string;
  readonly many: boolean;
  readonly path: Path;
}

/**
 * Gives each table its relations: those that its shape declares, and one for each further foreign key to a table of
 * the store. Those are never shown, but they hold a written key to the rules for links, such as a row scope.
 *
 * @throws DefinitionError with every relation that has no path, or more than one.
 */
export function relate(tables: readonly MappedTable[], source: SchemaSource): void {
  const named = tables.flatMap(({ options }) => Object.values(options.via ?? {}).map((column) => column.table));
  const schema = new Schema(source, [...tables.map((table) => table.source), ...named]);
  const mistakes: string[] = [];
  const drafts = tables.flatMap((table) => declaredIn(table, tables, schema, mistakes));
  if (mistakes.length > 0) throw new DefinitionError(mistakes);
  for (const key of schema.keys) {
    const other = tables.find((one) => one.source === key.to[0]?.table);
    for (const table of tables.filter((one) => one.source === holderOf(key))) {
      const own = drafts.filter((draft) => draft.table === table);
      if (!other || own.some(({ path }) => path.holder === 'own' && path.key === key)) continue;
      drafts.push({ table, other, property: freeName(table, key, own), many: false, path: { holder: 'own', key } });
    }
  }
  for (const draft of drafts) draft.table.associations.push(relationOf(draft, drafts, schema));
}

function declaredIn(table: MappedTable, tables: readonly MappedTable[], schema: Schema, mistakes: string[]): Draft[] {
  const { via = {} } = table.options;
  const name = displayName(table.target);
  const relations = declaredRelations(table.target);
  for (const stray of Object.keys(via).filter((key) => !relations.some(({ property }) => property === key))) {
    mistakes.push(`${name}.${stray} is in 'via', but is not declared as a shape or a list of one.`);
  }
  return relations.flatMap((relation) => {
    const { property, many, target } = relation;
    const other = tables.find((one) => one.target === target);
    // A JSON column may hold objects of any shape.
    if (other === undefined || table.column(property)?.type.kind === 'json') return [];
    const [path, ...more] = pathsBetween(schema, [table.source, other.source], relation, via[property]);
    if (path && more.length === 0) return { table, other, property, many, path };
    const problem = `${path ? 'More than one foreign key leads' : 'No foreign key leads'} from ${name}.${property} to ${displayName(target)}`;
    mistakes.push(`${problem}. Name the column that holds the link: { type, via: { ${property}: table.column } }.`);
    return [];
  });
}

function relationOf(
  { table, other, property, many, path }: Draft,
  drafts: readonly Draft[],
  { keys }: Schema,
): TableRelation {
  const columns = path.holder === 'own' ? path.key.from.map((column) => table.columnFor(column)) : [];
  const [column] = columns;
  const holdsId = columns.length === 1 && other.key.length === 1 && other.key[0]?.source === path.key.to[0];
  // Of the two sides of a junction, the one whose key comes first holds the link.
  const isOwner = ({ path: theirs }: Draft): boolean =>
    path.holder === 'junction'
      ? theirs.holder === 'junction' &&
        theirs.key === path.onward &&
        theirs.onward === path.key &&
        keys.indexOf(theirs.key) < keys.indexOf(path.key)
      : path.holder === 'other' && theirs.holder === 'own' && theirs.key === path.key;
  return {
    ...{ property, many, path, columns, target: other.target },
    mappedBy: drafts.find((draft) => draft.table === other && isOwner(draft))?.property,
    foreignKey: holdsId && column?.property !== property ? column?.property : undefined,
  };
}

/** `author` for `authorId`, unless the shape has a use for that name. */
function freeName(table: MappedTable, { from }: ForeignKey, drafts: readonly Draft[]): string {
  const taken = [
    ...Object.keys(definitionOf(table.target)?.properties ?? {}),
    ...drafts.map((draft) => draft.property),
  ];
  let name = from
    .map(propertyOf)
    .join('_')
    .replace(/(?<=.)(Id|ID|_id)$/, '');
  while (taken.includes(name)) name += 'Row';
  return name;
}
