import type { Row } from '../store.js';

/** The rows that a store read after a write, whose answer did not do. They may hold another writer's changes too. */
export const readBack: WeakSet<Row<unknown>> = new WeakSet();
