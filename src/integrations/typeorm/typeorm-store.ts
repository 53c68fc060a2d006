import type { DataSource } from 'typeorm';
import { DefinitionError } from '../../errors/errors.js';
import type { Store } from '../../store/store.js';
import { sqlStore } from '../sql/sql-store.js';
import { EntityDatabase } from './database.js';

/** Options of `typeormStore`. */
export interface TypeormStoreOptions {
  /**
   * Keys the revisions. Outside PostgreSQL, processes that share a database need the same one for entities that have no
   * version column. Default: a random key for this data source.
   */
  readonly secret?: string | undefined;
}

/**
 * A store over the entities of a TypeORM data source, which must be initialized.
 *
 * @example const store = typeormStore(await dataSource.initialize());
 */
export function typeormStore(source: DataSource, { secret }: TypeormStoreOptions = {}): Store {
  if (!source.isInitialized) throw new DefinitionError('typeormStore() needs a data source that is initialized.');
  if (secret === '') throw new DefinitionError("The 'secret' of typeormStore() must not be empty.");
  return sqlStore(new EntityDatabase(source), secret);
}
