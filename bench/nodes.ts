import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';

const FOLDER = 'bench/nodes';

/** The executable for a major version or a path. The running Node serves for its own version; others are installed. */
export function findNode(wanted: string): string {
  if (!/^\d+$/.test(wanted)) {
    if (existsSync(wanted)) return resolve(wanted);
    throw new Error(`There is no Node at '${wanted}'.`);
  }
  if (process.versions.node.startsWith(`${wanted}.`)) return process.execPath;
  const { dependencies } = JSON.parse(readFileSync(`${FOLDER}/package.json`, 'utf8'));
  if (!(`node${wanted}` in dependencies) || `${process.platform}-${process.arch}` !== 'linux-x64') {
    const offered = Object.keys(dependencies).join(', ');
    throw new Error(`${FOLDER} has only ${offered}, for Linux on x64. Give the path of Node ${wanted} to --nodes.`);
  }
  const path = resolve(FOLDER, `node_modules/node${wanted}/bin/node`);
  if (!existsSync(path)) {
    // Each of the packages has a command named `node`, so none is linked.
    const flags = ['--no-bin-links', '--no-package-lock', '--no-audit', '--no-fund', '--prefix', resolve(FOLDER)];
    execFileSync('npm', ['install', ...flags], { stdio: ['ignore', 2, 2] });
  }
  return path;
}
