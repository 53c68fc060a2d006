import type { Target } from 'represent-hal';
import { createApi } from 'represent-hal/api';
import type { Store } from 'represent-hal/store';
import { beforeAll, expect, it } from 'vitest';
import { clientOf, type Answer, type Client } from '../api/rental.js';
import type { Engine } from '../integrations/sql/engines.js';
import { inUrl, ODD_VALUES } from './odd-values.js';

/** An empty table with the columns `id`, `value`, `note` and a hidden `version`. `value` has the type under test. */
export interface ColumnCase {
  label: string;
  target: Target;
  table: string;
  path: string;
  /** SQL for two different values. */
  first: string;
  second: string;
  /** False for a synonym of another type, which need not be tried with all odd values again. */
  isProbed: boolean;
}

export const routesAt = (crud: string) => [
  { crud, name: `one${crud.slice(1)}`, filters: ['value'], sort: ['value'] },
  { name: `by${crud.slice(1)}`, pattern: `${crud}/by/:value`, methods: ['GET' as const] },
];

/** What holds for a column of any type, behind a declared API. */
export function columnTests(
  engine: Engine,
  { label, target, table, path, first, second, isProbed }: ColumnCase,
  open: () => { store: Store; query(sql: string): Promise<any[]> },
): void {
  let send: Client;
  const failures: unknown[] = [];
  const raw = { SQLite: 'quote(value)', PostgreSQL: 'CAST(value AS text)', MariaDB: 'HEX(CONCAT(value))' }[engine];
  const stored = async (id: number) =>
    (await open().query(`SELECT ${raw} AS raw FROM ${table} WHERE id = ${id}`))[0].raw;
  // As JSON text, since parsing it would round a bigint.
  const valueIn = ({ text }: Answer) => /"value":(.*),"note"/.exec(text)?.[1] ?? text;
  const shown = async (id: number) => valueIn(await send(`GET ${path}/${id}`));
  const found = async (query: string) => {
    const { body } = await send(`GET ${path}?${query}`);
    return body._embedded ? Object.values<any[]>(body._embedded)[0]!.map((row) => row.id) : body;
  };

  beforeAll(async () => {
    await open().query(`INSERT INTO ${table} (value) VALUES (${first}), (${second}), (NULL)`);
    const onError = (error: any) => void failures.push(String(error.cause ?? error.stack));
    send = clientOf(createApi({ classes: [target], store: open().store, onError }));
  });

  it('is not changed by GET and PUT, or by a change to another column', async () => {
    const before = await stored(1);
    const { text, body } = await send(`GET ${path}/1`);
    expect((await send(`PUT ${path}/1`, text)).text).toBe(text);
    expect(await open().query(`SELECT version FROM ${table} WHERE id = 1`)).toEqual([{ version: 1 }]);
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
        const reads = [`?value=${value}`, `?value.lt=${value}`, `/by/${value}`].map((end) => send(`GET ${path}${end}`));
        const written = await send(`PATCH ${path}/3`, `{"value":${json}}`);
        if ([written, ...(await Promise.all(reads))].some(({ status }) => status >= 500)) bad.push(json.slice(0, 40));
        const isStructure = /^[[{]/.test(json) && !/json/.test(label);
        const isLost = json !== 'null' && valueIn(written) === 'null';
        const isFlattened = isStructure && valueIn(written).startsWith('"') && !/hstore|line|blob/.test(label);
        if (written.status === 200 && (isLost || isFlattened))
          bad.push(`${json.slice(0, 40)} became ${valueIn(written)}`);
      }
      expect([bad, [...new Set(failures)]]).toStrictEqual([[], []]);
    });
}
