import type { Target } from '../../metadata/value-type.js';
import type { Filter } from '../criteria.js';
import type { ReadOptions } from '../store.js';
import type { ObjectManager } from './object-manager.js';
import type { FindOptions, IdOrParts } from './options.js';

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
