import { spawnSync } from 'node:child_process';
import { getHeapStatistics } from 'node:v8';
import { LimitError } from '../errors/errors.js';

/** Set for the second process. Its value is what messages call the document on its standard input. */
const NAME_VARIABLE = 'REPRESENT_HAL_DOCUMENT';

/** Above what the densest document needs, which is XML whose rels repeat its elements. */
const HEAP_PER_BYTE = 1024;

/** The name of the document that this process was started for by `runApart`, if it was. */
export const handedName: string | undefined = process.env[NAME_VARIABLE];

export function mayFillHeap(bytes: Uint8Array): boolean {
  return handedName === undefined && bytes.length * HEAP_PER_BYTE > getHeapStatistics().heap_size_limit;
}

/** Runs a command on one document in a second process. A full heap cannot be caught, but its end can be reported. */
export function runApart(args: string[], name: string, input: Uint8Array): { output: string; failed: boolean } {
  const { status, stdout, stderr, error } = spawnSync(
    process.execPath,
    [...process.execArgv, process.argv[1] as string, ...args],
    { input, env: { ...process.env, [NAME_VARIABLE]: name }, encoding: 'utf8', maxBuffer: Infinity },
  );
  if ((status === 0 || status === 1) && stdout) return { output: stdout.trimEnd(), failed: status === 1 };
  if (!/out of memory/i.test(stderr ?? '')) throw error ?? new Error(`${name}: The check ended early. ${stderr}`);
  const heap = Math.round(getHeapStatistics().heap_size_limit / 2 ** 20);
  const advice = 'Give Node more, as with NODE_OPTIONS=--max-old-space-size=4096';
  throw new LimitError('too_large', `The document needs more memory than the heap of ${heap} MiB. ${advice}.`);
}
