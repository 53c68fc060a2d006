import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { projectWith, run } from './project.js';

const manifestAt = (folder: string) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
const majorIn = (cwd: string, name: string) =>
  /^(0\.)?\d+/.exec(manifestAt(join(cwd, 'node_modules', name)).version)[0];

it('installs beside TypeORM 0.3 and RxJS 6, and leaves them as they are', async () => {
  const cwd = await projectWith({ typeorm: '0.3', rxjs: '6' });
  expect([majorIn(cwd, 'typeorm'), majorIn(cwd, 'rxjs')]).toEqual(['0.3', '6']);
});

describe.each([
  ['oldest', ['4', '4', '2', '4', '10']],
  ['newest', ['5', '5', '3', '4', '12']],
])('beside the %s frameworks', (workspace, majors) => {
  const frameworks = ['express', 'fastify', 'koa', 'hono', '@nestjs/core'];
  let cwd: string;

  beforeAll(async () => {
    const { dependencies } = manifestAt(`spec/stacks/${workspace}`);
    const names = [...frameworks, '@nestjs/common', '@types/express', '@types/koa', 'reflect-metadata', 'rxjs'];
    cwd = await projectWith(Object.fromEntries(names.map((name) => [name, dependencies[name]])));
  });

  it('installs, and leaves them as they are', () => {
    expect(frameworks.map((name) => majorIn(cwd, name))).toEqual(majors);
  });

  it.each(['mts', 'cts'])('compiles against their types and loads, as .%s', async (extension) => {
    copyFileSync(new URL('applications.ts', import.meta.url), join(cwd, `applications.${extension}`));
    const compilerOptions = {
      ...{ strict: true, target: 'es2022', module: 'nodenext', types: ['node'], skipLibCheck: true },
      ...{ experimentalDecorators: true, emitDecoratorMetadata: true },
    };
    writeFileSync(
      join(cwd, 'tsconfig.json'),
      JSON.stringify({ compilerOptions, files: [`applications.${extension}`] }),
    );
    expect(await run(process.execPath, [resolve('node_modules/typescript/bin/tsc')], { cwd })).toBe('');
    expect(await run(process.execPath, [`applications.${extension.replace('ts', 'js')}`], { cwd })).toBe('');
  });
});
