import { own } from '../../data/members.js';
import { ValidationError } from '../../errors/errors.js';
import { pathTo } from '../../errors/path.js';
import { isHref } from '../../hydrator/identity.js';
import type { Reference } from '../../hydrator/options.js';
import { hrefOf } from '../../hydrator/source.js';
import { displayName } from '../../metadata/registry.js';
import type { Target } from '../../metadata/value-type.js';
import type { Plan } from '../../plan/plan.js';
import { objectsById } from '../../store/by-ids.js';
import { brokenLink } from '../../store/errors.js';
import { isId } from '../../store/ids.js';
import { membersOf } from '../../store/relations.js';
import { assignState, stateOf } from '../../store/state/object-state.js';
import type { Id, Relation } from '../../store/store.js';
import { relationsIn } from '../query/fields.js';
import { idIn, routeOf } from '../query/references.js';
import type { Caller } from '../request/caller.js';
import { RowIndex } from './row-index.js';

/** The rows that one write refers to, on their way from links and ids to what a store takes. */
export class RelatedRows {
  readonly relations: readonly Relation[];
  readonly #byPath = new Map<string, Relation[]>();
  readonly #indexes = new Map<Relation | Target, RowIndex>();
  readonly #present: Map<Relation | Target, readonly object[]>;
  /** Where the body names each row of a nested value. */
  readonly #paths = new Map<object, string>();

  /**
   * @param stored The row that is being changed, before it is.
   * @param copies The rows that it has in nested values.
   */
  constructor(
    private readonly caller: Caller,
    private readonly plan: Plan,
    stored: object | undefined,
    copies: ReadonlyMap<Target, readonly object[]>,
  ) {
    this.relations = relationsIn(caller.store, plan);
    this.#present = new Map<Relation | Target, readonly object[]>(copies);
    for (const relation of this.relations) {
      const path = this.#pathOf(relation);
      this.#byPath.set(path, [...(this.#byPath.get(path) ?? []), relation]);
      this.#present.set(relation, membersOf<object>(stored && Reflect.get(stored, relation.property)));
    }
  }

  /** The hydrator's `reference`: a row that is there already, or an instance that has only its id. */
  readonly reference = (target: Target, { href, id }: Reference, path: string): unknown => {
    // Relations to several classes may share one rel.
    const named = this.#byPath.get(path.replace(/\[\d+\]$/, '')) ?? [];
    const relation = named.find((one) => one.target === target) ?? named[0];
    if (!relation && !this.caller.store.knows(target)) return undefined;
    const row = this.#indexOf(relation ?? target, relation?.target ?? target).find(href, id);
    if (row === undefined) throw this.#fault(target, path);
    if (!relation) this.#paths.set(row, path);
    return row;
  };

  readonly locates = (target: Target, href: string): boolean => {
    const match = routeOf(this.caller, target, href);
    return match !== undefined && idIn(this.caller, match) !== undefined;
  };

  /** The ids that a relation's value stands for. A handler may leave links in it. */
  async idsOf(relation: Relation, value: unknown): Promise<Id[]> {
    const index = this.#indexOf(relation, relation.target);
    const ids: Id[] = [];
    for (const member of membersOf<unknown>(value)) {
      const row = this.#rowOf(relation, member);
      const id = await index.idOf(row);
      if (id === undefined && index.standIns.has(row)) throw brokenLink(this.plan.target, relation.property);
      if (!isId(id)) throw this.fault(relation);
      ids.push(id);
    }
    if (!relation.many && ids.length > 1) throw this.fault(relation);
    return ids;
  }

  /** A store loads no relation of a nested value, so each stand-in there becomes a copy of its row. */
  async fillStandIns(): Promise<void> {
    for (const index of this.#indexes.values()) {
      const ids = new Map<object, Id | undefined>();
      for (const standIn of index.standIns.keys()) {
        if (this.#paths.has(standIn)) ids.set(standIn, await index.idOf(standIn));
      }
      const rows = await objectsById(this.caller.store, index.plan.target, [...ids.values()].filter(isId));
      for (const [standIn, id] of ids) {
        const row = id === undefined ? undefined : rows.get(String(id));
        if (row === undefined) throw brokenLink(this.plan.target, this.#paths.get(standIn) as string);
        assignState(Object.setPrototypeOf(standIn, Object.getPrototypeOf(row)) as object, stateOf(row));
      }
    }
  }

  fault(relation: Relation, path = this.#pathOf(relation)): ValidationError {
    return this.#fault(relation.target, path);
  }

  #fault(target: Target, path: string): ValidationError {
    const message = `${this.plan.name}.${path} must be the id of one ${displayName(target)}, or a link to it in this API.`;
    return new ValidationError([{ path, code: 'invalid_reference', message }]);
  }

  #indexOf(holder: Relation | Target, target: Target): RowIndex {
    const index =
      this.#indexes.get(holder) ??
      new RowIndex(this.caller, this.plan.scope.plan(target), this.#present.get(holder) ?? []);
    this.#indexes.set(holder, index);
    return index;
  }

  #rowOf(relation: Relation, member: unknown): object {
    const plain = typeof member !== 'object' || member === null || Object.getPrototypeOf(member) === Object.prototype;
    const given = plain ? (hrefOf(own(own(member, '_links'), 'self')) ?? hrefOf(member) ?? member) : member;
    if (typeof given === 'object' && given !== null) return given;
    return this.reference(
      relation.target,
      isHref(given) ? { href: given } : { id: given },
      this.#pathOf(relation),
    ) as object;
  }

  #pathOf({ property }: Relation): string {
    return pathTo('', this.plan.property(property).name.text);
  }
}
