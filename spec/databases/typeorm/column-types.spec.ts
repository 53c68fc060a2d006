import { vector } from '@electric-sql/pglite-pgvector';
import { define } from 'represent-hal';
import { typeormStore } from 'represent-hal/typeorm';
import { DataSource, EntitySchema } from 'typeorm';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import {
  connectionTo,
  ENGINES,
  startDatabase,
  type Engine,
  type TestDatabase,
} from '../../integrations/typeorm/databases.js';
import { columnTests, routesAt } from '../column-tests.js';
import { SAMPLES, VECTORS, type Sample } from './samples.js';

function offeredOn(engine: Engine): unknown[] {
  const url = engine === 'MariaDB' ? 'mysql://' : 'postgres://';
  return new DataSource(engine === 'SQLite' ? { type: 'sqljs' } : connectionTo(url)).driver.supportedDataTypes;
}

/** A table for a sample, served once with no type declared and once with its type. */
function caseOf([column, first, second, declared]: Sample, at: number, all: Sample[]) {
  const isSynonym =
    all[at - 1]?.[1] === first && /^(text|tiny|medium|long|n|int|float|dec|fixed)/.test(String(column.type));
  const variants = [undefined, declared].slice(0, declared ? 2 : 1).map((type, variant) => {
    const target = class {};
    const [name, path] = [`Sample${at}_${variant}`, `/samples${at}_${variant}`];
    Object.defineProperty(target, 'name', { value: name });
    define(target, { routes: routesAt(path), properties: { id: { type: 'integer' }, value: { type }, note: {} } });
    const columns = {
      id: { type: Number, primary: true, generated: true },
      value: { ...column, nullable: true },
      note: { type: String, nullable: true },
      version: { type: Number, version: true, default: 1, select: false },
    };
    const schema = new EntitySchema<any>({ name, target, tableName: name.toLowerCase(), columns });
    const label = [
      (column.type as any).name ?? column.type,
      column.array && 'array',
      variant && 'with a declared type',
    ];
    return {
      label: label.filter(Boolean).join(' '),
      column,
      first,
      second,
      target,
      schema,
      path,
      table: name.toLowerCase(),
      isProbed: variant === 0 && !isSynonym,
    };
  });
  return variants;
}

const suites = ENGINES.map((engine) => ({
  name: engine as string,
  engine,
  samples: SAMPLES[engine],
  extensions: undefined as any,
}));
suites.push({ name: 'PostgreSQL with pgvector', engine: 'PostgreSQL', samples: VECTORS, extensions: { vector } });

it.each(ENGINES)('has a sample of every type that TypeORM offers on %s', (engine) => {
  const covered = [...SAMPLES[engine], ...VECTORS].map(([column]) => column.type);
  expect(offeredOn(engine).filter((type) => !covered.includes(type as string))).toStrictEqual([]);
});

describe.each(suites)('on $name', ({ engine, samples, extensions }) => {
  const offered = offeredOn(engine);
  const isOffered = ([{ type }]: Sample) =>
    typeof type !== 'string' || type.startsWith('simple') || offered.includes(type);
  const cases = samples.filter(isOffered).flatMap(caseOf);
  let database: TestDatabase;
  beforeAll(
    async () =>
      void (database = await startDatabase(
        engine,
        cases.map(({ schema }) => schema),
        { extensions },
      )),
  );
  afterAll(() => database.close());

  describe.each(cases)('a column of type $label', (sample) =>
    columnTests(engine, sample, () => ({
      store: typeormStore(database.source),
      query: (sql) => database.source.query(sql),
    })),
  );
});
