import { build } from 'esbuild';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { suitePackage } from '../integrations/sql/engines.js';

const folder = mkdtempSync(join(tmpdir(), 'represent-hal-'));
afterAll(() => rmSync(folder, { recursive: true }));
writeFileSync(join(folder, 'package.json'), '{}');

/** Runs the contract on a sound store and on one whose `remove` does nothing. */
async function outputOf(name: string, runner: string, command: string[]): Promise<string> {
  const contents = `
    import { memoryStore } from 'represent-hal/store';
    import { contractModels, storeContract } from 'represent-hal/testing';
    const { Author, Book, Tag, Shelf } = contractModels;
    const open = () => memoryStore([{ type: Author, unique: ['email'], mappedBy: { books: 'author' } }, Book, Tag, Shelf]);
    storeContract('a sound store', open, ${runner});
    storeContract('a flawed store', () => ({ ...open(), remove: async () => {} }), ${runner});`;
  const outfile = join(folder, `${name}.test.js`);
  await build({
    stdin: { contents, resolveDir: process.cwd() },
    tsconfig: 'tsconfig.json',
    bundle: true,
    platform: 'node',
    outfile,
  });
  const { stdout, stderr } = spawnSync(process.execPath, [...command, outfile], { cwd: folder, encoding: 'utf8' });
  return stdout + stderr;
}

it('runs the store contract under node:test', async () => {
  const output = await outputOf('node', "require('node:test')", ['--test', '--test-reporter=tap']);
  expect(output).toMatch(/^ok \d+ - the store contract on a sound store$/m);
  expect(output).toMatch(/^# fail 6$/m);
});

it('runs the store contract under Jest', async () => {
  const output = await outputOf('jest', '{}', [
    suitePackage.resolve('jest/bin/jest'),
    '--transform={}',
    '--no-cache',
    '--no-watchman',
  ]);
  expect(output).not.toContain('● the store contract on a sound store');
  expect(output).toMatch(/^Tests: +6 failed, \d{3} passed/m);
});
