export type Run = () => unknown;

/** Our time over theirs: the median of the turns, its middle half, and our time for one call. */
export interface Comparison {
  ratio: number;
  low: number;
  high: number;
  microseconds: number;
}

const TURN_MS = 6;
const WARM_UP_MS = 120;
const LEAST_TURNS = 5;
/** Calls that are far longer than a turn get fewer turns. */
const BUDGET_MS_PER_TURN = 40;

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

export const geometricMean = (values: number[]): number =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** Results go here, so that the engine cannot drop the work. */
export const sink: unknown[] = [];

export async function millisecondsPerCall(run: Run, calls: number = 1): Promise<number> {
  const start = performance.now();
  for (let call = 0; call < calls; call++) {
    const result = run();
    sink[0] = result instanceof Promise ? await result : result;
  }
  return (performance.now() - start) / calls;
}

/** Warms a contender up, and gives the number of calls that fill a turn. */
async function callsPerTurn(run: Run): Promise<number> {
  const times = [];
  const end = performance.now() + WARM_UP_MS;
  do times.push(await millisecondsPerCall(run));
  while (performance.now() < end);
  return Math.ceil(TURN_MS / median(times));
}

type Timing = () => number | Promise<number>;

/** Takes two timings in turns, each going first every other time, so that a busy moment costs both alike. */
export async function inTurns(ours: Timing, theirs: Timing, turns: number, budget = Infinity): Promise<Comparison> {
  const times: number[][] = [];
  const end = performance.now() + budget;
  while (times.length < turns && (times.length < LEAST_TURNS || performance.now() < end)) {
    times.push(times.length % 2 ? [await ours(), await theirs()] : [await theirs(), await ours()].reverse());
  }
  const ratios = times.map(([a, b]) => a / b).sort((a, b) => a - b);
  const quarter = ratios.length >> 2;
  const microseconds = median(times.map(([a]) => a * 1000));
  return { ratio: median(ratios), low: ratios[quarter], high: ratios.at(-1 - quarter), microseconds };
}

export async function compare(ours: Run, theirs: Run, turns: number): Promise<Comparison> {
  const calls = [await callsPerTurn(ours), await callsPerTurn(theirs)];
  return inTurns(
    () => millisecondsPerCall(ours, calls[0]),
    () => millisecondsPerCall(theirs, calls[1]),
    turns,
    turns * BUDGET_MS_PER_TURN,
  );
}
