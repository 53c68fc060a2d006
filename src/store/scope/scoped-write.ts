import { displayName } from '../../metadata/registry.js';
import type { Target } from '../../metadata/value-type.js';
import { objectsById } from '../by-ids.js';
import { firstStep, matches, testOf } from '../criteria.js';
import { StoreError, brokenLink } from '../errors.js';
import { idOf, idProperties, idProperty } from '../ids.js';
import { givenValues, linkedIds, membersOf, relationsOf } from '../relations.js';
import { instantiate } from '../state/object-state.js';
import type { Criterion, Id, Relation, Values } from '../store.js';
import type { VisibleRows } from './visible-rows.js';

/** One insert or update, checked against a scope before it reaches the store. */
export class ScopedWrite {
  readonly #values: Map<string, unknown>;

  /** @param id Undefined for an insert. */
  constructor(
    private readonly rows: VisibleRows,
    private readonly target: Target,
    private readonly id: Id | undefined,
    values: Values,
  ) {
    this.#values = givenValues(values, relationsOf(rows.store, target));
    if (id !== undefined) for (const key of idProperties(target)) this.#values.delete(key);
  }

  /** The relations that the write replaces. `approve` needs them loaded. */
  get relations(): Relation[] {
    return relationsOf(this.rows.store, this.target).filter(({ property }) => this.#values.has(property));
  }

  /** Gives the values to write, or throws. `current` is the row as stored, with `relations` loaded in full. */
  async approve(current: Record<string, unknown> = {}): Promise<Values> {
    const scope = this.rows.criteria(this.target);
    const written = this.relations;
    if (this.id === undefined) for (const criterion of scope) this.#fillIn(criterion);
    const mirrors: [Relation, Id[], Id[]][] = [];
    for (const relation of written) {
      const [added, dropped] = await this.#relink(relation, current[relation.property]);
      if (relation.mappedBy !== undefined) mirrors.push([relation, added, dropped]);
    }
    for (const criterion of scope) {
      const head = this.#name(firstStep(criterion)[0]);
      const untouched = this.id !== undefined && !this.#values.has(head);
      if (!untouched && !(await this.#holds(criterion))) throw this.#outside(head);
    }
    for (const mirror of mirrors) await this.#checkMirror(...mirror);
    return Object.fromEntries(this.#values);
  }

  /** A new row gets the values that the scope fixes, such as its owner. Its defaults are judged like given values. */
  #fillIn({ property, operator, value }: Criterion): void {
    const name = this.#name(property);
    // A part of a composite id, such as the tenant, is a value like any other.
    const isWholeId = idProperties(this.target).every((key) => key === name);
    if (name.includes('.') || isWholeId || this.#values.has(name)) return;
    const relation = this.rows.relation(this.target, name);
    const fixed = relation?.many ? [value] : value;
    const filled = operator === 'eq' ? fixed : relation ? undefined : instantiate(this.target)[name];
    if (filled !== undefined) this.#values.set(name, filled);
  }

  /** Refuses new links to rows outside the scope, and keeps present ones, which the caller cannot know of. */
  async #relink(relation: Relation, held: unknown): Promise<[added: Id[], dropped: Id[]]> {
    const { property, target, many } = relation;
    const wanted = linkedIds(this.target, relation, this.#values.get(property));
    const present = membersOf(held).map((member) => idOf(target, member) as Id);
    const visible = await this.rows.among(target, [...wanted, ...present]);
    if (!wanted.every(visible)) throw brokenLink(this.target, property);
    const unseen = present.filter((id) => !visible(id));
    if (many) this.#values.set(property, [...wanted, ...unseen]);
    else if (unseen.length > 0 && wanted.length > 0) throw this.#outside(property);
    else if (unseen.length > 0) this.#values.delete(property);
    return [without(wanted, present), without(present, [...wanted, ...unseen])];
  }

  /** Writing a mirrored relation changes the rows on the other side, and those they were linked to. */
  async #checkMirror({ property, target, mappedBy }: Relation, added: Id[], dropped: Id[]): Promise<void> {
    const owner = this.rows.relation(target, mappedBy as string) as Relation;
    if (!owner.many && this.rows.criteria(owner.target).length > 0) {
      const taken = await objectsById(this.rows.store, target, added, { load: { [owner.property]: {} } });
      const holders = [...taken.values()].flatMap((object) => membersOf(object[owner.property]));
      const ids = holders.map((holder) => idOf(owner.target, holder));
      if (!ids.every(await this.rows.among(owner.target, ids))) throw brokenLink(this.target, property);
    }
    for (const criterion of this.rows.criteria(target)) {
      const [head, rest] = firstStep(criterion);
      if (head !== owner.property && head !== owner.foreignKey) continue;
      const byThisRow = rest ? await this.#holds(rest) : await this.#hasId(criterion);
      const addedLeave = added.length > 0 && !owner.many && !byThisRow;
      const droppedLeave = dropped.length > 0 && (owner.many ? byThisRow : !matches(null, criterion));
      if (addedLeave || droppedLeave) throw this.#outside(property);
    }
  }

  /** Whether the row will meet a criterion once written. */
  async #holds(criterion: Criterion): Promise<boolean> {
    const [step, rest] = firstStep(criterion);
    const head = this.#name(step);
    if (this.id !== undefined && !this.#values.has(head)) return this.#stored(this.target, this.id, criterion);
    const value = this.#values.get(head) ?? null;
    const relation = this.rows.relation(this.target, head);
    if (relation === undefined) return matches(rest ? memberAt(value, rest.property) : value, criterion);
    if (value === null) return !relation.many && matches(null, criterion);
    if (rest) return this.#stored(relation.target, value, rest);
    if (idProperties(relation.target).length > 1) return membersOf(value).some(testOf(criterion));
    return this.#stored(relation.target, value, { ...criterion, property: idProperty(relation.target) });
  }

  /** Whether the row's own id meets a criterion. */
  async #hasId(criterion: Criterion): Promise<boolean> {
    if (idProperties(this.target).length === 1) return this.#holds({ ...criterion, property: idProperty(this.target) });
    return matches(this.id ?? idOf(this.target, Object.fromEntries(this.#values)), criterion);
  }

  async #stored(target: Target, ids: unknown, criterion: Criterion): Promise<boolean> {
    return (await objectsById(this.rows.store, target, membersOf(ids), { where: [criterion] })).size > 0;
  }

  #name(property: string): string {
    return this.rows.relation(this.target, property)?.property ?? property;
  }

  #outside(property: string): StoreError {
    const path = `${displayName(this.target)}.${property}`;
    return new StoreError('out_of_scope', `This value for ${path} would reach outside the caller's scope.`, { path });
  }
}

function without(ids: readonly Id[], others: readonly Id[]): Id[] {
  const excluded = new Set(others.map(String));
  return ids.filter((id) => !excluded.has(String(id)));
}

function memberAt(value: unknown, path: string): unknown {
  return path.split('.').reduce((inner, key) => (inner as Record<string, unknown> | null)?.[key], value);
}
