export { drizzleStore, type DrizzleStoreOptions } from './drizzle-store.js';
export type { DrizzleTable } from './mapped-table.js';
export { tableShape } from './table-shape.js';
