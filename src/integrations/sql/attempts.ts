import { setTimeout as sleep } from 'node:timers/promises';
import type { Database } from './database.js';
import { failureOf, publicError } from './driver-errors.js';
import { Reader } from './reader.js';
import type { Table } from './table.js';

const MOST_ATTEMPTS = 6;

/** The last operation in line, for each client that has one connection. */
const queues = new WeakMap<object, Promise<unknown>>();

/** Runs one operation of a store. After a deadlock, which the database has undone, it starts again. */
export async function attempt<Result>(
  { database, revisions }: Pick<Reader, 'database' | 'revisions'>,
  mode: 'read' | 'write',
  table: Table,
  work: (reader: Reader) => Promise<Result>,
): Promise<Result> {
  for (let round = 1; ; round++) {
    try {
      return await inTurn(database, () => database[mode]((session) => work(new Reader(database, revisions, session))));
    } catch (error) {
      const cause = database.driverError(error);
      if (cause === undefined) throw error;
      const failure = failureOf(cause);
      if (round === MOST_ATTEMPTS || (failure !== 'collision' && failure !== 'no xmin')) {
        throw publicError(table, cause, mode === 'write');
      }
      if (failure === 'no xmin') revisions.noteView(table);
      // A random pause keeps the same writers from meeting again.
      else await sleep(Math.random() * 5 * 2 ** round);
    }
  }
}

/** On one connection, work that did not wait would join another's transaction. */
function inTurn<Result>({ serial, client }: Database, work: () => Promise<Result>): Promise<Result> {
  if (!serial) return work();
  const result = (queues.get(client) ?? Promise.resolve()).then(work);
  queues.set(
    client,
    Promise.allSettled([result]).then(() => undefined),
  );
  return result;
}
