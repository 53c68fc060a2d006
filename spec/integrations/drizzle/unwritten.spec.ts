import { createApi } from 'represent-hal/api';
import { drizzleStore, tableShape } from 'represent-hal/drizzle';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { clientOf, type Client } from '../../api/rental.js';
import { skippingTriggers } from '../sql/engines.js';
import { buildersFor, ENGINES, startDatabase, type TestDatabase } from './databases.js';

describe.each(ENGINES)('writes that might not reach their row, on %s', (engine) => {
  const { table, id, text, moment } = buildersFor(engine);
  const crates = table('crates', { id: id(), name: text() });
  const sums = table('sums', { id: id(), name: text() });
  const ticks = table('ticks', { at: moment().primaryKey(), name: text() });
  const classes = Object.entries({ crates, sums, ticks }).map(([name, one]) =>
    tableShape(one, { routes: [{ crud: `/${name}`, elementName: `one-${name}` }] }),
  );
  let database: TestDatabase, send: Client;
  const statusesAt = async (path: string) => [
    (await send(`POST ${path}`, { name: 'new' })).status,
    (await send(`PATCH ${path}/1`, { name: 'new' })).status,
    (await send(`DELETE ${path}/1`)).status,
  ];

  beforeAll(async () => {
    database = await startDatabase(engine, { crates, ticks });
    send = clientOf(createApi({ classes, store: drizzleStore(database.db, classes) }));
    await send('POST /crates', { name: 'old' });
  });
  afterAll(() => database.close());

  it('refuses them for a view that cannot be written', async () => {
    await database.query('CREATE VIEW sums AS SELECT id, MAX(name) AS name FROM crates GROUP BY id');
    expect(await statusesAt('/sums')).toStrictEqual([422, 422, 422]);
  });

  if (engine !== 'MariaDB')
    it('refuses those that a trigger passes over', async () => {
      for (const sql of skippingTriggers(engine, 'crates')) await database.query(sql);
      expect(await statusesAt('/crates')).toStrictEqual([422, 422, 422]);
    });

  it('changes and removes a row whose key is a time with digits not shown', async () => {
    const path = '/ticks/2030-01-01T00:00:00.123Z';
    const at = engine === 'SQLite' ? 1893456000123 : "'2030-01-01 00:00:00.123456'";
    await database.query(`INSERT INTO ticks VALUES (${at}, 'a')`);
    expect((await send(`PATCH ${path}`, { name: 'b' })).body.name).toBe('b');
    expect([(await send(`DELETE ${path}`)).status, await database.query('SELECT * FROM ticks')]).toEqual([204, []]);
  });
});
