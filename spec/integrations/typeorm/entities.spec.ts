import { DefinitionError, listOf } from 'represent-hal';
import { typeormStore } from 'represent-hal/typeorm';
import { EntitySchema } from 'typeorm';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import type { Client } from '../../api/rental.js';
import { ENGINES, startDatabase, type Engine, type TestDatabase } from './databases.js';
import { entity, id, idsIn, serve } from './served.js';

const [text, number] = [
  { type: String, nullable: true },
  { type: Number, nullable: true },
] as const;
const TREES = ['closure-table', 'materialized-path', 'nested-set'] as const;

function entitiesFor(engine: Engine) {
  const bytes = { type: engine === 'PostgreSQL' ? 'bytea' : 'blob', nullable: true } as const;
  const size = new EntitySchema<any>({
    name: 'Size',
    columns: { unit: text, width: number, code: { ...text, select: false } },
  });
  const trees = TREES.map((type, at) => {
    const name = `Folder${at}`;
    const relations = {
      parent: { type: 'many-to-one', target: name, treeParent: true, inverseSide: 'children', onDelete: 'SET NULL' },
      children: { type: 'one-to-many', target: name, treeChildren: true, inverseSide: 'parent' },
    } as const;
    const properties = { parent: { type: () => made }, children: { type: listOf(() => made), writeOnly: true } };
    const made: any = entity(name, { columns: { id, name: text }, relations, trees: [{ type }] }, { properties });
    return made;
  });
  const Seat = entity(
    'Seat',
    {
      columns: {
        hall: { type: String, primary: true },
        place: { type: Number, primary: true },
        ticket: { ...number, unique: true },
      },
    },
    { id: 'ticket' },
  );
  return {
    trees,
    Seat,
    Lamp: entity('Lamp', {
      columns: {
        id,
        scan: bytes,
        tier: { type: String, default: 'basic' },
        seen: { type: Date, precision: 6, createDate: true },
        serial: { ...text, update: false },
        watts: { ...number, default: () => '(20 + 20)' },
        version: { type: Number, version: true },
      },
      embeddeds: { size: { schema: size } },
    }),
    Tenanted: entity('Tenanted', {
      columns: { id: { type: Number, primary: true }, tenant: { type: Number, primary: true }, name: text },
    }),
    Listed: entity('Listed', {
      type: 'view',
      expression: 'SELECT id, tier FROM lamp',
      columns: { id: { type: Number }, tier: text },
    }),
    Shadow: entity('Shadow', { synchronize: false, columns: { id, tier: text } }),
    Coded: entity('Coded', {
      columns: { id: { type: Number, primary: true, transformer: { to: (one) => one, from: (one) => one } } },
    }),
  };
}

