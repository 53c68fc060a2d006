import { execFile } from 'node:child_process';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { inject } from 'vitest';

/** What a command prints. It rejects with that too, if the command fails. */
export async function run(command: string, args: string[], options = {}): Promise<string> {
  try {
    return (await promisify(execFile)(command, args, options)).stdout;
  } catch (cause) {
    throw new Error(`${cause.message}\n${cause.stdout ?? ''}`, { cause });
  }
}

/** A new project with these dependencies, into which the packed package is then installed. */
export async function projectWith(dependencies: Record<string, string>): Promise<string> {
  const cwd = mkdtempSync(join(inject('folder'), 'project-'));
  writeFileSync(join(cwd, 'package.json'), JSON.stringify({ private: true, type: 'module', dependencies }));
  const flags = ['--no-audit', '--no-fund', '--ignore-scripts', '--prefer-offline', '--strict-peer-deps'];
  await run('npm', ['install', ...flags, inject('tarball')], { cwd });
  return cwd;
}
