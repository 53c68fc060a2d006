import { parseArgs } from 'node:util';

export const USAGE = `npm run bench -- [options]

  --jobs A,B     Only these jobs. An unknown name lists them.
  --pages A,B    Only these kinds of page.
  --only TEXT    Only the growth cases that match this regular expression.
  --nodes A,B    Major versions of Node, or paths to it. Default: 20,24,26.
  --turns N      How many paired turns make a figure. Default: 45.
  --alone        Does not write and read other classes first.
  --no-build     Measures dist/ as it is.
  --profile      Leaves a CPU profile for each Node in .tmp/bench/.
  --chart FILE   Draws the first table of pages as an SVG.
  --publish      Puts the figures and the chart in docs/performance.md.`;

export function readArguments() {
  const [text, flag] = [{ type: 'string' }, { type: 'boolean' }] as const;
  const { values } = parseArgs({
    options: {
      ...{ jobs: text, pages: text, only: text, chart: text },
      ...{ nodes: { ...text, default: '20,24,26' }, turns: { ...text, default: '45' } },
      ...{ alone: flag, 'no-build': flag, profile: flag, publish: flag, help: flag },
    },
  });
  if (!/^[1-9]\d*$/.test(values.turns)) throw new Error(`--turns takes a whole number, not '${values.turns}'.`);
  if (values.publish && (values.jobs ?? values.pages ?? values.only)) {
    throw new Error('--publish replaces all figures, so it cannot go with --jobs, --pages or --only.');
  }
  return { ...values, turns: Number(values.turns) };
}

/** Those of `all` that a list of names picks, or all of them when there is no list. */
export function pick<T extends { name: string }>(all: T[], list: string | undefined, noun: string): T[] {
  const names = all.map(({ name }) => name);
  const wanted = list?.split(',') ?? names;
  const unknown = wanted.find((name) => !names.includes(name));
  if (unknown !== undefined) throw new Error(`There is no ${noun} '${unknown}'. Known: ${names.join(', ')}.`);
  return all.filter(({ name }) => wanted.includes(name));
}
