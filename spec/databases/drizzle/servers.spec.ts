import type { Shape } from 'represent-hal';
import { drizzleStore, tableShape } from 'represent-hal/drizzle';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { buildersFor, connectTo, startDatabase, type TestDatabase } from '../../integrations/drizzle/databases.js';
import { cuttable } from '../cuttable.js';

describe.each(['PostgreSQL', 'MariaDB'] as const)('on a %s server', (engine) => {
  const { table, id, integer, bigint } = buildersFor(engine);
  const dancers: any = table('dancers', { id: id(), mate: integer().references(() => dancers.id) });
  const key = bigint({ mode: 'bigint' }).primaryKey();
  const stars = table('stars', { id: engine === 'MariaDB' ? key.autoincrement() : key.generatedByDefaultAsIdentity() });
  const Dancer: Shape<any> = tableShape(dancers, { properties: { mate: { type: () => Dancer } } });
  const Star = tableShape(stars);
  let database: TestDatabase;
  beforeAll(async () => {
    database = await startDatabase(engine, { dancers, stars });
    await database.query('INSERT INTO dancers (mate) VALUES (NULL), (NULL)');
  });
  afterAll(() => database.close());

  it('links two rows to each other at once', async () => {
    const store = drizzleStore(database.db, [Dancer]);
    for (let round = 0; round < 15; round++) {
      await database.query('UPDATE dancers SET mate = NULL');
      const rows = await Promise.all(
        [1, 2].map((one) => store.update(Dancer, one, { mate: 3 - one }, { load: { mate: {} } })),
      );
      expect(rows.map(({ object }) => object.mate.id)).toStrictEqual([2, 1]);
    }
  });

  it('gives a new row its exact id', async () => {
    const start = engine === 'MariaDB' ? 'AUTO_INCREMENT =' : 'ALTER id RESTART WITH';
    await database.query(`ALTER TABLE stars ${start} 9100000000000001`);
    expect((await drizzleStore(database.db, [Star]).insert(Star, {})).object).toStrictEqual({ id: 9100000000000001n });
  });

  it('says so, and names no host, when the server has gone away', async () => {
    const line = await cuttable(database.url!);
    const db = connectTo(line.url);
    const store = drizzleStore(db, [Dancer]);
    await store.find(Dancer, 1);
    await line.cut();
    const unavailable = { code: 'store_unavailable', message: 'The store cannot be reached.' };
    await expect(store.find(Dancer, 1)).rejects.toMatchObject(unavailable);
    await expect(store.update(Dancer, 1, { mate: null })).rejects.toMatchObject(unavailable);
    await db.$client.end();
  });
});
