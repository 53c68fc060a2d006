import { drizzleStore } from 'represent-hal/drizzle';
import { storeContract } from 'represent-hal/testing';
import { afterAll, beforeAll, describe, it } from 'vitest';
import { ENGINES, startDatabase, type Engine, type TestDatabase } from './databases.js';
import { libraryFor } from './library.js';

const variants = ENGINES.flatMap((engine): [Engine, boolean][] =>
  engine === 'PostgreSQL'
    ? [[engine, false]]
    : [
        [engine, false],
        [engine, true],
      ],
);

describe.each(variants)('%s, version columns: %s', (engine, versioned) => {
  const { schema, models, entries } = libraryFor(engine, versioned);
  let database: TestDatabase;
  beforeAll(async () => void (database = await startDatabase(engine, schema)));
  afterAll(() => database.close());

  storeContract('Drizzle', () => database.empty().then(() => drizzleStore(database.db, entries)), {
    describe,
    it,
    models,
  });
});
