import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';

/** Where a file of `bench/programs/` is, once it is compiled. */
export const programPath = (name: string): string => resolve(`.tmp/bench/programs/${name}.js`);

/** Runs a program in a process of its own, so that it inherits no warm code and no peak of memory. It prints JSON. */
export function runProgram(name: string, args: string[], flags: string[] = []): any {
  return JSON.parse(execFileSync(process.execPath, [...flags, programPath(name), ...args], { encoding: 'utf8' }));
}
