import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';

const cwd = mkdtempSync(join(tmpdir(), 'rental-'));
const servers = [];
afterAll(() => {
  for (const { pid } of servers) process.kill(-pid);
  rmSync(cwd, { recursive: true });
});

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as { port: number };
  await once(server.close(), 'close');
  return port;
}

async function start(command) {
  const server = spawn('sh', ['-c', command], { cwd, detached: true, stdio: ['ignore', 'pipe', 'inherit'] });
  servers.push(server);
  return String((await once(server.stdout, 'data'))[0]);
}

it('follows every step of the tutorial from an empty folder', async () => {
  const port = await freePort();
  const page = readFileSync('docs/tutorial.md', 'utf8').replace(/\b3000\b/g, String(port));
  execFileSync('npm', ['pack', '--pack-destination', cwd], { stdio: 'pipe' });
  let printed;
  let compared = 0;
  for (const [, language, note, text] of page.matchAll(/^```(\w+) ?(.*)\n([^]*?)^```/gm)) {
    if (language === 'ts') writeFileSync(join(cwd, note.replace('file=', '')), text);
    else if (note === 'server') printed = await start(text);
    else if (language === 'sh') printed = execFileSync('sh', ['-ec', text], { cwd, encoding: 'utf8', stdio: 'pipe' });
    else {
      expect(printed).toBe(text);
      compared++;
    }
  }
  expect(compared).toBe(4);
  const browsed = await fetch(`http://127.0.0.1:${port}/bikes/1`, { headers: { accept: 'text/html' } });
  expect(await browsed.text()).toContain('<form');
}, 300_000);
