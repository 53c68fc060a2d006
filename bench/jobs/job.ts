import type { Comparison } from '../measure.js';
import type { Page } from '../pages/page.js';

/** One cell of a table: a ratio, or a result in words. */
export type Figure = { row: string } & (Comparison | { text: string });

export interface Job {
  /** Selects it on the command line. */
  name: string;
  title: string;
  /** A job of `pages` gets a table of its own, with a mean. Any other shares the table that it names. */
  table: 'pages' | 'Other jobs' | 'Start-up and memory' | 'Growth';
  /** What a job of `pages` is measured beside. */
  beside?: string;
  higherIsBetter?: boolean;
  /** Its figures hardly depend on the Node, so only the first one runs it. */
  once?: boolean;
  run(settings: { pages: Page[]; turns: number; isWanted(row: string): boolean }): AsyncIterable<Figure>;
}
