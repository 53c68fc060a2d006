import { typeormStore } from 'represent-hal/typeorm';
import { DataSource } from 'typeorm';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import type { Client } from '../../api/rental.js';
import { connectionTo, startDatabase, type TestDatabase } from '../../integrations/typeorm/databases.js';
import { entity, id, idsIn, serve } from '../../integrations/typeorm/served.js';
import { cuttable } from '../cuttable.js';

const same = { to: (value: unknown) => value, from: (value: unknown) => value };

describe.each(['PostgreSQL', 'MariaDB'] as const)('on a %s server', (engine) => {
  const Dancer: any = entity(
    'Dancer',
    {
      columns: { id, steps: { type: Number, default: 0 } },
      relations: { mate: { type: 'many-to-one', target: 'Dancer' } },
    },
    { properties: { mate: { type: () => Dancer, maxDepth: 1 } } },
  );
  let database: TestDatabase, send: Client;
  beforeAll(async () => {
    database = await startDatabase(engine, [Dancer.schema]);
    await database.source.query('ALTER TABLE dancer ADD CHECK (steps < 500)');
    send = serve(database, Dancer);
    for (const steps of [1, 2]) await send('POST /dancer', { steps });
  });
  afterAll(() => database.close());

  it('links two rows to each other at once', async () => {
    const statuses = new Set<number>();
    for (let round = 0; round < 15; round++) {
      await database.source.createQueryBuilder().update(Dancer).set({ mate: null }).where('1 = 1').execute();
      const tags = await Promise.all(
        [1, 2].map(async (one) => (await send(`GET /dancer/${one}`)).headers.get('etag')!),
      );
      const writes = tags.map((tag, at) => send(`PATCH /dancer/${at + 1}`, { mate: 2 - at }, { 'if-match': tag }));
      for (const { status } of await Promise.all(writes)) statuses.add(status);
    }
    expect([...statuses]).toStrictEqual([200]);
  });

  it('tries a write again that lost a deadlock', async () => {
    let arrivals = 0;
    let meet: () => void;
    const met = new Promise<void>((done) => (meet = done));
    // Each write holds its own row and waits for the other before it asks for the other's.
    database.source.subscribers.push({
      async beforeUpdate({ entity: dancer, queryRunner }) {
        if (++arrivals === 2) meet();
        await met;
        await queryRunner.query(`SELECT id FROM dancer WHERE id = ${3 - dancer!.id} FOR UPDATE`);
      },
    });
    const answers = await Promise.all([1, 2].map((one) => send(`PATCH /dancer/${one}`, { steps: 70 })));
    database.source.subscribers.pop();
    expect([answers.map(({ body }) => body.steps), arrivals]).toStrictEqual([[70, 70], 3]);
  });

  it('lets several writers remove the same rows at once', async () => {
    const store = typeormStore(database.source);
    for (let round = 0; round < 10; round++) {
      const ids = [(await store.insert(Dancer, {})).object, (await store.insert(Dancer, {})).object].map(
        (row: any) => row.id,
      );
      await Promise.all([1, 2, 3].map(() => store.removeAll!(Dancer, ids)));
    }
    expect(idsIn(await send('GET /dancer'))).toStrictEqual([1, 2]);
  });

  if (engine === 'PostgreSQL')
    it('answers 422 where a row policy refuses a write or passes over it', async () => {
      const role = `clerk_${database.url!.slice(-12)}`;
      await database.source.query(`CREATE ROLE ${role}; GRANT ALL ON dancer TO ${role};
        ALTER TABLE dancer ENABLE ROW LEVEL SECURITY; CREATE POLICY reads ON dancer FOR SELECT USING (true);
        CREATE POLICY edits ON dancer FOR UPDATE USING (true) WITH CHECK (steps < 100)`);
      const options = { ...connectionTo(database.url!), poolSize: 1, entities: [Dancer.schema] };
      const source = await new DataSource(options).initialize();
      await source.query(`SET ROLE ${role}`);
      const limited = serve({ ...database, source }, Dancer);
      const answers = [await limited('PATCH /dancer/1', { steps: 200 }), await limited('DELETE /dancer/1')];
      await source.destroy();
      expect(answers.map(({ status }) => status)).toStrictEqual([422, 422]);
    });

  it('answers 409 when a lock does not come in time', async () => {
    const limit = engine === 'MariaDB' ? 'SET innodb_lock_wait_timeout = 0' : "SET lock_timeout = '20ms'";
    const source = await new DataSource({
      ...connectionTo(database.url!),
      poolSize: 1,
      entities: [Dancer.schema],
    }).initialize();
    await source.query(limit);
    const { status, body } = await database.source.transaction(async (manager) => {
      await manager.query('SELECT id FROM dancer FOR UPDATE');
      return serve({ ...database, source }, Dancer)('PATCH /dancer/1', { steps: 3 });
    });
    await source.destroy();
    expect([status, body.code]).toStrictEqual([409, 'write_conflict']);
  });

  it('answers 422 for a failed check', async () => {
    const answers = [await send('POST /dancer', { steps: 900 }), await send('PATCH /dancer/1', { steps: 900 })];
    expect(answers.map(({ status }) => status)).toStrictEqual([422, 422]);
  });

  it('answers 503 and names no host when the server goes away, even in the middle of a write', async () => {
    const line = await cuttable(database.url!);
    const source = await new DataSource({ ...connectionTo(line.url), entities: [Dancer.schema] }).initialize();
    const cutOff = serve({ ...database, source }, Dancer);
    source.subscribers.push({ beforeUpdate: () => line.cut() });
    const answers = [await cutOff('PATCH /dancer/1', { steps: 4 }), await cutOff('GET /dancer/1')];
    const error = await typeormStore(source)
      .find(Dancer, 1)
      .catch((thrown) => thrown);
    await source.destroy().catch(() => {});
    expect(answers.map(({ status, text }) => [status, text.includes('127.0')])).toStrictEqual([
      [503, false],
      [503, false],
    ]);
    expect(error).toMatchObject({ name: 'StoreError', code: 'store_unavailable', cause: { code: 'ECONNREFUSED' } });
  });
});

