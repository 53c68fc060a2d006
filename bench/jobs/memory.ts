import type { Job } from './job.js';
import { runProgram } from './program.js';

const whole = (value: number): string => Math.round(value).toLocaleString('en');

function million(name: string, format: string, once: boolean): Job {
  const title = `Stream 1,000,000 orders as ${format.toUpperCase()} under a 128 MB heap limit`;
  return {
    name,
    title,
    once,
    table: 'Start-up and memory',
    async *run() {
      const { megabytes, heapMiB, peakMiB } = runProgram('memory', [format], ['--max-old-space-size=128']);
      const text = `heap ${whole(heapMiB)} MiB, process ${whole(peakMiB)} MiB`;
      yield { row: `${title} (${whole(megabytes)} MB)`, text };
    },
  };
}

const peak: Job = {
  name: 'peak',
  title: 'Memory for one large document',
  table: 'Start-up and memory',
  async *run() {
    const [ours, byHand] = ['ours', 'byHand'].map((name) => runProgram('memory', [name], ['--expose-gc']));
    yield {
      row: `Peak memory added by writing 50,000 orders (${whole(ours.megabytes)} MB)`,
      text: `${whole(ours.growthMiB)} MiB; mapper ${whole(byHand.growthMiB)} MiB`,
    };
    yield { row: 'Buffers still held after that', text: `${Math.max(0, ours.keptMiB).toFixed(1)} MiB` };
  },
};

export const MEMORY_JOBS: Job[] = [million('million', 'json', false), million('million-xml', 'xml', true), peak];
