export { ConflictError, NotFoundError, StaleRevisionError, StoreError } from './errors.js';

export type {
  Criterion,
  Id,
  Listing,
  Load,
  Operator,
  Query,
  ReadOptions,
  Relation,
  Row,
  Sort,
  Store,
  UpdateOptions,
  Usage,
  Values,
  WriteOptions,
} from './store.js';
export { combineStores } from './combine-stores.js';
export type { Filter } from './criteria.js';
export { idOf } from './ids.js';
export { memoryStore } from './memory/memory-store.js';
export type { MemoryTable } from './memory/tables.js';
export { scopedStore } from './scope/scoped-store.js';
export type { RowScope } from './scope/visible-rows.js';
export type { ManagerEvents, ObjectEvent } from './manager/events.js';
export { FlushError, type Operation } from './manager/flush-error.js';
export { ObjectManager } from './manager/object-manager.js';
export type { FindOptions, ManagedClass, ObjectManagerOptions } from './manager/options.js';
export { Repository } from './manager/object-manager.js';
