import type { Target } from '../../metadata/value-type.js';
import { copyOf, sameValue, snapshotOf } from '../copy.js';
import { idProperties } from '../ids.js';
import { assignState, instantiate, stateOf } from '../state/object-state.js';
import { readBack } from '../state/read-back.js';
import type { Id, Relation, Row, Values } from '../store.js';
import type { ManagedClass } from './options.js';

export type Fields = Record<string, unknown>;

/** An object under management, with what the store is believed to hold for it. */
export class Tracked {
  /** Undefined until the row is stored. */
  id: Id | undefined;
  revision: string | undefined;
  /** How many writes the manager had made when it got the revision. */
  readAt = 0;
  /** False for an object seen only as a relation, or listed with no revision: it may be partial. */
  complete = false;
  removing = false;
  /** The stored ids of each relation that is loaded. */
  readonly links = new Map<string, Id[]>();
  /** Whether the revision was taken later than the links were read, and so does not vouch for them. */
  linksMayLag = false;
  /** Whether the last write left no revision that vouches for the values, so that they must be compared. */
  valuesMayLag = false;
  /** An insert that may have happened, although it failed. */
  lostInsert: { readonly sent: Fields; readonly error: unknown } | undefined;
  /** The properties of updates that may have happened. They count as changed, whatever they hold. */
  readonly lostChanges = new Set<string>();
  lostRemoval = false;
  /** The properties that the store left out of its answer to the last write, such as a password. */
  #untold = new Set<string>();
  /** A copy can be put back into the object. A snapshot also shows edits inside a value that cannot be copied. */
  #stored = new Map<string, { copy: unknown; snapshot: unknown }>();

  constructor(
    readonly type: Target,
    readonly object: Fields,
    readonly relations: readonly Relation[],
    readonly options: Omit<ManagedClass, 'type'>,
  ) {}

  /** The values that differ from the stored ones, relations aside. For a new object, that is all of them. */
  changedValues(): Fields {
    const changed = this.#current().filter(
      ([name, value]) => this.lostChanges.has(name) || !sameValue(value, this.#stored.get(name)?.snapshot),
    );
    return Object.fromEntries(changed);
  }

  /** Takes these values for stored, so that only later edits count as changes. */
  markStored(values: Values = Object.fromEntries(this.#current())): void {
    for (const [name, value] of this.#plain(values))
      this.#stored.set(name, { copy: copyOf(value), snapshot: snapshotOf(value) });
  }

  /** Takes over a stored row's values. `edits` stay on top of them, and pending. */
  hydrate(row: Fields, edits: Fields = {}): void {
    // A row may lack an edited property, such as a password. The edit must not pass for stored.
    const edited = this.id === undefined ? [] : Object.keys(this.changedValues());
    const values = Object.fromEntries([
      ...edited.map((name) => [name, this.#stored.get(name)?.copy]),
      ...this.#plain(row),
    ]);
    this.#assign(values);
    this.#stored = new Map();
    this.markStored();
    if (Object.keys(edits).length > 0) this.#assign({ ...values, ...edits });
  }

  /** Whether someone else has changed one of these properties, judging by a row read just now. */
  isOvertaken(row: Fields, properties: readonly string[] = [...this.#stored.keys()]): boolean {
    // A row that is read has the class's default for what the store never tells.
    const isTold = (name: string): boolean =>
      !this.#untold.has(name) || !sameValue(row[name], stateOf(instantiate(this.type))[name]);
    return properties.some(
      (name) =>
        this.#stored.has(name) &&
        row[name] !== undefined &&
        !sameValue(this.#stored.get(name)?.snapshot, row[name]) &&
        isTold(name),
    );
  }

  /** Takes over what a write sent, and the row that the store answered with. Edits made meanwhile stay pending. */
  markWritten(sent: Fields, row: Row<unknown>, isInsert: boolean): void {
    const { object, revision } = row;
    const told = Object.fromEntries(
      Object.entries(stateOf(object as object)).filter(([, value]) => value !== undefined),
    );
    this.lostInsert = undefined;
    this.lostChanges.clear();
    this.markStored(sent);
    this.#untold = new Set([...this.#stored.keys()].filter((name) => !Object.hasOwn(told, name)));
    const hadRevision = isInsert || !this.complete || this.revision !== undefined || this.valuesMayLag;
    this.valuesMayLag = revision === undefined ? hadRevision : !isInsert && !this.complete && this.#untold.size > 0;
    const edits = this.changedValues();
    // Only a row that was read back, or one never seen in full, can hold a change by someone else.
    const mayBeShared = readBack.has(row) || (!isInsert && !this.complete);
    for (const name of mayBeShared ? Object.keys(edits) : []) {
      if (!this.isOvertaken(told, [name]) || (!readBack.has(row) && Object.hasOwn(sent, name))) continue;
      // The edit was made without seeing this value. Keeping the old one for stored lets the next write find the conflict.
      delete told[name];
      this.valuesMayLag = true;
    }
    if (readBack.has(row) && this.links.size > 0) this.linksMayLag = true;
    Object.assign(this, { revision, complete: true });
    this.hydrate({ ...copyOf(sent), ...told }, edits);
  }

  #assign(values: Fields): void {
    if (this.options.hydrate) return void this.options.hydrate(this.object, values);
    const held = stateOf(this.object);
    // A caller may hold on to an array or a Date that has not changed.
    const kept = Object.entries(values).map(([name, value]) => [
      name,
      sameValue(held[name], value) ? held[name] : value,
    ]);
    if (kept.some(([name, value]) => !Object.is(held[name as string], value)))
      assignState(this.object, Object.fromEntries(kept));
  }

  #current(): [string, unknown][] {
    return this.#plain(this.options.extract?.(this.object) ?? stateOf(this.object));
  }

  #plain(values: Values): [string, unknown][] {
    const skipped = ['__proto__', ...idProperties(this.type), ...this.relations.map((relation) => relation.property)];
    return Object.entries(values).filter(
      ([name, value]) => value !== undefined && typeof value !== 'function' && !skipped.includes(name),
    );
  }
}
