import { isIterable, isThenable } from '../builder/kinds.js';
import { listSteps, type ListSteps } from '../builder/write-root.js';
import type { ByteBuffer } from '../formats/byte-buffer.js';
import type { Writing } from './writing.js';

const CHUNK_BYTES = 32 * 1024;
/** How long written items wait in the buffer for a slow source's next one. */
const PATIENCE_MS = 20;

type Next = IteratorResult<unknown>;

/** Writes a list an item at a time, as the reader asks for more. Any other value comes as one chunk. */
export function streamOf({ builder, writer, buffer }: Writing, value: unknown): ReadableStream<Uint8Array> {
  let list: ListSource | undefined;
  const source = (async () => {
    const root = isThenable(value) ? await value : value;
    const steps = listSteps(builder.walk, root);
    list = steps && new ListSource(steps, buffer);
    return root;
  })();
  // Until the first read nobody awaits it, and that read reports a failure.
  source.catch(() => undefined);
  const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
    const root = await source;
    if (!list) await builder.buildAsync(root);
    const done = list ? await list.fill() : true;
    if (list?.closed && !done) return;
    if (done) writer.end?.();
    controller.enqueue(buffer.takeBytes());
    if (done) controller.close();
  };
  const cancel = (): Promise<void> =>
    source.then(
      () => list?.close(),
      () => undefined,
    );
  return new ReadableStream({ pull, cancel }, { highWaterMark: 0 });
}

class ListSource {
  closed: boolean = false;
  private readonly iterator: Iterator<unknown> | AsyncIterator<unknown>;
  private index: number = -1;
  /** A request to the source that was still unanswered when the last chunk went out. */
  private asked: Next | Promise<Next> | undefined = undefined;

  constructor(
    private readonly steps: ListSteps,
    private readonly buffer: ByteBuffer,
  ) {
    const { items } = steps;
    this.iterator = isIterable(items) ? items[Symbol.iterator]() : items[Symbol.asyncIterator]();
  }

  /** Writes until there is a chunk to send, and says whether the document is complete. */
  async fill(): Promise<boolean> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    let impatience: Promise<undefined> | undefined;
    try {
      if (this.index < 0) await this.steps.open();
      const start = (this.index = Math.max(this.index, 0));
      while (this.buffer.length < CHUNK_BYTES && !this.closed) {
        let next: Next | Promise<Next> | undefined = (this.asked ??= this.iterator.next());
        if (isThenable(next)) {
          if (this.index > start)
            impatience ??= new Promise((resolve) => (timer = setTimeout(() => resolve(undefined), PATIENCE_MS)));
          next = await (impatience ? Promise.race([next, impatience]) : next);
        }
        if (next === undefined || this.closed) return false;
        this.asked = undefined;
        const waiting = next.done ? this.steps.close() : this.steps.item(next.value, this.index++);
        if (waiting) await waiting;
        if (next.done) return true;
      }
      return false;
    } catch (error) {
      // The first failure is the one to report.
      await this.close().catch(() => undefined);
      throw error;
    } finally {
      clearTimeout(timer);
    }
  }

  async close(): Promise<void> {
    if (this.closed) return;
    this.closed = true;
    const closing = Promise.resolve(this.iterator.return?.());
    // A generator answers only after the request before it, which a stalled source may never answer.
    if (this.asked) closing.catch(() => undefined);
    else await closing;
    // A Node stream that was never read is not closed through its iterator.
    (this.steps.items as { destroy?(): void }).destroy?.();
  }
}
