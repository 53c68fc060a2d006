import type { DataSource, QueryRunner } from 'typeorm';
import { revision } from '../../metadata/parts.js';
import type { Target } from '../../metadata/value-type.js';
import { storeUnavailable } from '../../store/errors.js';
import type { Usage } from '../../store/store.js';
import type { Database, Session } from '../sql/database.js';
import type { Dialect } from '../sql/values/column-type.js';
import { dialectOf } from './column.js';
import { Entity, isEntity } from './entity.js';
import { readFaults, writeFaults } from './faults.js';
import { EntitySession } from './session.js';

/** A data source's entities and connections. */
export class EntityDatabase implements Database {
  readonly dialect: Dialect;
  readonly serial: boolean;
  readonly #entities = new Map<Target, Entity>();
  #revision = revision();

  constructor(readonly client: DataSource) {
    this.dialect = dialectOf(client);
    this.serial = this.dialect === 'sqlite';
  }

  knows(target: Target): boolean {
    return isEntity(this.client, target);
  }

  table(target: Target): Entity {
    if (this.#revision !== revision()) this.#entities.clear();
    this.#revision = revision();
    let entity = this.#entities.get(target);
    if (entity === undefined) this.#entities.set(target, (entity = new Entity(this.client, target)));
    return entity;
  }

  faults(entity: Entity, { writes }: Usage): string[] {
    return [...readFaults(entity), ...(writes.length > 0 ? writeFaults(entity) : [])];
  }

  read<Result>(work: (session: Session) => Promise<Result>): Promise<Result> {
    return this.#connected((runner) => work(new EntitySession(this, runner)));
  }

  write<Result>(work: (session: Session) => Promise<Result>): Promise<Result> {
    return this.#connected((runner) => runner.manager.transaction(() => work(new EntitySession(this, runner))));
  }

  driverError(error: unknown): object | undefined {
    return error instanceof Error && 'driverError' in error ? Object(error.driverError) : undefined;
  }

  async #connected<Result>(work: (runner: QueryRunner) => Promise<Result>): Promise<Result> {
    const runner = this.client.createQueryRunner();
    try {
      await runner.connect().catch((error: unknown) => Promise.reject(storeUnavailable(error)));
      return await work(runner);
    } catch (error) {
      // TypeORM releases a runner whose connection breaks between two statements.
      const isBroken = runner.isReleased && error instanceof Error && error.name === 'QueryRunnerAlreadyReleasedError';
      throw isBroken ? storeUnavailable(error) : error;
    } finally {
      await runner.release();
    }
  }
}
