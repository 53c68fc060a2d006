// Runs the jobs on one Node, and sends each figure to the process that started it.
import { pick, readArguments } from '../arguments.js';
import { JOBS } from '../jobs/index.js';
import { reading, writing } from '../jobs/page-jobs.js';
import { warmUpWithOtherClasses } from '../other-classes.js';
import { PAGES } from '../pages/index.js';
import { serializer, walking } from '../pages/serializers.js';
import type { Result } from '../report.js';

const { jobs: jobNames, pages: pageNames, only, turns, alone } = readArguments();
const jobs = pick(JOBS, jobNames, 'job').filter(({ once }) => !once || !process.env.BENCH_LATER_NODE);
const pages = pick(PAGES, pageNames, 'page');
const isWanted = (row: string): boolean => new RegExp(only ?? '', 'i').test(row);

// All pages are seen first, so that a figure is the same whether its page runs alone or with the rest.
if (!alone && jobs.some(({ table }) => table === 'pages' || table === 'Other jobs')) {
  for (const hal of [serializer, walking]) warmUpWithOtherClasses(hal);
  for (const page of PAGES) void [writing(page), writing(page, walking), reading(page)];
}

for (const job of jobs) {
  for await (const figure of job.run({ pages, turns, isWanted })) {
    const row = job.table === 'pages' ? PAGES.find(({ name }) => name === figure.row).title : figure.row;
    const result: Result = { node: process.versions.node, job, figure: { ...figure, row } };
    const value =
      'text' in figure
        ? figure.text
        : `${figure.ratio.toFixed(3)} (${figure.low.toFixed(2)}–${figure.high.toFixed(2)}), ${figure.microseconds.toFixed(0)} µs`;
    console.error(`${process.version}  ${job.name}  ${figure.row}: ${value}`);
    if (process.send) await new Promise((resolve) => process.send(result, resolve));
  }
}
process.disconnect?.();
