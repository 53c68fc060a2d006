import { build } from 'esbuild';
import { copyFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { projectWith, run } from './project.js';

const expected = {
  json: ['{"id":7,"name":"提灯 <1>","watts":5,"_links":{"self":{"href":"/lamps/7"}}}'],
  read: [true, '提灯 <1>', 5],
  seeded: { id: 1, name: 'Läslampa', watts: 40, _links: { self: { href: '/v2/lamps/1' } } },
  statuses: [422, 200, 412],
  room: expect.stringMatching(/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/),
  stored: 60,
};

const installed = (path: string) => resolve('spec/stacks/node_modules', path);
let cwd: string;

beforeAll(async () => {
  cwd = await projectWith({});
  copyFileSync(new URL('program.js', import.meta.url), join(cwd, 'program.js'));
  const start = "import { report } from './program.js';";
  writeFileSync(join(cwd, 'main.js'), `${start} console.log(await report());`);
  writeFileSync(join(cwd, 'worker.js'), `${start} export default { test: async () => console.log(await report()) };`);
});

it.each([
  ['Node 24', 'node24/bin/node', []],
  ['Node 26', 'node26/bin/node', []],
  ['Bun', '@oven/bun-linux-x64/bin/bun', ['--no-install']],
  ['Deno, with no permission', '@deno/linux-x64-glibc/deno', ['run', '--no-prompt', '--cached-only']],
])('writes, reads and serves an API on %s', async (_, program, flags) => {
  const env = { ...process.env, DO_NOT_TRACK: '1', DENO_NO_UPDATE_CHECK: '1', DENO_DIR: join(cwd, '.deno') };
  expect(JSON.parse(await run(installed(program), [...flags, 'main.js'], { cwd, env }))).toEqual(expected);
});

it('does so on workerd, with no Node compatibility', async () => {
  // As Wrangler bundles a worker.
  const conditions = ['workerd', 'worker', 'browser'];
  await build({
    absWorkingDir: cwd,
    entryPoints: ['worker.js'],
    outfile: 'bundle.js',
    bundle: true,
    format: 'esm',
    conditions,
  });
  const worker = '(modules = [(name = "main", esModule = embed "bundle.js")], compatibilityDate = "2024-09-01")';
  writeFileSync(
    join(cwd, 'config.capnp'),
    `using Workerd = import "/workerd/workerd.capnp";
     const config :Workerd.Config = (services = [(name = "main", worker = ${worker})]);`,
  );
  const printed = await run(installed('@cloudflare/workerd-linux-64/bin/workerd'), ['test', 'config.capnp'], { cwd });
  expect(JSON.parse(printed)).toEqual(expected);
});
