import { classOf, lineage } from '../../metadata/prototypes.js';
import type { Target } from '../../metadata/value-type.js';
import { invalidQuery, unknownClass } from '../errors.js';
import { idOf, idProperties, isId } from '../ids.js';
import { membersOf, relationsOf } from '../relations.js';
import { assignState, instantiate } from '../state/object-state.js';
import type { Id, Relation, Store } from '../store.js';
import type { ManagedClass } from './options.js';
import { Tracked, type Fields } from './tracked.js';

/** The objects of one manager, by instance and by class and id. */
export class IdentityMap {
  readonly #byObject = new Map<unknown, Tracked>();
  readonly #byId = new Map<Target, Map<string, Tracked>>();
  /** Stored objects that were let go of. Persisting one would insert its row a second time. */
  readonly detached = new WeakSet<object>();
  /** Objects that were removed. A cascade must not bring them back. */
  readonly discarded = new WeakSet<object>();
  /** How many writes the manager has made. */
  writes = 0;

  constructor(
    readonly store: Store,
    private readonly classes: readonly ManagedClass[],
  ) {}

  all(): Tracked[] {
    return [...this.#byObject.values()];
  }

  of(object: unknown): Tracked | undefined {
    return this.#byObject.get(object);
  }

  at(type: Target, id: Id): Tracked | undefined {
    return this.#byId.get(type)?.get(String(id));
  }

  /** The object's own class if the store knows it, or else the declared one, which may be a shape. */
  typeOf(object: object, declared?: Target): Target {
    const own = classOf(Object.getPrototypeOf(object)) ?? Object;
    const type = own !== Object && this.store.knows(own) ? own : (declared ?? own);
    if (!this.store.knows(type)) throw unknownClass(type);
    return type;
  }

  /** Starts to manage an object. One that comes from the store is replaced if its class hydrates in its own way. */
  track(type: Target, given: Fields, stored = false): Tracked {
    const options = lineage(type).flatMap((ancestor) => this.classes.filter((one) => one.type === ancestor));
    const merged: ManagedClass = Object.assign({}, ...options);
    const object = stored && merged.hydrate ? instantiate(type) : given;
    const tracked = new Tracked(type, object, relationsOf(this.store, type), merged);
    for (const relation of tracked.relations) relation.detach?.(object);
    this.#byObject.set(object, tracked);
    this.discarded.delete(object);
    return tracked;
  }

  /** Records the id under which an object is stored, which `row` has, and writes it into the object. */
  identify(tracked: Tracked, row: object): void {
    const id = (tracked.id = idOf(tracked.type, row) as Id);
    assignState(tracked.object, idValuesIn(tracked.type, row));
    if (this.of(tracked.object) !== tracked) return void this.detached.add(tracked.object);
    const rows = this.#byId.get(tracked.type) ?? new Map<string, Tracked>();
    this.#byId.set(tracked.type, rows.set(String(id), tracked));
  }

  forget(tracked: Tracked, reason: 'detached' | 'discarded'): void {
    this.#byObject.delete(tracked.object);
    if (tracked.id !== undefined) this.#byId.get(tracked.type)?.delete(String(tracked.id));
    this[tracked.id === undefined ? 'discarded' : reason].add(tracked.object);
  }

  /** The id that an object brings along. A field's initial 0 or '' is none. */
  ownId(type: Target, object: unknown): Id | undefined {
    const id = idOf(type, object);
    return id || id === undefined || id !== idOf(type, instantiate(type)) ? id : undefined;
  }

  /** What a relation holds now: objects or ids, without those that have been removed. */
  members({ type, object }: Tracked, { property }: Relation): (Fields | Id)[] {
    // A promise has no id, and would be inserted as a blank row.
    if (object[property] instanceof Promise) throw invalidQuery(type, property, 'holds a promise. Assign its value');
    return membersOf<Fields | Id>(object[property]).filter((member) => isId(member) || !this.discarded.has(member));
  }

  /** The managed object that a relation's member stands for. */
  resolve(relation: Relation, member: Fields | Id): Tracked | undefined {
    return isId(member) ? this.at(relation.target, member) : this.of(member);
  }

  /** The id of a relation's member. Undefined while it waits to be inserted. */
  memberId(relation: Relation, member: Fields | Id): Id | undefined {
    if (isId(member)) return member;
    const tracked = this.of(member);
    return tracked ? tracked.id : this.ownId(relation.target, member);
  }

  /** The relations that differ from the stored ones, as ids. Links to objects not yet inserted are left for later. */
  changedLinks(tracked: Tracked): Fields {
    const changes: Fields = {};
    for (const relation of tracked.relations) {
      const { property, many } = relation;
      const held = tracked.object[property];
      if (held === undefined || this.ownerOf(relation) !== undefined) continue;
      const ids = this.members(tracked, relation).flatMap((member) => this.memberId(relation, member) ?? []);
      if (!many && held !== null && ids.length === 0) continue;
      const stored = tracked.links.get(property) ?? (tracked.id === undefined ? [] : undefined);
      if (stored === undefined || tracked.lostChanges.has(property) || !sameIds(ids, stored))
        changes[property] = many ? ids : (ids[0] ?? null);
    }
    return changes;
  }

  /** The to-one relation that a relation mirrors. Such a link is always written from that side. */
  ownerOf({ target, mappedBy }: Relation): Relation | undefined {
    if (mappedBy === undefined) return undefined;
    return relationsOf(this.store, target).find(({ property, many }) => property === mappedBy && !many);
  }
}

/** The properties of an object that make its id. */
export function idValuesIn(type: Target, object: object): Fields {
  return Object.fromEntries(idProperties(type).map((key) => [key, (object as Fields)[key]]));
}

export function sameIds(a: readonly unknown[], b: readonly unknown[]): boolean {
  const [left, right] = [new Set(a.map(String)), new Set(b.map(String))];
  return left.size === right.size && [...left].every((id) => right.has(id));
}
