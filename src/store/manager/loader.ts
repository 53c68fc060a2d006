import { displayName } from '../../metadata/registry.js';
import type { Target } from '../../metadata/value-type.js';
import { NotFoundError, StoreError } from '../errors.js';
import { idOf, idProperties, isId } from '../ids.js';
import { membersOf, relationNamed } from '../relations.js';
import { stateOf } from '../state/object-state.js';
import type { Id, Load, Row } from '../store.js';
import type { Events } from './events.js';
import type { IdentityMap } from './identity-map.js';
import type { Fields, Tracked } from './tracked.js';

/** How a row was come by. Only `refreshed` replaces what the manager already has in full. */
type Source = 'related' | 'listed' | 'found' | 'refreshed';

/** The rows met in one answer of the store, and the objects that were filled from them. */
interface Pass {
  readonly seen: Map<unknown, Tracked>;
  readonly filled: Set<Tracked>;
}

/** Turns rows into managed objects, one for each row. */
export class Loader {
  constructor(
    private readonly map: IdentityMap,
    private readonly events: Events,
  ) {}

  async accept(target: Target, rows: readonly Row<unknown>[], source: Source): Promise<Tracked[]> {
    const pass: Pass = { seen: new Map(), filled: new Set() };
    const accepted = rows.map((row) => this.#merge(target, row, source, pass));
    for (const { type, object } of pass.filled) await this.events.emit('postLoad', { type, object });
    return accepted;
  }

  /** Loads those of the relations that are not loaded yet. */
  async load(tracked: Tracked, load: Load): Promise<void> {
    if (!this.#isLoaded(tracked, load)) await this.#fetch(tracked, load, 'found');
  }

  async refresh(tracked: Tracked): Promise<void> {
    const loaded = tracked.relations.filter(({ property }) => tracked.object[property] !== undefined);
    await this.#fetch(tracked, Object.fromEntries(loaded.map(({ property }) => [property, {}])), 'refreshed');
  }

  async #fetch({ type, id }: Tracked, load: Load, source: Source): Promise<void> {
    const row = await this.map.store.find(type, id as Id, { load });
    if (row === null) throw new NotFoundError(type, id as Id);
    await this.accept(type, [row], source);
  }

  #isLoaded(tracked: Tracked, load: Load): boolean {
    return Object.entries(load).every(([property, nested]) => {
      const relation = relationNamed(this.map.store, tracked.type, property);
      if (tracked.id === undefined) return true;
      if (!tracked.links.has(property) || tracked.object[property] === undefined) return false;
      return this.map.members(tracked, relation).every((member) => {
        const other = this.map.of(member);
        return other ? this.#isLoaded(other, nested) : !isId(member);
      });
    });
  }

  #merge(target: Target, { object, revision }: Row<unknown>, source: Source, pass: Pass): Tracked {
    const met = pass.seen.get(object);
    if (met !== undefined && source === 'related') return met;
    const row = stateOf(object as object);
    const type = this.map.typeOf(object as Fields, target);
    const id = idOf(type, object);
    if (id === undefined) {
      const message = `The store gave a ${displayName(type)} with no '${idProperties(type).join("' or '")}', which cannot be managed.`;
      throw new StoreError('missing_id', message);
    }
    const known = this.map.at(type, id);
    const tracked = known ?? this.map.track(type, object as Fields, true);
    pass.seen.set(object, tracked);
    const complete = source === 'found' || source === 'refreshed' || revision !== undefined;
    const replace = known === undefined || source === 'refreshed';
    if (replace) tracked.lostChanges.clear();
    const edits = replace ? {} : tracked.changedValues();
    // Taking the revision of a row whose edited values have moved on would hide the conflict.
    if (replace || (complete && !tracked.complete && !tracked.isOvertaken(row, Object.keys(edits)))) {
      tracked.hydrate(row, edits);
      this.map.identify(tracked, object as object);
      // A row that had a revision and comes with none can only be guarded by comparing its values.
      const valuesMayLag = revision === undefined && (tracked.revision !== undefined || tracked.valuesMayLag);
      Object.assign(tracked, { revision, complete, readAt: this.map.writes, valuesMayLag });
      tracked.linksMayLag = !replace && tracked.links.size > 0;
      pass.filled.add(tracked);
    }
    this.#mergeRelations(tracked, row, replace, pass);
    return tracked;
  }

  #mergeRelations(tracked: Tracked, row: Fields, replace: boolean, pass: Pass): void {
    const { object, links } = tracked;
    for (const relation of tracked.relations) {
      const { property, target, many } = relation;
      if (row[property] === undefined) {
        if (replace && object[property] !== undefined) object[property] = undefined;
        if (replace) links.delete(property);
        continue;
      }
      const members = membersOf<Fields | Id>(row[property]).map((member) =>
        isId(member) ? member : this.#merge(target, { object: member, revision: undefined }, 'related', pass).object,
      );
      const value = many ? members : (members[0] ?? null);
      const fill = replace || object[property] === undefined;
      if (fill || !links.has(property))
        links.set(
          property,
          members.map((member) => this.map.memberId(relation, member) as Id),
        );
      if (fill) object[property] = value;
      else if (membersOf(object[property]).some(isId)) {
        const resolved = this.map
          .members(tracked, relation)
          .map((one) => this.map.resolve(relation, one)?.object ?? one);
        object[property] = many ? resolved : resolved[0];
      }
    }
  }
}
