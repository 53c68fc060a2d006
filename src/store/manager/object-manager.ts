import { DefinitionError } from '../../errors/errors.js';
import { displayName } from '../../metadata/registry.js';
import { enforce } from '../../metadata/rules.js';
import type { Target } from '../../metadata/value-type.js';
import { criteriaOf, type Filter } from '../criteria.js';
import { StoreError } from '../errors.js';
import { toId } from '../ids.js';
import { relationsOf } from '../relations.js';
import type { Id, Load, ReadOptions, Store } from '../store.js';
import { cascadePersist } from './cascade.js';
import { Events, type ManagerEvents } from './events.js';
import { Flush } from './flush.js';
import { IdentityMap } from './identity-map.js';
import { Loader } from './loader.js';
import {
  findOptions,
  managerOptions,
  readOptions,
  type FindOptions,
  type IdOrParts,
  type ManagedClass,
  type ObjectManagerOptions,
} from './options.js';
import type { Fields, Tracked } from './tracked.js';

/**
 * Keeps one object for each row of a store, and writes what has changed on `flush`. Make one for each unit of work.
 *
 * @example
 * const manager = new ObjectManager(store);
 * const order = await manager.find(Order, 7);
 * if (order) order.total = 13;
 * await manager.flush();
 */
export class ObjectManager {
  readonly #map: IdentityMap;
  readonly #events = new Events();
  readonly #loader: Loader;
  readonly #repositories = new Map<Target, Repository<unknown>>();
  #lastFlush: Promise<unknown> = Promise.resolve();

  constructor(store: Store, options: ObjectManagerOptions = {}) {
    enforce(managerOptions, options);
    const { classes = [] } = options;
    const mistakes = classes.flatMap((one) => mistakesIn(store, one));
    if (mistakes.length > 0) throw new DefinitionError(mistakes);
    this.#map = new IdentityMap(store, classes);
    this.#loader = new Loader(this.#map, this.#events);
  }

  /** The object with this id, or null. The store is asked only for what the manager does not have in full. */
  async find<T>(type: Target<T>, given: IdOrParts, options: ReadOptions = {}): Promise<T | null> {
    enforce(readOptions, options);
    const { load = {} } = options;
    const id = toId(type, given) ?? (given as Id);
    let tracked = this.#map.at(type, id);
    if (tracked?.complete) await this.#loader.load(tracked, load);
    else {
      const row = await this.#map.store.find(type, id, { load });
      [tracked] = await this.#loader.accept(type, row ? [row] : [], 'found');
    }
    return tracked === undefined || tracked.removing ? null : (tracked.object as T);
  }

