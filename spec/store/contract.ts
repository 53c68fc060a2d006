import type { Criterion, Operator, Store } from 'represent-hal/store';
import { storeContract as published, type StoreContractOptions } from 'represent-hal/testing';
import { describe, it } from 'vitest';

export { Author, Book, Shelf, Tag, libraryInMemory } from './models.js';

export const where = (property: string, operator: Operator, value: unknown): Criterion => ({
  property,
  operator,
  value,
});

/** The published contract under Vitest. A store that keeps `Shelf` asks for `compositeIds`. */
export function storeContract(name: string, open: () => Store | Promise<Store>, options?: StoreContractOptions): void {
  published(name, open, { describe, it, compositeIds: false, ...options });
}
