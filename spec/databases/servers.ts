import { execFileSync, spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import mongoose from 'mongoose';
import mysql from 'mysql2/promise';
import pg from 'pg';

export interface Server {
  url: string;
  stop(): Promise<void>;
}

const RECIPES = { PostgreSQL: postgresql, MariaDB: mariadb, MongoDB: mongodb };
const ACCOUNTS = { PostgreSQL: 'postgres', MariaDB: 'mysql', MongoDB: undefined };

/** A throwaway server on a free loopback port. */
export async function startServer(engine: keyof typeof RECIPES): Promise<Server> {
  const folder = mkdtempSync(join(tmpdir(), 'represent-hal-'));
  const options = { cwd: folder, ...accountFor(ACCOUNTS[engine]) };
  chmodSync(folder, 0o755);
  if (options.uid !== undefined) chownSync(folder, options.uid, options.gid!);
  const port = await freePort();
  const { url, setUp, serve, signal } = RECIPES[engine](folder, port);
  const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };
  execFileSync(setUp[0]!, setUp.slice(1), { ...options, env, stdio: 'pipe' });
  const child = spawn(serve[0]!, serve.slice(1), { ...options, env, stdio: ['ignore', 'pipe', 'pipe'] });
  let log = '';
  for (const output of [child.stdout, child.stderr]) output.on('data', (chunk) => (log = (log + chunk).slice(-2000)));
  const exited = once(child, 'exit');
  const stop = async () => {
    child.kill(signal);
    await exited;
    rmSync(folder, { recursive: true, force: true });
  };
  for (let tries = 0; !(await answers(url)); tries++) {
    if (tries > 600 || child.exitCode !== null) throw (await stop(), new Error(`${engine} did not start:\n${log}`));
    await sleep(100);
  }
  return { url, stop };
}

function postgresql(folder: string, port: number) {
  const installed = '/usr/lib/postgresql';
  if (!existsSync(installed)) throw new Error('Install postgresql, postgresql-postgis and mariadb-server first.');
  const bin = join(installed, String(Math.max(...readdirSync(installed).map(Number))), 'bin');
  const settings = ['fsync=off', 'full_page_writes=off', 'deadlock_timeout=100ms'].flatMap((one) => ['-c', one]);
  return {
    url: `postgres://postgres@127.0.0.1:${port}`,
    setUp: [`${bin}/initdb`, '-D', 'data', '-U', 'postgres', '-A', 'trust', '-E', 'UTF8', '--locale=C', '--no-sync'],
    serve: [`${bin}/postgres`, '-D', 'data', '-h', '127.0.0.1', '-p', String(port), '-k', folder, ...settings],
    signal: 'SIGINT' as const,
  };
}

function mariadb(folder: string, port: number) {
  const common = ['--no-defaults', `--datadir=${folder}/data`, '--innodb-log-file-size=16M'];
  const speed = ['--innodb-flush-log-at-trx-commit=0', '--innodb-file-per-table=0', '--debug-no-sync'];
  const address = ['--bind-address=127.0.0.1', `--port=${port}`, `--socket=${folder}/socket`];
  return {
    url: `mysql://root@127.0.0.1:${port}`,
    setUp: ['mariadb-install-db', ...common, '--auth-root-authentication-method=normal', '--skip-test-db'],
    serve: ['mariadbd', ...common, ...speed, ...address, '--character-set-server=utf8mb4'],
    signal: 'SIGTERM' as const,
  };
}

function mongodb(folder: string, port: number) {
  const address = ['--bind_ip=127.0.0.1', `--port=${port}`, '--nounixsocket'];
  return {
    url: `mongodb://127.0.0.1:${port}`,
    setUp: ['mkdir', 'data'],
    serve: ['mongod', `--dbpath=${folder}/data`, ...address],
    signal: 'SIGTERM' as const,
  };
}

/** PostgreSQL and MariaDB refuse to run as root. */
function accountFor(name: string | undefined): Pick<SpawnOptions, 'uid' | 'gid'> {
  if (name === undefined || process.getuid?.() !== 0) return {};
  const [uid, gid] = ['-u', '-g'].map((flag) => Number(execFileSync('id', [flag, name], { encoding: 'utf8' })));
  return { uid, gid };
}

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

async function answers(url: string): Promise<boolean> {
  if (url.startsWith('mongodb')) {
    const client = new mongoose.mongo.MongoClient(url, { serverSelectionTimeoutMS: 100 });
    return client
      .connect()
      .then(Boolean, () => false)
      .finally(() => client.close());
  }
  const client = url.startsWith('mysql') ? mysql.createPool(url) : new pg.Pool({ connectionString: url });
  const query = (client as pg.Pool).query('SELECT 1');
  return query.then(Boolean, () => false).finally(() => client.end());
}

/** Vitest runs this once, before all specs. */
export default async function setUp() {
  const servers: Server[] = [];
  const stop = async () => void (await Promise.all(servers.map((server) => server.stop())));
  try {
    for (const engine of ['PostgreSQL', 'MariaDB'] as const) {
      servers.push(await startServer(engine));
      process.env[`HAL_${engine.toUpperCase()}`] = servers.at(-1)!.url;
    }
  } catch (error) {
    await stop();
    throw error;
  }
  return stop;
}