  /** The objects whose stored rows match. A managed object in the filter stands for its id. */
  async findBy<T>(type: Target<T>, filter: Filter, options: FindOptions = {}): Promise<T[]> {
    enforce(findOptions, options);
    const plain = (value: unknown): unknown =>
      Array.isArray(value) ? value.map(plain) : (this.#map.of(value)?.id ?? value);
    const where = criteriaOf(filter).map((criterion) => ({ ...criterion, value: plain(criterion.value) }));
    const { rows } = await this.#map.store.list(type, { ...options, where });
    const found = await this.#loader.accept(type, rows, 'listed');
    return found.filter((tracked) => !tracked.removing).map((tracked) => tracked.object as T);
  }

  findAll<T>(type: Target<T>, options?: FindOptions): Promise<T[]> {
    return this.findBy(type, [], options);
  }

  /** The class's repository. Once given a subclass, it keeps answering with that. */
  repository<T>(type: Target<T>): Repository<T>;
  repository<T, Custom extends Repository<T>>(
    type: Target<T>,
    custom: new (manager: ObjectManager, type: Target<T>) => Custom,
  ): Custom;
  repository(type: Target, custom = Repository<unknown>): Repository<unknown> {
    let repository = this.#repositories.get(type);
    if (!(repository instanceof custom)) this.#repositories.set(type, (repository = new custom(this, type)));
    return repository;
  }

  /** Loads relations of a managed object that are not loaded yet, and gives the object. */
  async load<T extends object>(object: T, relations: (keyof T & string) | Load): Promise<T> {
    await this.#loader.load(this.#tracked(object), typeof relations === 'string' ? { [relations]: {} } : relations);
    return object;
  }

  /** Has the next flush insert a new object, and the new objects it links to. A plain row needs its `type`. */
  persist<T extends object>(object: T, type?: Target<T>): void {
    if (this.#map.detached.has(object)) throw this.#unmanaged(object, 'is detached, and its row exists already');
    const tracked = this.#map.of(object) ?? this.#map.track(this.#map.typeOf(object, type), object as Fields);
    tracked.removing = false;
    cascadePersist(this.#map, [tracked]);
  }

  /** Has the next flush remove an object. `persist` takes that back. */
  remove(object: object): void {
    this.#tracked(object).removing = true;
  }

  /**
   * Writes all changes. If the first write fails, its own error is thrown, and after that a `FlushError`. What was not
   * written stays pending. Flushes take turns, so a listener must not wait for one.
   */
  flush(): Promise<void> {
    const flush = this.#lastFlush.then(() => new Flush(this.#map, this.#loader, this.#events).run());
    this.#lastFlush = flush.catch(() => undefined);
    return flush;
  }

  /** Reads an object and its loaded relations again, and drops its edits. */
  async refresh(object: object): Promise<void> {
    const tracked = this.#tracked(object);
    if (tracked.id === undefined) throw this.#unmanaged(object, 'has not been flushed yet');
    await this.#loader.refresh(tracked);
  }

  /** Whether an object is managed and not about to be removed. */
  contains(object: object): boolean {
    return this.#map.of(object)?.removing === false;
  }

  /** Stops managing an object. Nothing that was pending for it is written. */
  detach(object: object): void {
    const tracked = this.#map.of(object);
    if (tracked !== undefined) this.#map.forget(tracked, 'detached');
  }

  /** Detaches every object. */
  clear(): void {
    for (const tracked of this.#map.all()) this.#map.forget(tracked, 'detached');
  }

  /** Adds a listener, which may be asynchronous. Gives a function that removes it. */
  on<Event extends keyof ManagerEvents>(event: Event, listener: (event: ManagerEvents[Event]) => unknown): () => void {
    return this.#events.on(event, listener);
  }

  #tracked(object: object): Tracked {
    const tracked = this.#map.of(object);
    if (tracked === undefined) throw this.#unmanaged(object, 'is not managed. Find or persist it first');
    return tracked;
  }

  #unmanaged(object: object, predicate: string): StoreError {
    return new StoreError('not_managed', `This ${displayName((object.constructor ?? Object) as Target)} ${predicate}.`);
  }
}

function mistakesIn(store: Store, { type, cascadeRemove = [] }: ManagedClass): string[] {
  if (!store.knows(type)) return [`${displayName(type)} is in 'classes', but the store does not keep it.`];
  const known = relationsOf(store, type).map((relation) => relation.property);
  return cascadeRemove
    .filter((property) => !known.includes(property))
    .map(
      (property) =>
        `${displayName(type)}.${property} is in 'cascadeRemove', but is not a relation. Known relations: ${known.join(', ') || 'none'}.`,
    );
}

/** A manager's queries for one class. Extend it to give your own queries a name. */
export class Repository<T> {
  constructor(
    protected readonly manager: ObjectManager,
    protected readonly type: Target<T>,
  ) {}

  find(id: IdOrParts, options?: ReadOptions): Promise<T | null> {
    return this.manager.find(this.type, id, options);
  }

  findBy(filter: Filter, options?: FindOptions): Promise<T[]> {
    return this.manager.findBy(this.type, filter, options);
  }

  async findOneBy(filter: Filter, options?: Omit<FindOptions, 'limit'>): Promise<T | null> {
    return (await this.findBy(filter, { ...options, limit: 1 }))[0] ?? null;
  }

  findAll(options?: FindOptions): Promise<T[]> {
    return this.manager.findAll(this.type, options);
  }
}
