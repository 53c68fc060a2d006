import { typeormStore } from 'represent-hal/typeorm';
import { afterAll, beforeAll, describe } from 'vitest';
import { storeContract } from '../../store/contract.js';
import { managerContract } from '../../store/manager-contract.js';
import { scopeContract } from '../../store/scope-contract.js';
import { ENGINES, librarySchemas, startDatabase, type Engine, type TestDatabase } from './databases.js';

const variants = ENGINES.flatMap((engine): [Engine, boolean][] =>
  engine === 'PostgreSQL'
    ? [[engine, false]]
    : [
        [engine, false],
        [engine, true],
      ],
);

describe.each(variants)('%s, version columns: %s', (engine, versioned) => {
  let database: TestDatabase;
  beforeAll(async () => void (database = await startDatabase(engine, librarySchemas({ versioned }))));
  afterAll(() => database.close());

  async function open() {
    await database.empty();
    return typeormStore(database.source);
  }

  storeContract(engine, open, { compositeIds: true });
  scopeContract(engine, open);
  managerContract(engine, open);
});
