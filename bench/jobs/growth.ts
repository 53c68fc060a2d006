import { API_CASES } from '../growth/api.js';
import { range, type GrowthCase } from '../growth/case.js';
import { DOCUMENT_CASES } from '../growth/documents.js';
import { STORE_CASES } from '../growth/store.js';
import { inTurns, sink } from '../measure.js';
import type { Job } from './job.js';

const TURNS = 5;

/** The processor's time for one run. On a busy machine the clock would take a long run's interruptions for growth. */
async function milliseconds({ prepare }: GrowthCase, size: number, runs: number): Promise<number> {
  const prepared = await Promise.all(range(runs).map(() => prepare(size)));
  const before = process.cpuUsage();
  for (const run of prepared) sink[0] = await run();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000 / runs;
}

/** The time for ten times the size, over that for the size itself. Linear work gives 10, and quadratic work 100. */
export const growth: Job = {
  name: 'growth',
  title: 'Growth',
  table: 'Growth',
  once: true,
  async *run({ isWanted }) {
    for (const one of [...API_CASES, ...STORE_CASES, ...DOCUMENT_CASES].filter(({ title }) => isWanted(title))) {
      const { title, size } = one;
      // Ten small runs make as much garbage as one large one.
      const [large, small] = [() => milliseconds(one, size * 10, 1), () => milliseconds(one, size, 10)];
      await milliseconds(one, size, 4);
      const row = `${title} (${size.toLocaleString('en')} and ${(size * 10).toLocaleString('en')})`;
      yield { row, ...(await inTurns(large, small, TURNS)) };
    }
  },
};
