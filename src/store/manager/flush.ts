import { displayName } from '../../metadata/registry.js';
import { copyOf } from '../copy.js';
import { NotFoundError, StoreError, invalidQuery } from '../errors.js';
import { idOf, idProperties } from '../ids.js';
import { membersOf } from '../relations.js';
import type { Id, Row } from '../store.js';
import { cascadePersist, cascadeRemove } from './cascade.js';
import type { Events } from './events.js';
import { FlushError, type Operation } from './flush-error.js';
import { guardedWrite } from './guarded-write.js';
import { idValuesIn, type IdentityMap } from './identity-map.js';
import type { Loader } from './loader.js';
import { checkLostRemoval, findLostInsert, isOutcomeUnknown, mayHaveUpdated } from './lost-writes.js';
import { mirrorLinks, settleMirrors } from './mirrors.js';
import { insertOrder, removeOrder } from './order.js';
import type { Fields, Tracked } from './tracked.js';

/** One flush: inserts, then updates, then removals. Each write is recorded as stored before the next begins. */
export class Flush {
  readonly #saved: Operation[] = [];
  readonly #written = new Set<Tracked>();

  constructor(
    private readonly map: IdentityMap,
    private readonly loader: Loader,
    private readonly events: Events,
  ) {}

  async run(): Promise<void> {
    await this.events.emit('preFlush', undefined);
    this.#checkIds();
    for (const one of this.map.all()) if (one.lostRemoval && !one.removing) await checkLostRemoval(this.map.store, one);
    cascadePersist(this.map, this.map.all());
    await mirrorLinks(this.map, this.loader);
    await cascadeRemove(this.map, this.loader);
    try {
      for (const kind of ['insert', 'update', 'remove'] as const) {
        for (const tracked of this.#due(kind)) if (this.map.of(tracked.object) === tracked) await this[kind](tracked);
      }
      await this.#finish();
    } catch (error) {
      settleMirrors(this.map, this.#written);
      if (this.#saved.length === 0) throw error;
      const pending = (['insert', 'update', 'remove'] as const).flatMap((kind) =>
        this.#due(kind).map(({ type, object }) => ({ kind, type, object })),
      );
      throw new FlushError(this.#saved, pending, error);
    }
  }

  private async insert(tracked: Tracked): Promise<void> {
    const { type, object } = tracked;
    const { values, row } = await this.#inserted(tracked);
    const identified = [row.object as object, values].find((one) => idOf(type, one) !== undefined);
    if (identified === undefined) {
      // It cannot be managed, and must not be inserted again.
      this.map.forget(tracked, 'discarded');
      this.#saved.push({ kind: 'insert', type, object });
      throw new StoreError('missing_id', `The store gave no id for the new ${displayName(type)}.`);
    }
    this.map.identify(tracked, identified);
    for (const { property } of tracked.relations) if (object[property] !== undefined) tracked.links.set(property, []);
    this.#record('insert', tracked, values, row);
    await this.events.emit('postPersist', { type, object });
  }

  async #inserted(tracked: Tracked): Promise<{ values: Fields; row: Row<unknown> }> {
    const { type, object, lostInsert } = tracked;
    const found = lostInsert && (await findLostInsert(this.map.store, tracked, lostInsert.sent));
    if (found) return { values: lostInsert.sent, row: found };
    await this.events.emit('prePersist', { type, object });
    const chosen = this.map.ownId(type, object);
    const values = { ...this.#changes(tracked), ...(chosen !== undefined && idValuesIn(type, object)) };
    try {
      return { values, row: await this.map.store.insert(type, values) };
    } catch (error) {
      if (isOutcomeUnknown(error)) tracked.lostInsert = { sent: values, error };
      throw error;
    }
  }

  private async update(tracked: Tracked): Promise<void> {
    const { type, object } = tracked;
    await this.events.emit('preUpdate', { type, object, changes: this.#changes(tracked) });
    const changes = this.#changes(tracked);
    if (Object.keys(changes).length === 0) return;
    let lost = false;
    const row = await guardedWrite(this.map, tracked, changes, async (id, revision) => {
      try {
        return await this.map.store.update(type, id, changes, { revision });
      } catch (error) {
        if (mayHaveUpdated(error)) lost = true;
        throw error;
      }
    }).finally(() => {
      if (lost) for (const name of Object.keys(changes)) tracked.lostChanges.add(name);
    });
    this.#record('update', tracked, changes, row);
    await this.events.emit('postUpdate', { type, object, changes });
  }

  private async remove(tracked: Tracked): Promise<void> {
    const { type, object } = tracked;
    await this.events.emit('preRemove', { type, object });
    if (!tracked.removing) return;
    try {
      await guardedWrite(this.map, tracked, {}, (id, revision) => this.map.store.remove(type, id, { revision }));
    } catch (error) {
      tracked.lostRemoval ||= isOutcomeUnknown(error);
      // Gone is what was asked for: the back end may have cascaded, or the answer to an earlier try was lost.
      if (!(error instanceof NotFoundError)) throw error;
    }
    this.map.forget(tracked, 'discarded');
    this.map.writes++;
    this.#saved.push({ kind: 'remove', type, object });
    await this.events.emit('postRemove', { type, object });
  }

  async #finish(): Promise<void> {
    settleMirrors(this.map, this.#written);
    await this.events.emit('postFlush', undefined);
  }

  #due(kind: Operation['kind']): Tracked[] {
    const all = this.map.all();
    if (kind === 'insert')
      return insertOrder(
        this.map,
        all.filter(({ id, removing }) => id === undefined && !removing),
      );
    if (kind === 'remove')
      return removeOrder(
        this.map,
        all.filter(({ id, removing }) => id !== undefined && removing),
      );
    return all.filter((one) => one.id !== undefined && !one.removing && Object.keys(this.#changes(one)).length > 0);
  }

  /** A copy, since the object may be edited while the write is on its way. */
  #changes(tracked: Tracked): Fields {
    return { ...copyOf(tracked.changedValues()), ...this.map.changedLinks(tracked) };
  }

  #record(kind: Operation['kind'], tracked: Tracked, sent: Fields, row: Row<unknown>): void {
    const { type, object, links } = tracked;
    this.#saved.push({ kind, type, object });
    tracked.readAt = ++this.map.writes;
    for (const { property, foreignKey } of tracked.relations) {
      if (Object.hasOwn(sent, property)) {
        links.set(property, membersOf<Id>(sent[property]));
        this.#written.add(tracked);
      } else if (kind === 'update' && foreignKey !== undefined && Object.hasOwn(sent, foreignKey)) {
        object[property] = undefined;
        links.delete(property);
      }
    }
    tracked.markWritten(sent, row, kind === 'insert');
  }

  #checkIds(): void {
    for (const { type, object, id } of this.map.all()) {
      if (id === undefined || String(idOf(type, object)) === String(id)) continue;
      throw invalidQuery(type, idProperties(type).join(), 'identifies a stored object and cannot be changed');
    }
  }
}
