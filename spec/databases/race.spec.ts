import { fork } from 'node:child_process';
import { once } from 'node:events';
import pg from 'pg';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { emptyDatabase, suitePackage } from '../integrations/sql/engines.js';

async function startRacer(url: string) {
  const child = fork(new URL('racer.ts', import.meta.url), [process.env.HAL_ORM!, url], {
    execArgv: ['--import', 'tsx'],
  });
  const exited = once(child, 'exit');
  await Promise.race([once(child, 'message'), exited.then(() => Promise.reject(new Error('A racer did not start.')))]);
  const waiting: ((answer: any) => void)[] = [];
  child.on('message', (answer: any) => waiting[answer.number]!(answer));
  return {
    send: (path: string, init: RequestInit = {}) =>
      new Promise<any>((resolve) => child.send({ number: waiting.push(resolve) - 1, path, ...init })),
    stop: () => (child.disconnect(), exited),
  };
}

describe.each(['PostgreSQL', 'MariaDB'] as const)('two processes on %s', (engine) => {
  let racers: Awaited<ReturnType<typeof startRacer>>[] = [];
  beforeAll(async () => {
    const { url } = await emptyDatabase(engine);
    const pool =
      engine === 'MariaDB' ? suitePackage('mysql2/promise').createPool(url) : new pg.Pool({ connectionString: url });
    for (const table of ['plain', 'versioned']) {
      await pool.query(`CREATE TABLE ${table} (id int PRIMARY KEY, stock int, version int)`);
      await pool.query(`INSERT INTO ${table} VALUES (1, 0, 1)`);
    }
    await pool.end();
    racers = await Promise.all([startRacer(url), startRacer(url)]);
  });
  afterAll(() => Promise.all(racers.map((racer) => racer.stop())));

  const cases: [table: string, step: number][] = [
    ['plain', 1],
    ['versioned', 1],
    ['versioned', 0],
  ];
  // Without a version column, MariaDB has nothing that a write of the same values would change.
  if (engine === 'PostgreSQL') cases.push(['plain', 0]);

  it.each(cases)('let one write with an If-Match win, on the %s table, when each adds %i', async (table, step) => {
    const path = `/${table}/1`;
    for (let round = 0; round < 15; round++) {
      const [{ tag, body }, other] = await Promise.all(racers.map((racer) => racer.send(path)));
      expect(other.tag).toBe(tag);
      const headers = { 'if-match': tag, 'content-type': 'application/json' };
      const writes = [1, 2, 3, 4, 5, 6].map((writer) =>
        racers[writer % 2]!.send(path, { method: 'PATCH', headers, body: `{"stock":${body.stock + step * writer}}` }),
      );
      const answers = await Promise.all(writes);
      expect(answers.map(({ status }) => status).sort()).toStrictEqual([200, 412, 412, 412, 412, 412]);
      expect((await racers[round % 2]!.send(path)).body).toStrictEqual(
        answers.find(({ status }) => status === 200).body,
      );
    }
  });
});