describe('ids on PostgreSQL', () => {
  const types = [
    { type: 'uuid', transformer: same },
    { type: 'enum', enum: ['a'], transformer: same },
    { type: 'inet' },
    { type: 'date' },
    { type: 'ltree' },
  ] as const;
  const classes = types.map((column, at) =>
    entity(`Keyed${at}`, { columns: { id: { ...(column as any), primary: true } } }, { id: 'id' }),
  );
  let database: TestDatabase;
  beforeAll(
    async () =>
      void (database = await startDatabase(
        'PostgreSQL',
        classes.map(({ schema }) => schema),
      )),
  );
  afterAll(() => database.close());

  it.each(types.map(({ type }, at) => [type, at] as const))('has no row for text that is no %s', async (_, at) => {
    const send = serve(database, ...classes);
    for (const path of ['x&y', '0000-05-05']) {
      expect((await send(`GET /keyed${at}/${path}`)).status).toBe(404);
      await expect(typeormStore(database.source).remove(classes[at]!, path)).rejects.toMatchObject({
        code: 'row_not_found',
      });
    }
  });
});

describe.each([undefined, 'mysql'] as const)("on MariaDB with the data source's type %s", (type) => {
  const big = (name: string, unsigned: boolean) =>
    entity(name, { columns: { id: { ...id, type: 'bigint', unsigned }, name: { type: String, default: 'x' } } });
  const [Signed, Unsigned] = [big('Positive', false), big('Huge', true)];
  const Vintage = entity('Vintage', { columns: { id: { type: 'year', primary: true } } });
  const Switch = entity(
    'Switch',
    { columns: { id, lit: { type: 'boolean' }, tiny: { type: 'tinyint' }, bit: { type: 'bit' } } },
    { properties: { tiny: { type: 'boolean' }, bit: { type: 'boolean' } } },
  );
  const classes = [Signed, Unsigned, Vintage, Switch];
  let database: TestDatabase, send: Client;
  beforeAll(async () => {
    database = await startDatabase(
      'MariaDB',
      classes.map(({ schema }) => schema),
      type && { type },
    );
    send = serve(database, ...classes);
  });
  afterAll(() => database.close());

  it.each([
    ['positive', 9100000000000001n],
    ['huge', 10000000000000000001n],
  ])('gives a new %s row its exact id', async (table, first) => {
    await database.source.query(`ALTER TABLE ${table} AUTO_INCREMENT = ${first}`);
    for (const made of [first, first + 1n]) {
      const { status, body, headers } = await send(`POST /${table}`, { name: `${made}` });
      expect([status, body.id, headers.get('location')]).toStrictEqual([201, `${made}`, `/${table}/${made}`]);
    }
    await send(`PATCH /${table}/${first}`, { name: 'one' });
    await send(`DELETE /${table}/${first + 1n}`);
    expect(await database.source.query(`SELECT name FROM ${table}`)).toEqual([{ name: 'one' }]);
  });

  it('finds a year by its four digits only', async () => {
    await database.source.query('INSERT INTO vintage VALUES (1999)');
    const answers = await Promise.all(['1999', '1999xyz', '99'].map((path) => send(`GET /vintage/${path}`)));
    expect(answers.map(({ status }) => status)).toStrictEqual([200, 404, 404]);
  });

  it('writes and finds flags in each of their forms', async () => {
    for (const flag of [true, false]) {
      const flags = { lit: flag, tiny: flag, bit: flag };
      expect((await send('POST /switch', flags)).body).toMatchObject(flags);
    }
    for (const name of ['lit', 'tiny', 'bit']) {
      expect([
        idsIn(await send(`GET /switch?${name}=true`)),
        idsIn(await send(`GET /switch?${name}=false`)),
      ]).toStrictEqual([[1], [2]]);
    }
  });
});
