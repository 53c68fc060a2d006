import { Fault } from '../../errors/fault.js';
import type { Name } from '../../formats/writer.js';
import { isIterable, type Sequence } from '../kinds.js';
import { run } from '../run.js';
import type { Slot } from '../slot.js';
import type { Walk, Write } from '../walk.js';
import { Recorder, type Waiting } from './recorder.js';

// At a promise the walk leaves a hole and goes on, so that promises are awaited side by side and no callback runs
// twice. With no promise, nothing is recorded.

/** Runs a stretch of a walk that may meet promises. It gives a promise only if it did. */
export function runAsync(walk: Walk, stretch: () => void): Promise<void> | undefined {
  walk.mayWait = true;
  try {
    run(walk, stretch);
  } catch (error) {
    if (walk.waiting) walk.waiting.failure = { error };
    throw error;
  }
  return walk.waiting && settle(walk, walk.waiting);
}

/** Leaves a hole here, which `resume` fills once the promise has its value. */
export function defer<T>(walk: Walk, promise: PromiseLike<T>, resume: (value: T) => void): void {
  if (!walk.mayWait) {
    // The getter may have just made this promise, so nobody else would handle its rejection.
    if (promise instanceof Promise) promise.catch(() => undefined);
    throw needsAsync('a promise');
  }
  const waiting = (walk.waiting ??= startRecording(walk));
  const trail = walk.trail.clone();
  const hole = (walk.writer as Recorder).hole(trail);
  const goOn = (stretch: () => void): void => {
    if (waiting.failure) return;
    walk.writer = hole;
    walk.trail = trail;
    try {
      run(walk, stretch);
    } catch (error) {
      waiting.failure = { error };
    }
    if (--waiting.outstanding === 0 || waiting.failure) waiting.wake?.();
  };
  waiting.outstanding++;
  Promise.resolve(promise).then(
    (value) => goOn(() => resume(value)),
    (error: unknown) =>
      goOn(() => {
        throw error;
      }),
  );
}

/** Leaves a hole for a member. It is a function of its own since a closure in a caller would cost each of its calls. */
export function writeLater(
  walk: Walk,
  name: Name | undefined,
  promise: PromiseLike<unknown>,
  slot: Slot,
  write: Write,
): void {
  defer(walk, promise, (value) => write(walk, name, value, slot));
}

/** Writes a member, unless it comes to an object with nothing in it. That is known only once it has been walked. */
export function writeUnlessBare(walk: Walk, name: Name, value: unknown, slot: Slot, write: Write): void {
  const { writer } = walk;
  const held = (walk.writer = new Recorder(writer.linksFirst, walk.trail, true));
  write(walk, name, value, slot);
  walk.writer = writer === walk.output ? (walk.waiting?.recorder ?? writer) : writer;
  if (walk.writer instanceof Recorder) walk.writer.add(held);
  else replay(walk, held);
}

/** Runs `finish` when all that comes before it has been walked, holes included. */
export function afterHoles({ writer }: Walk, finish: () => void): void {
  if (writer instanceof Recorder) writer.record(finish);
  else finish();
}

/** The items of a sequence as an array, or for an async one the promise of it. */
export function itemsOf(walk: Walk, source: Sequence): unknown[] | Promise<unknown[]> {
  if (Array.isArray(source)) return source;
  if (isIterable(source)) return [...source];
  if (!walk.mayWait) throw needsAsync('an async iterable');
  return collect(source);
}

async function collect(source: AsyncIterable<unknown>): Promise<unknown[]> {
  const items: unknown[] = [];
  for await (const item of source) items.push(item);
  return items;
}

function needsAsync(what: string): Fault {
  return new Fault('needs_async', `holds ${what}. Use serializeAsync or stream`);
}

function startRecording(walk: Walk): Waiting {
  const { output, trail } = walk;
  const recorder = new Recorder(output.linksFirst, trail);
  if (walk.writer === output) walk.writer = recorder;
  return { trail, recorder, outstanding: 0, failure: undefined, wake: undefined };
}

async function settle(walk: Walk, waiting: Waiting): Promise<void> {
  await new Promise<void>((resolve) => (waiting.wake = resolve));
  if (waiting.failure) throw waiting.failure.error;
  walk.waiting = undefined;
  walk.writer = walk.output;
  run(walk, () => replay(walk, waiting.recorder));
  walk.trail = waiting.trail;
}

function replay(walk: Walk, recorder: Recorder): void {
  const { trail: before } = walk;
  recorder.replay(({ call, trail }) => {
    walk.trail = trail;
    call(walk.output);
  });
  walk.trail = before;
}
