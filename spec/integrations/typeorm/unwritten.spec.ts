import { typeormStore } from 'represent-hal/typeorm';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import type { Client } from '../../api/rental.js';
import { skippingTriggers } from '../sql/engines.js';
import { ENGINES, startDatabase, type TestDatabase } from './databases.js';
import { entity, id, serve } from './served.js';

const name = { type: String, nullable: true } as const;

describe.each(ENGINES)('writes that might not reach their row, on %s', (engine) => {
  const gone = { type: Date, deleteDate: true, nullable: true } as const;
  const at = { type: Date, precision: 6, primary: true } as const;
  const Crate = entity('Crate', { columns: { id, name, gone } });
  const Guarded = entity('Guarded', { columns: { id, name } });
  const Summed = entity('Summed', { synchronize: false, columns: { id, name } });
  const Checked = entity('Checked', { synchronize: false, columns: { id, name } });
  const Tick = entity('Tick', { columns: { id: at, name } }, { id: 'id' });
  const Tock = entity('Tock', { columns: { id: at, name, gone } }, { id: 'id' });
  const classes = [Crate, Guarded, Summed, Checked, Tick, Tock];
  let database: TestDatabase, send: Client;
  const query = (sql: string) => database.source.query(sql);
  const statusesAt = async (path: string) => [
    (await send(`POST ${path}`, { name: 'new' })).status,
    (await send(`PATCH ${path}/1`, { name: 'new' })).status,
    (await send(`DELETE ${path}/1`)).status,
  ];

  beforeAll(async () => {
    database = await startDatabase(
      engine,
      classes.map(({ schema }) => schema),
    );
    await query("INSERT INTO crate (name) VALUES ('a')");
    await query('CREATE VIEW summed AS SELECT id, MAX(name) AS name FROM crate GROUP BY id');
  });
  afterAll(() => database.close());
  beforeEach(() => void (send = serve(database, ...classes)));

  it('refuses them for a view that cannot be written', async () => {
    expect(await statusesAt('/summed')).toStrictEqual([422, 422, 422]);
    expect((await send('DELETE /summed/1')).text).toContain('Summed is kept in a view that does not take this write.');
  });

  if (engine !== 'SQLite')
    it('writes through a view, within its check option', async () => {
      await query("CREATE VIEW checked AS SELECT id, name FROM crate WHERE name < 'm' WITH CHECK OPTION");
      const answers = [await send('PATCH /checked/1', { name: 'z' }), await send('PATCH /checked/1', { name: 'b' })];
      expect(answers.map(({ status }) => status)).toStrictEqual([422, 200]);
    });

  it('refuses a value that would hide the row', async () => {
    expect((await send('PATCH /crate/1', { gone: '2030-01-01T00:00:00Z' })).status).toBe(422);
    expect((await send('GET /crate/1')).body.gone).toBeNull();
  });

  if (engine !== 'MariaDB')
    it('refuses those that a trigger passes over', async () => {
      await send('POST /guarded', { name: 'old' });
      for (const sql of skippingTriggers(engine, 'guarded')) await query(sql);
      expect(await statusesAt('/guarded')).toStrictEqual([422, 422, 422]);
      await expect(typeormStore(database.source).removeAll!(Guarded, [1])).rejects.toThrow('was left as it is');
    });

  it.each(['tick', 'tock'])('changes and removes a %s, whose key is a time with digits not shown', async (table) => {
    await query(`INSERT INTO ${table} (id) VALUES ('2030-01-02 03:04:05.678${engine === 'SQLite' ? '' : '912'}')`);
    const { href } = Object.values<any>((await send(`GET /${table}`)).body._embedded)[0][0]._links.self;
    expect((await send(`PATCH ${href}`, { name: 'b' })).body.name).toBe('b');
    expect([(await send(`DELETE ${href}`)).status, (await send(`GET ${href}`)).status]).toStrictEqual([204, 404]);
    expect(await query(`SELECT name FROM ${table}`)).toEqual(table === 'tock' ? [{ name: 'b' }] : []);
  });
});
