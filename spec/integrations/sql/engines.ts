import { PGlite, type Extensions } from '@electric-sql/pglite';
import { PGLiteSocketServer } from '@electric-sql/pglite-socket';
import { randomUUID } from 'node:crypto';
import { createRequire } from 'node:module';
import pg from 'pg';

export type Engine = 'SQLite' | 'PostgreSQL' | 'MariaDB';

/** `npm run test:databases` starts real servers and names them here. Without them, PostgreSQL is PGlite. */
export const SERVERS = { PostgreSQL: process.env.HAL_POSTGRESQL, MariaDB: process.env.HAL_MARIADB };

export const ENGINES: Engine[] = ['SQLite', 'PostgreSQL', ...(SERVERS.MariaDB ? (['MariaDB'] as const) : [])];

/** Loads a package that only the suite on real servers installs. */
export const suitePackage = createRequire(new URL('../../databases/', import.meta.url));

export interface EmptyDatabase {
  url: string;
  /** PGlite is one session, in which the statements of several connections get mixed up. */
  poolSize: number;
  close(): Promise<void>;
}

/** A new database on loopback. PGlite serves where there is no server, or where its extensions are needed. */
export async function emptyDatabase(engine: 'PostgreSQL' | 'MariaDB', extensions?: Extensions): Promise<EmptyDatabase> {
  const server = SERVERS[engine];
  if (server === undefined || extensions) {
    const db = await PGlite.create({ extensions });
    const socket = new PGLiteSocketServer({ db, host: '127.0.0.1', port: 0, maxConnections: 10 });
    await socket.start();
    const close = () => socket.stop().then(() => db.close());
    return { url: `postgres://postgres@${socket.getServerConn()}/postgres`, poolSize: 1, close };
  }
  const name = `spec_${randomUUID().replaceAll('-', '')}`;
  const admin =
    engine === 'MariaDB'
      ? await suitePackage('mysql2/promise').createConnection(server)
      : new pg.Pool({ connectionString: `${server}/postgres` });
  await admin.query(`CREATE DATABASE ${name}`);
  await admin.end();
  // The servers are thrown away whole.
  return { url: `${server}/${name}`, poolSize: 10, close: async () => {} };
}

/** The statements that empty tables and start their ids again, to be run on one connection. */
export function emptying(engine: Engine, tables: string[]): string[] {
  if (engine === 'PostgreSQL') return [`TRUNCATE "${tables.join('", "')}" RESTART IDENTITY`];
  const [checks, clear, more] =
    engine === 'MariaDB'
      ? ['SET foreign_key_checks', 'TRUNCATE', []]
      : ['PRAGMA foreign_keys', 'DELETE FROM', ['sqlite_sequence']];
  return [`${checks} = 0`, ...[...tables, ...more].map((table) => `${clear} \`${table}\``), `${checks} = 1`];
}

/** The statements after which a table passes over every write, with no error. */
export function skippingTriggers(engine: Engine, table: string): string[] {
  const events = ['INSERT', 'UPDATE', 'DELETE'];
  if (engine === 'SQLite') {
    return events.map(
      (event) => `CREATE TRIGGER no_${event} BEFORE ${event} ON ${table} BEGIN SELECT RAISE(IGNORE); END`,
    );
  }
  return [
    'CREATE FUNCTION skip() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RETURN NULL; END $$',
    `CREATE TRIGGER skip BEFORE ${events.join(' OR ')} ON ${table} FOR EACH ROW EXECUTE FUNCTION skip()`,
  ];
}
