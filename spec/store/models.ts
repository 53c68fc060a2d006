import { memoryStore, type Store } from 'represent-hal/store';
import { contractModels } from 'represent-hal/testing';

export const { Author, Book, Tag, Shelf } = contractModels;
export type Author = InstanceType<typeof Author>;
export type Book = InstanceType<typeof Book>;
export type Tag = InstanceType<typeof Tag>;

/** An empty memory store with the constraints that the contract expects. */
export function libraryInMemory(): Store {
  return memoryStore([{ type: Author, unique: ['email'], mappedBy: { books: 'author' } }, Book, Tag, Shelf]);
}
