import { lineage } from '../../metadata/prototypes.js';
import type { Target } from '../../metadata/value-type.js';
import { objectsById } from '../by-ids.js';
import { criteriaOf, firstStep, type Filter } from '../criteria.js';
import { idOf, isId } from '../ids.js';
import { membersOf, relationsOf } from '../relations.js';
import type { Criterion, Relation, Store } from '../store.js';

/** Says which rows of a class a caller may use. Undefined means all. It is also asked about a class's ancestors. */
export type RowScope = (target: Target) => Filter | undefined;

/** The rows of a store that a scope lets through. The store itself judges the criteria, so paths need no loading. */
export class VisibleRows {
  constructor(
    readonly store: Store,
    private readonly scope: RowScope,
  ) {}

  criteria(target: Target): Criterion[] {
    return lineage(target).flatMap((type) => criteriaOf(this.scope(type)));
  }

  /** The relation that a property or its foreign key names. */
  relation(target: Target, name: string): Relation | undefined {
    return relationsOf(this.store, target).find(({ property, foreignKey }) => name === property || name === foreignKey);
  }

  /** Gives a test for these ids, at the cost of one query. Without a scope for the class, every id passes. */
  async among(target: Target, ids: readonly unknown[]): Promise<(id: unknown) => boolean> {
    const where = this.criteria(target);
    if (where.length === 0) return () => true;
    const found = await objectsById(this.store, target, ids, { where });
    return (id) => found.has(String(id));
  }

  /** Takes rows outside the scope out of loaded relations, at every depth. */
  async prune(target: Target, loaded: readonly unknown[], seen = new Set<unknown>()): Promise<void> {
    const objects = [...new Set(loaded)].filter((object) => !seen.has(object)) as Record<string, unknown>[];
    if (objects.length === 0) return;
    for (const object of objects) seen.add(object);
    for (const { property, target: related, many } of relationsOf(this.store, target)) {
      const holders = objects.filter((object) => object[property] !== undefined && object[property] !== null);
      const members = (): unknown[] => holders.flatMap((object) => membersOf(object[property]));
      const visible = await this.among(
        related,
        members().flatMap((member) => idOf(related, member) ?? []),
      );
      for (const object of holders) {
        const kept = membersOf(object[property]).filter((member) => visible(idOf(related, member)));
        object[property] = many ? kept : (kept[0] ?? null);
      }
      await this.prune(related, members(), seen);
    }
  }

  /** Rewrites a caller's criterion so that its result tells nothing about related rows outside the scope. */
  async confine(target: Target, criterion: Criterion): Promise<Criterion[]> {
    const [head, rest] = firstStep(criterion);
    const relation = relationsOf(this.store, target).find(({ property }) => property === head);
    if (relation === undefined) return [criterion];
    const { operator, value } = criterion;
    const below = (inner: Criterion): Criterion => ({ ...inner, property: `${head}.${inner.property}` });
    const scope = this.criteria(relation.target).map(below);
    if (rest) return [...(await this.confine(relation.target, rest)).map(below), ...scope];
    if (operator !== 'eq' && operator !== 'ne' && operator !== 'in') return [criterion, ...scope];
    if (operator === 'ne' && value === null) return [criterion, ...scope];
    const asked = operator === 'in' ? (value as unknown[]) : [value];
    const visible = await this.among(relation.target, asked.filter(isId));
    const kept = asked.filter((id) => id === null || visible(id));
    if (kept.length === asked.length) return [criterion];
    return operator === 'ne' ? [] : [{ property: head, operator: 'in', value: kept }];
  }
}
