import { cpus, type } from 'node:os';
import type { Figure, Job } from './jobs/job.js';
import { geometricMean } from './measure.js';

export interface Result {
  node: string;
  job: Omit<Job, 'run'>;
  figure: Figure;
}

export const digits = (ratio: number): string => ratio.toFixed(ratio < 0.2 ? 3 : ratio < 5 ? 2 : 1);
export const nodeName = (version: string): string => `Node ${version.replace(/\.\d+$/, '')}`;
export const ratioOf = ({ figure }: Result): number => ('ratio' in figure ? figure.ratio : NaN);

export function groupBy<T>(items: T[], keyOf: (item: T) => string): [string, T[]][] {
  const groups = new Map<string, T[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return [...groups];
}

function table(head: string[], rows: string[][]): string {
  return [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

const byNode = (results: Result[]): [string, Result[]][] => groupBy(results, ({ node }) => nodeName(node));

/** A row for each figure and a column for each Node. */
function figures(heading: string, results: Result[]): string {
  const nodes = byNode(results).map(([node]) => node);
  const rows = groupBy(results, ({ figure }) => figure.row).map(([row, cells]) => [
    row,
    ...nodes.map((name) => {
      const figure = cells.find(({ node }) => nodeName(node) === name)?.figure;
      return figure === undefined ? '' : 'text' in figure ? figure.text : digits(figure.ratio);
    }),
  ]);
  return table([heading, ...nodes], rows);
}

function summary(results: Result[]): string {
  const rows = groupBy(results, ({ job }) => job.name).map(([, ofJob]) => {
    const { title, beside, higherIsBetter } = ofJob[0].job;
    const cells = byNode(ofJob).map(([, ofNode]) => {
      const ratios = ofNode.map(ratioOf);
      return `**${digits(geometricMean(ratios))}** (${digits((higherIsBetter ? Math.min : Math.max)(...ratios))})`;
    });
    return [higherIsBetter ? `${title}; higher is better` : title, beside, ...cells];
  });
  return table(['Job', 'Beside', ...byNode(results).map(([node]) => node)], rows);
}

/** The figures as Markdown. */
export function report(results: Result[]): string {
  const ofTable = (name: Job['table']) => results.filter(({ job }) => job.table === name);
  const section = (title: string, of: Result[], body: () => string) => (of.length ? [`### ${title}`, body()] : []);
  const pages = ofTable('pages');
  return [
    `Measured on ${cpus().length} cores of ${cpus()[0]?.model.trim()}, under ${type()}.`,
    ...section('Geometric mean of the pages, and the worst page', pages, () => summary(pages)),
    ...groupBy(pages, ({ job }) => job.name).flatMap(([, of]) =>
      section(`${of[0].job.title}, beside ${of[0].job.beside}`, of, () => figures('Page', of)),
    ),
    ...(
      [
        ['Other jobs', 'Job, on the page of orders'],
        ['Start-up and memory', 'Case'],
        ['Growth', 'Time for ten times the size'],
      ] as const
    ).flatMap(([name, heading]) => section(name, ofTable(name), () => figures(heading, ofTable(name)))),
  ].join('\n\n');
}
