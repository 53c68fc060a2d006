import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { chart } from './chart.js';
import { groupBy, nodeName, ratioOf, report, type Result } from './report.js';

const PAGE = 'docs/performance.md';
const FIGURES = /(?<=<!-- figures -->\n).*(?=<!-- end of figures -->)/s;

/** Draws the first table of pages. */
export function drawChart(file: string, results: Result[]): void {
  const { job } = results.find((result) => result.job.table === 'pages') ?? {};
  if (job === undefined) throw new Error('There is nothing to draw, since no job of pages was run.');
  const plain = (text: string) => text.replaceAll('`', '');
  const ofJob = results.filter((result) => result.job.name === job.name);
  const groups = groupBy(ofJob, ({ figure }) => figure.row).map(([row, cells]) => ({
    label: plain(row),
    bars: cells.map((cell) => ({ label: nodeName(cell.node), ratio: ratioOf(cell) })),
  }));
  writeFileSync(file, chart(plain(`${job.title}, beside ${job.beside}`), groups));
}

export async function publish(results: Result[]): Promise<void> {
  const before = readFileSync(PAGE, 'utf8');
  if (!FIGURES.test(before)) throw new Error(`${PAGE} lacks the two comments between which the figures go.`);
  const after = before.replace(FIGURES, () => `\n${report(results)}\n\n`);
  writeFileSync(PAGE, await format(after, { ...(await resolveConfig(PAGE)), filepath: PAGE }));
  drawChart('docs/performance.svg', results);
}
