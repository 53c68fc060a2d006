import { DefinitionError } from '../../errors/errors.js';
import { lineage } from '../../metadata/prototypes.js';
import { definitionOf, displayName } from '../../metadata/registry.js';
import type { Target } from '../../metadata/value-type.js';
import { unknownClass } from '../errors.js';
import { idProperties, toId } from '../ids.js';
import { declaredRelations } from '../relations.js';
import type { Relation, Values } from '../store.js';
import type { Entry } from './entry.js';
import { UniqueIndex } from './unique-index.js';

/** How a memory store keeps one class. */
export interface MemoryTable {
  readonly type: Target;
  /** How ids are generated. Default: `uuid` for an id declared `string`, otherwise `increment`. */
  readonly ids?: 'increment' | 'uuid';
  /** Properties, or groups of them, that no two rows share. Null never clashes. */
  readonly unique?: readonly (string | readonly string[])[];
  /** Relations that mirror one of the other class: `{ orders: 'customer' }`. */
  readonly mappedBy?: Readonly<Record<string, string>>;
  /** The first rows. They are inserted in the order of the classes. */
  readonly rows?: readonly Values[];
}

export interface Table extends MemoryTable {
  /** By id as text. */
  readonly entries: Map<string, Entry>;
  readonly indexes: readonly UniqueIndex[];
  /** By class, the properties that its rows have had. */
  readonly properties: Map<Target, Set<string>>;
  lastId: number;
}

/** The tables of one memory store, and how they are related. */
export class Tables {
  readonly all = new Map<Target, Table>();
  readonly #relations = new Map<Target, Relation[]>();

  constructor(classes: readonly (Target | MemoryTable)[]) {
    for (const given of classes) {
      const table: MemoryTable = typeof given !== 'function' && 'type' in given ? given : { type: given };
      const idType = definitionOf(table.type)?.properties?.[idProperties(table.type)[0] as string]?.type;
      const ids = table.ids ?? (idType === 'string' ? 'uuid' : 'increment');
      const indexes = (table.unique ?? []).map((group) => new UniqueIndex([group].flat()));
      this.all.set(table.type, { ...table, ids, entries: new Map(), indexes, properties: new Map(), lastId: 0 });
    }
    const mistakes = [...this.all.values()].flatMap((table) => [
      ...this.#idMistakes(table),
      ...this.#mirrorMistakes(table),
    ]);
    if (mistakes.length > 0) throw new DefinitionError(mistakes);
  }

  knows(target: Target): boolean {
    return lineage(target).some((type) => this.all.has(type));
  }

  /** Subclasses share the table of their farthest listed ancestor. */
  of(target: Target): Table {
    const table = this.all.get(lineage(target).find((type) => this.all.has(type)) ?? target);
    if (table === undefined) throw unknownClass(target);
    return table;
  }

  relations(target: Target): Relation[] {
    let relations = this.#relations.get(target);
    if (relations === undefined) {
      const { mappedBy } = this.of(target);
      relations = declaredRelations(target)
        .filter((relation) => this.knows(relation.target))
        .map((relation) => ({ ...relation, mappedBy: mappedBy?.[relation.property] }));
      this.#relations.set(target, relations);
    }
    return relations;
  }

  relation(target: Target, property: string): Relation | undefined {
    return this.relations(target).find((relation) => relation.property === property);
  }

  entry(target: Target, id: unknown): Entry | undefined {
    const entry = this.of(target).entries.get(String(toId(target, id) ?? id));
    return entry?.isOf(target) ? entry : undefined;
  }

  entries(target: Target): Entry[] {
    return [...this.of(target).entries.values()].filter((entry) => entry.isOf(target));
  }

  #idMistakes({ type }: Table): string[] {
    const parts = idProperties(type).length > 1 ? idProperties(type) : [];
    return parts
      .filter((key) => this.relation(type, key))
      .map((key) => `${displayName(type)}.${key} is a relation, so it cannot be part of the id. Use a plain property.`);
  }

  #mirrorMistakes({ type, mappedBy = {} }: Table): string[] {
    return Object.entries(mappedBy).flatMap(([property, other]) => {
      const relation = this.relation(type, property);
      const place = `${displayName(type)}.${property} is mapped by '${other}'`;
      if (relation === undefined) return `${place}, but is not declared as a class that this store keeps.`;
      const owner = this.relation(relation.target, other);
      if (owner !== undefined && owner.mappedBy === undefined && this.of(owner.target) === this.of(type)) return [];
      return `${place}, but ${displayName(relation.target)} has no such relation that holds the link.`;
    });
  }
}
