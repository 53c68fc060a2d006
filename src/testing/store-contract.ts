import { DefinitionError } from '../errors/errors.js';
import type { Store } from '../store/store.js';
import { compositeIdTests } from './composite-id-tests.js';
import { findTests } from './find-tests.js';
import { stock } from './library.js';
import { listTests } from './list-tests.js';
import { contractModels, type ContractModels } from './models.js';
import { revisionTests } from './revision-tests.js';
import { writeTests } from './write-tests.js';

/** Options of `storeContract`. */
export interface StoreContractOptions {
  /** The test runner's `describe`. Default: the global one, as Jest has it. */
  readonly describe?: ((name: string, body: () => void) => unknown) | undefined;
  /** The test runner's `it`. Default: the global one. */
  readonly it?: ((name: string, body: () => Promise<void>) => unknown) | undefined;
  /** Classes or shapes that stand in for those of `contractModels`, for a store that can only keep its own. */
  readonly models?: Partial<ContractModels> | undefined;
  /** False leaves out the tests with `Shelf`, for a store that has no composite ids. */
  readonly compositeIds?: boolean | undefined;
}

/**
 * Declares the tests that every store passes, for Vitest, Jest or `node:test`.
 *
 * @param open Gives an empty store for the models. It is called at the start of each test.
 * @example storeContract('my store', () => myStore(Object.values(contractModels)), { describe, it });
 */
export function storeContract(
  name: string,
  open: () => Store | Promise<Store>,
  options: StoreContractOptions = {},
): void {
  const globals = globalThis as StoreContractOptions;
  const { describe = globals.describe, it = globals.it, compositeIds = true } = options;
  if (typeof describe !== 'function' || typeof it !== 'function') {
    throw new DefinitionError(
      "storeContract() needs the test runner's functions: pass { describe, it } as its options.",
    );
  }
  const models = { ...contractModels, ...options.models };
  const groups = {
    find: findTests,
    list: listTests,
    writing: writeTests,
    revisions: revisionTests,
    ...(compositeIds && { 'composite ids': compositeIdTests }),
  };
  describe(`the store contract on ${name}`, () => {
    for (const [group, declare] of Object.entries(groups)) {
      describe(group, () =>
        declare((title, run) => void it(title, async () => run(await stock(await open(), models)))),
      );
    }
  });
}
