import { drizzleStore, tableShape } from 'represent-hal/drizzle';
import { afterAll, beforeAll, describe } from 'vitest';
import {
  buildersFor,
  ENGINES,
  startDatabase,
  type Engine,
  type TestDatabase,
} from '../../integrations/drizzle/databases.js';
import { columnTests, routesAt } from '../column-tests.js';

/** A column, and SQL for two different values of it. */
type Sample = [column: any, first: string, second: string];

const each = (columns: any[], first: string, second: string) =>
  columns.map((column): Sample => [column, first, second]);
const TEXT = [`'Ré "x", 🌊'`, "'b'"] as const;
const JSON_VALUES = [`'{"b":[1,2.5,null],"a":"é"}'`, `'"5"'`] as const;
const HUGE = ['9007199254740993', '9007199254740992'] as const;
const MOMENTS = ["'2031-03-09 08:15:30.654321'", "'2031-03-09 08:15:30.655'"] as const;
const DAYS = ["'2031-03-01'", "'2031-03-02'"] as const;

const SAMPLES: Record<Engine, (c: any) => Sample[]> = {
  SQLite: (c) => [
    ...each(
      [c.integer(), c.integer({ mode: 'timestamp' }), c.integer({ mode: 'timestamp_ms' })],
      '1930000000',
      '1930000001',
    ),
    ...each([c.boolean()], '1', '0'),
    ...each([c.real(), c.numeric(), c.numeric({ mode: 'number' })], '0.1', '0'),
    ...each([c.numeric({ mode: 'bigint' })], ...HUGE),
    ...each([c.text()], ...TEXT),
    ...each([c.text({ enum: ['a', 'b'] })], "'b'", "'a'"),
    ...each([c.text({ mode: 'json' })], ...JSON_VALUES),
    ...each([c.blob({ mode: 'json' })], `CAST(${JSON_VALUES[0]} AS blob)`, `CAST('[]' AS blob)`),
    ...each([c.blob({ mode: 'buffer' })], "x'c32800'", "x'c328'"),
    ...each([c.blob({ mode: 'bigint' })], "CAST('9007199254740993' AS blob)", "CAST('7' AS blob)"),
  ],
  PostgreSQL: (c) => [
    ...each([c.smallint(), c.integer(), c.bigint({ mode: 'number' }), c.numeric({ mode: 'bigint' })], '-7', '0'),
    ...each([c.bigint({ mode: 'bigint' })], ...HUGE),
    ...each([c.real(), c.doublePrecision(), c.numeric(), c.numeric({ mode: 'number' })], '0.10', '0'),
    ...each([c.boolean()], 'true', 'false'),
    ...each([c.text(), c.varchar({ length: 20 }), c.char({ length: 20 })], ...TEXT),
    ...each([c.pgEnum('mood', ['a', 'b'])()], "'b'", "'a'"),
    ...each([c.uuid()], "'6f1c1f5e-0d0b-4c57-9a55-0c2d6c1f7a01'", "'6f1c1f5e-0d0b-4c57-9a55-0c2d6c1f7a02'"),
    ...each([c.json(), c.jsonb()], ...JSON_VALUES),
    ...each(
      [{}, { mode: 'string' }].flatMap((mode) => [c.timestamp(mode), c.timestamp({ ...mode, withTimezone: true })]),
      ...MOMENTS,
    ),
    ...each([c.date(), c.date({ mode: 'date' })], ...DAYS),
    ...each([c.time(), c.interval()], "'08:15:30.654321'", "'00:00'"),
    ...each([c.inet(), c.cidr()], "'192.0.2.0/24'", "'2001:db8::1'"),
    ...each([c.macaddr(), c.macaddr8()], "'00:00:5e:00:53:01'", "'00:00:5e:00:53:02'"),
    ...each([c.bit({ dimensions: 2 })], "'10'", "'01'"),
    ...each([c.point(), c.point({ mode: 'xy' })], "'(1.5,-2)'", "'(1.5,2)'"),
    ...each([c.line(), c.line({ mode: 'abc' })], "'{1,2,3}'", "'{1,2,4}'"),
    ...each([c.geometry({ type: 'point', mode: 'xy' })], "'POINT(1.5 2)'", "'POINT(2 1)'"),
    ...each([c.text().array()], `'{"a,b","c\\"d"}'`, "'{a,b}'"),
    ...each([c.integer().array().array()], "'{{1,2},{3,4}}'", "'{{1,2}}'"),
    ...each([c.timestamp().array()], "'{2031-03-01 08:15:30.654}'", "'{}'"),
    ...each([c.customType({ dataType: () => 'bytea' })()], "'\\xc32800'", "'\\xc328'"),
    ...each(
      [
        c.customType({
          dataType: () => 'integer',
          toDriver: (one: number) => one * 4,
          fromDriver: (one: number) => one / 4,
        })(),
      ],
      '10',
      '4',
    ),
  ],
  MariaDB: (c) => [
    ...each([c.tinyint(), c.smallint(), c.mediumint(), c.int(), c.bigint({ mode: 'number' })], '-7', '0'),
    ...each([c.bigint({ mode: 'bigint', unsigned: true })], '18446744073709551615', '18446744073709551614'),
    ...each(
      [
        c.float(),
        c.double(),
        c.real(),
        c.decimal({ precision: 8, scale: 2 }),
        c.decimal({ precision: 8, scale: 2, mode: 'number' }),
      ],
      '0.10',
      '0',
    ),
    ...each([c.boolean()], 'true', 'false'),
    ...each([c.text(), c.char({ length: 20 }), c.longtext(), c.varbinary({ length: 40 })], ...TEXT),
    ...each([c.mysqlEnum(['a', 'b'])], "'b'", "'a'"),
    ...each([c.json()], ...JSON_VALUES),
    ...each(
      [{ fsp: 6 }, { fsp: 6, mode: 'string' }].flatMap((mode) => [c.datetime(mode), c.timestamp(mode)]),
      ...MOMENTS,
    ),
    ...each([c.date(), c.date({ mode: 'string' })], ...DAYS),
    ...each([c.time({ fsp: 6 })], "'08:15:30.654321'", "'00:00'"),
    ...each([c.year()], '1999', '2005'),
  ],
};

describe.each(ENGINES)('on %s', (engine) => {
  const c = buildersFor(engine);
  const cases = SAMPLES[engine](c).map(([value, first, second], at) => {
    const source = c.table(`sample${at}`, {
      id: c.id(),
      value,
      note: c.text(),
      version: c.integer().notNull().default(1),
    });
    const path = `/samples${at}`;
    const target = tableShape(source, { routes: routesAt(path), properties: { version: { hide: true } } });
    const label = `${source.value.getSQLType()} as ${source.value.dataType}`;
    return { label, source, target, table: `sample${at}`, path, first, second, isProbed: true };
  });
  const setUp = engine === 'PostgreSQL' ? ["CREATE TYPE mood AS ENUM ('a', 'b')", 'CREATE EXTENSION postgis'] : [];
  let database: TestDatabase;
  beforeAll(async () => {
    database = await startDatabase(
      engine,
      Object.fromEntries(cases.map(({ table, source }) => [table, source])),
      setUp,
    );
  });
  afterAll(() => database.close());

  describe.each(cases)('a column of type $label', (sample) =>
    columnTests(engine, sample, () => ({
      store: drizzleStore(database.db, [{ type: sample.target, version: 'version' }]),
      query: database.query,
    })),
  );
});
