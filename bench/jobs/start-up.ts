import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { inTurns, median } from '../measure.js';
import type { Job } from './job.js';
import { runProgram } from './program.js';

/** Gives a way to time a whole process that runs this source. */
function processOf(file: string, source: string): () => number {
  writeFileSync(`.tmp/bench/${file}`, source);
  return () => {
    const start = performance.now();
    execFileSync(process.execPath, [`.tmp/bench/${file}`]);
    return performance.now() - start;
  };
}

export const startUp: Job = {
  name: 'start-up',
  title: 'Importing the core',
  table: 'Start-up and memory',
  async *run({ turns }) {
    for (const [kind, extension, source] of [
      ['ESM', 'mjs', "import 'represent-hal';"],
      ['CommonJS', 'cjs', "require('represent-hal');"],
    ]) {
      const [importing, empty] = [processOf(`import.${extension}`, source), processOf(`empty.${extension}`, '')];
      const { ratio, microseconds } = await inTurns(importing, empty, Math.ceil(turns / 3));
      const milliseconds = (microseconds / 1000) * (1 - 1 / ratio);
      const text = `${(ratio - 1).toFixed(2)} (${milliseconds.toFixed(0)} ms)`;
      yield { row: `Importing the core as ${kind}, over the time of an empty process`, text };
    }
  },
};

export const firstCall: Job = {
  name: 'first-call',
  title: 'The first call',
  table: 'Start-up and memory',
  async *run() {
    const runs = Array.from({ length: 5 }, () => runProgram('first-call', []));
    for (const [key, row] of [
      ['first', 'The first call of a process, for one order'],
      ['another', 'The first call for another class, for one object'],
      ['page', 'The first call for another class, for 100 objects'],
    ]) {
      yield { row, text: `${median(runs.map((run) => run[key])).toFixed(2)} ms` };
    }
  },
};
