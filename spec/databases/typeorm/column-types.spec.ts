import { vector } from '@electric-sql/pglite-pgvector';
import { define } from 'represent-hal';
import { createApi } from 'represent-hal/api';
import { typeormStore } from 'represent-hal/typeorm';
import { DataSource, EntitySchema } from 'typeorm';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { clientOf, type Answer, type Client } from '../../api/rental.js';
import {
  connectionTo,
  ENGINES,
  startDatabase,
  type Engine,
  type TestDatabase,
} from '../../integrations/typeorm/databases.js';
import { inUrl, ODD_VALUES } from '../odd-values.js';
import { SAMPLES, VECTORS, type Sample } from './samples.js';

function offeredOn(engine: Engine): unknown[] {
  const url = engine === 'MariaDB' ? 'mysql://' : 'postgres://';
  return new DataSource(engine === 'SQLite' ? { type: 'sqljs' } : connectionTo(url)).driver.supportedDataTypes;
}

/** A table for a sample, served once with no type declared and once with its type. */
function caseOf([column, first, second, declared]: Sample, at: number, all: Sample[]) {
  const isSynonym =
    all[at - 1]?.[1] === first && /^(text|tiny|medium|long|n|int|float|dec|fixed)/.test(String(column.type));
  const routes = (crud: string) => [
    { crud, name: crud.slice(1), filters: ['value'], sort: ['value'] },
    { name: `by${crud.slice(1)}`, pattern: `${crud}/by/:value`, methods: ['GET' as const] },
  ];
  const variants = [undefined, declared].slice(0, declared ? 2 : 1).map((type, variant) => {
    const target = class {};
    const [name, path] = [`Sample${at}_${variant}`, `/samples${at}_${variant}`];
    Object.defineProperty(target, 'name', { value: name });
    define(target, { routes: routes(path), properties: { id: { type: 'integer' }, value: { type }, note: {} } });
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

  describe.each(cases)('a column of type $label', ({ column, first, second, target, path, table, isProbed }) => {
    let send: Client;
    const failures: unknown[] = [];
    const raw = { SQLite: 'quote(value)', PostgreSQL: 'CAST(value AS text)', MariaDB: 'HEX(CONCAT(value))' }[engine];
    const stored = async (id: number) =>
      (await database.source.query(`SELECT ${raw} AS raw FROM ${table} WHERE id = ${id}`))[0].raw;
    // As JSON text, since parsing it would round a bigint.
    const valueIn = ({ text }: Answer) => /"value":(.*),"note"/.exec(text)?.[1] ?? text;
    const shown = async (id: number) => valueIn(await send(`GET ${path}/${id}`));
    const found = async (query: string) => {
      const { body } = await send(`GET ${path}?${query}`);
      return body._embedded ? Object.values<any[]>(body._embedded)[0]!.map((row) => row.id) : body;
    };

    beforeAll(async () => {
      await database.source.query(`INSERT INTO ${table} (value) VALUES (${first}), (${second}), (NULL)`);
      const onError = (error: any) => void failures.push(String(error.cause ?? error.stack));
      send = clientOf(createApi({ classes: [target], store: typeormStore(database.source), onError }));
    });

    it('is not changed by GET and PUT, or by a change to another column', async () => {
      const before = await stored(1);
      const { text, body } = await send(`GET ${path}/1`);
      expect((await send(`PUT ${path}/1`, text)).text).toBe(text);
      expect(await database.source.query(`SELECT version FROM ${table} WHERE id = 1`)).toEqual([{ version: 1 }]);
      expect((await send(`PATCH ${path}/1`, { note: 'x' })).body).toStrictEqual({ ...body, note: 'x' });
      expect([await stored(1), failures]).toStrictEqual([before, []]);
    });

    it('is found by the value that is shown', async () => {
      const value = inUrl(await shown(1));
      expect([await found(`value=${value}`), await found(`value.ne=${value}`)]).toStrictEqual([[1], [2, 3]]);
      expect(await found(`value=${value}&value=${inUrl(await shown(2))}`)).toStrictEqual([1, 2]);
      expect((await found('sort=value'))[0]).toBe(3);
    });

    it('takes the value that is shown, in a new row and in another', async () => {
      const value = await shown(1);
      const answers = [
        await send(`POST ${path}`, `{"value":${value}}`),
        await send(`PUT ${path}/2`, `{"value":${value}}`),
      ];
      expect(answers.map(valueIn)).toStrictEqual([value, value]);
    });

    if (isProbed)
      it('gives no 500 for any input, and garbles none', async () => {
        const bad: string[] = [];
        for (const json of ODD_VALUES) {
          const value = inUrl(json);
          const reads = [`?value=${value}`, `?value.lt=${value}`, `/by/${value}`].map((end) =>
            send(`GET ${path}${end}`),
          );
          const written = await send(`PATCH ${path}/3`, `{"value":${json}}`);
          if ([written, ...(await Promise.all(reads))].some(({ status }) => status >= 500)) bad.push(json.slice(0, 40));
          const isStructure = /^[[{]/.test(json) && !/json/.test(String(column.type));
          const isLost = json !== 'null' && valueIn(written) === 'null';
          const isFlattened =
            isStructure && valueIn(written).startsWith('"') && !/hstore|line/.test(String(column.type));
          if (written.status === 200 && (isLost || isFlattened))
            bad.push(`${json.slice(0, 40)} became ${valueIn(written)}`);
        }
        expect([bad, [...new Set(failures)]]).toStrictEqual([[], []]);
      });
  });
});