describe.each(ENGINES)('entities on %s', (engine) => {
  const { trees, ...others } = entitiesFor(engine);
  const { Lamp, Seat, Tenanted, Listed, Shadow, Coded } = others;
  let database: TestDatabase, send: Client;
  const query = (sql: string) => database.source.query(sql);

  beforeAll(async () => {
    database = await startDatabase(
      engine,
      [...trees, ...Object.values(others)].map(({ schema }) => schema),
    );
    await query('CREATE VIEW shadow AS SELECT id, tier FROM lamp');
    send = serve(database, Lamp, Seat, Shadow, Coded, ...trees);
  });
  afterAll(() => database.close());
  beforeEach(async () => {
    await database.empty();
    const values = {
      scan: Buffer.of(0xc3, 0x28, 0),
      tier: 'gold',
      serial: 'A1',
      watts: 9,
      size: { unit: 'cm', width: 4, code: 'k' },
    };
    await typeormStore(database.source).insert(Lamp, values);
  });

  it('keeps bytes that are sent back, and takes new ones', async () => {
    const { text, body } = await send('GET /lamp/1');
    expect((await send('PUT /lamp/1', text)).status).toBe(200);
    await send('POST /lamp', { scan: body.scan });
    expect((await query('SELECT scan FROM lamp')).map(({ scan }: any) => [...scan])).toStrictEqual([
      [0xc3, 0x28, 0],
      [0xc3, 0x28, 0],
    ]);
  });

  it.each([
    [null, { unit: null, width: null }],
    [{ unit: null }, { unit: null, width: 4 }],
    [{ width: '5' }, { unit: 'cm', width: 5 }],
  ])('patches an embedded value with %j', async (size, expected) => {
    expect((await send('PATCH /lamp/1', { size })).body.size).toEqual(expected);
    expect(await database.source.getRepository(Lamp).countBy({ size: { code: 'k' } })).toBe(1);
  });

  it.each([{ unit: { k: 2 } }, { unit: ['m', 'n'] }, { width: 2.5 }, 'wide', ['m']])(
    'refuses %j for an embedded value',
    async (size) => {
      const before = await send('GET /lamp/1');
      const answers = [await send('PATCH /lamp/1', { size }), await send('POST /lamp', { size })];
      expect(answers.map(({ status, body }) => [status, body.issues[0].path.slice(0, 4)])).toStrictEqual([
        [422, 'size'],
        [422, 'size'],
      ]);
      expect((await send('GET /lamp/1')).text).toBe(before.text);
    },
  );

  it('gives what a PUT leaves out its default, as a POST does, and keeps what the database keeps', async () => {
    const { seen } = (await send('GET /lamp/1')).body;
    const { body } = await send('PUT /lamp/1', { scan: null });
    expect(body).toMatchObject({
      scan: null,
      tier: 'basic',
      watts: 40,
      seen,
      serial: 'A1',
      size: { unit: null, width: null },
    });
  });

  it('refuses a change to a column that is never updated', async () => {
    expect((await send('PATCH /lamp/1', { serial: 'B2' })).body.issues).toMatchObject([
      { path: 'serial', code: 'rejected' },
    ]);
  });

  it('uses up a tag with a write that changes nothing', async () => {
    const headers = { 'if-match': (await send('GET /lamp/1')).headers.get('etag')! };
    const patch = async () => (await send('PATCH /lamp/1', { tier: 'gold' }, headers)).status;
    expect([await patch(), await patch()]).toStrictEqual([200, 412]);
  });

  it('compares a time as it is shown, to the millisecond', async () => {
    await query(`UPDATE lamp SET seen = '2031-03-09 08:15:30.654${engine === 'SQLite' ? '' : '321'}'`);
    const { seen } = (await send('GET /lamp/1')).body;
    const hits = [];
    for (const suffix of ['', '.lte', '.gte', '.lt', '.gt', '.ne'])
      hits.push(idsIn(await send(`GET /lamp?seen${suffix}=${seen}`)).length);
    expect(hits).toStrictEqual([1, 1, 1, 0, 0, 0]);
  });

  it('changes a part of the primary key that is not the id', async () => {
    await send('POST /seat', { hall: 'A', place: 1, ticket: 70 });
    await send('PATCH /seat/70', { place: 9 });
    expect(await query('SELECT * FROM seat')).toEqual([{ hall: 'A', place: 9, ticket: 70 }]);
  });

  it('refuses an id that is only a part of the primary key', async () => {
    expect(() => serve(database, Tenanted)).toThrow("Put 'id: ['id', 'tenant']' in its definition");
    await query("INSERT INTO tenanted VALUES (5, 1, 'a'), (5, 2, 'b')");
    await expect(typeormStore(database.source).update(Tenanted, 5, { name: 'x' })).rejects.toMatchObject({
      code: 'ambiguous_id',
    });
    expect(await query("SELECT * FROM tenanted WHERE name = 'x'")).toEqual([]);
  });

  it('reads a view entity, and refuses routes that write it', async () => {
    const store = typeormStore(database.source);
    expect((await store.find(Listed, 1))!.object.tier).toBe('gold');
    expect(() => serve(database, Listed)).toThrow('Listed is a view entity, which cannot be written');
    await expect(store.update(Listed, 1, { tier: 'x' })).rejects.toBeInstanceOf(DefinitionError);
  });

  it('reads an ordinary entity whose table is a view', async () => {
    const before = await send('GET /shadow/1');
    await send('PATCH /lamp/1', { tier: 'tin' });
    const after = await send('GET /shadow/1', undefined, { 'if-none-match': before.headers.get('etag')! });
    expect([before.body.tier, after.body.tier]).toStrictEqual(['gold', 'tin']);
  });

  it.each(['4xyz', 'xyz', '04', '88888888888'])('has no row at %s, where the id has a transformer', async (path) => {
    await query('INSERT INTO coded VALUES (4), (0)');
    expect([(await send('GET /coded/4')).status, (await send(`GET /coded/${path}`)).status]).toStrictEqual([200, 404]);
    expect(idsIn(await send(`GET /coded?id=${path}`))).toStrictEqual(path === '04' ? [4] : []);
  });

  describe.each(TREES)('a tree with a %s', (type) => {
    const Folder = trees[TREES.indexOf(type)];
    const path = `/${Folder.name.toLowerCase()}`;

    /** What TypeORM's index has below each row, beside what the links to the parents say. */
    async function expectIndexed(count: number) {
      const repository = database.source.getTreeRepository<any>(Folder);
      const rows = await repository.find({ relations: { parent: true }, order: { id: 'ASC' } });
      const isBelow = (row: any, top: any): boolean =>
        row &&
        (row.id === top.id ||
          isBelow(
            rows.find((one) => one.id === row.parent?.id),
            top,
          ));
      const indexed = [];
      for (const row of rows)
        indexed.push((await repository.findDescendants(row)).map((one) => one.id).sort((a, b) => a - b));
      expect(indexed).toStrictEqual(rows.map((top) => rows.filter((row) => isBelow(row, top)).map((row) => row.id)));
      expect(rows.filter((row) => row.parent).length).toBe(count);
    }

    beforeEach(async () => {
      for (const parent of [null, 1, 2, 1, 4, 5, 1, 7, 8, 9, 1]) await send(`POST ${path}`, { name: 'x', parent });
    });

    it('is indexed after inserts, moves and removals', async () => {
      await expectIndexed(10);
      const steps = [
        [`PATCH ${path}/4`, { parent: 3 }, 10],
        [`PATCH ${path}/2`, { parent: 10, name: 'y' }, 10],
        [`PATCH ${path}/11`, { children: [5, 8] }, 10],
        [`PATCH ${path}/11`, { parent: null }, 9],
        [`PATCH ${path}/1`, { parent: 6 }, 10],
        [`DELETE ${path}/9`, undefined, 8],
      ] as const;
      for (const [line, body, count] of steps) {
        expect((await send(line, body)).status, line).toBeLessThan(300);
        await expectIndexed(count);
      }
    });

    it('refuses a row below itself, also where two moves race', async () => {
      expect((await send(`PATCH ${path}/1`, { parent: 3 })).body.issues).toMatchObject([{ path: 'parent' }]);
      const inserts = [3, 6, 10].map((parent) => send(`POST ${path}`, { parent }));
      const moves = await Promise.all([send(`PATCH ${path}/2`, { parent: 6 }), send(`PATCH ${path}/4`, { parent: 3 })]);
      expect([...moves, ...(await Promise.all(inserts))].map(({ status }) => status).sort()).toStrictEqual([
        200, 201, 201, 201, 422,
      ]);
      await expectIndexed(13);
    });
  });
});
