import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const [, example, output] = /^```ts\n(.*?)^```\s*^```text\n(.*?)^```/ms.exec(readFileSync('README.md', 'utf8'));
const folder = mkdtempSync(join(tmpdir(), 'represent-hal-'));
const tarball = join(folder, `${manifest.name}-${manifest.version}.tgz`);
const bin = (name) => resolve('node_modules/.bin', name);

function run(command, args, options = {}) {
  const { status, stdout, stderr } = spawnSync(command, args, { encoding: 'utf8', ...options });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} gave ${status}:\n${stdout}${stderr}`);
  return stdout;
}

beforeAll(() => run('npm', ['pack', '--pack-destination', folder]));
afterAll(() => rmSync(folder, { recursive: true }));

it('packs only the build, the manifest, the README and the licence', () => {
  const files = run('tar', ['-tzf', tarball]).trim().split('\n');
  const others = files.filter((file) => !/^package\/dist\/(esm|cjs)\/.*\.(c?js|js\.map|d\.ts)$/.test(file));
  expect(others.sort()).toStrictEqual(
    ['LICENSE', 'README.md', 'dist/cjs/package.json', 'package.json'].map((file) => `package/${file}`),
  );
});

it('is clean for publint and attw', () => {
  expect(run(bin('publint'), ['run', tarball, '--strict'])).toContain('All good');
  expect(run(bin('attw'), [tarball])).toContain('No problems found');
});

describe.each([
  ['tarball', tarball],
  ['git', `git+${pathToFileURL(resolve('.'))}`],
])('installed from %s into an empty project', (name, source) => {
  const cwd = join(folder, name);
  const write = (file, text) => writeFileSync(join(cwd, file), text);
  const node = (...args) => run(process.execPath, args, { cwd });

  beforeAll(() => {
    mkdirSync(cwd);
    write('package.json', '{ "private": true }');
    run('npm', ['install', '--no-audit', '--no-fund', source], { cwd });
  });

  it('brings no optional peer', () => {
    expect(
      Object.keys(manifest.peerDependencies).filter((peer) => existsSync(join(cwd, 'node_modules', peer))),
    ).toStrictEqual([]);
  });

  it.each([
    ['mts', false],
    ['cts', false],
    ['mts', true],
    ['cts', true],
  ])("runs the README's example as .%s, with experimentalDecorators %s", (extension, experimentalDecorators) => {
    const compilerOptions = { strict: true, target: 'es2022', module: 'node16', types: [], experimentalDecorators };
    write(`example.${extension}`, example);
    write('tsconfig.json', JSON.stringify({ compilerOptions, files: [`example.${extension}`] }));
    run(bin('tsc'), [], { cwd });
    // Without this flag, Node would let CommonJS get by on the ESM build, which Jest does not.
    expect(node('--no-experimental-require-module', `example.${extension.replace('ts', 'js')}`)).toBe(output);
  });

  it.each([ts.ModuleKind.ESNext, ts.ModuleKind.CommonJS])(
    'loads every entry that needs no peer, as module kind %i',
    (module) => {
      const entries = ['', '/http', '/api', '/store', '/client', '/describe', '/config', '/schema', '/testing'];
      const program = entries.map(
        (entry, at) => `import * as m${at} from 'represent-hal${entry}'; console.log(Object.keys(m${at}).length > 0);`,
      );
      const file = module === ts.ModuleKind.ESNext ? 'entries.mjs' : 'entries.cjs';
      write(file, ts.transpile(program.join('\n'), { module, target: ts.ScriptTarget.ES2022 }));
      expect(node('--no-experimental-require-module', file)).toBe('true\n'.repeat(entries.length));
    },
  );

  it('has the command line', () => {
    const command = join(cwd, 'node_modules/.bin/represent-hal');
    expect(run(command, ['--version'])).toBe(`${manifest.version}\n`);
    const input = '{"n":"1","_links":{"self":{"href":"/a"}}}';
    expect(run(command, ['convert', '--to', 'xml'], { input })).toContain('<resource href="/a"><n>1</n></resource>');
  });
});
