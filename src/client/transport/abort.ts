/** Timers take 32 bits, and fire at once when given more. */
export const LONGEST_TIMER = 2 ** 31 - 1;

type Listener = (reason: unknown) => void;

const listeners = new WeakMap<AbortSignal, Set<Listener>>();

/** Settles as `work` does, or with the signal's reason as soon as it aborts, whether or not `work` heeds it. */
export function unlessAborted<T>(work: T | PromiseLike<T>, signal: AbortSignal | undefined): Promise<T> {
  return new Promise((resolve, reject) => {
    const release = onAbort([signal], reject);
    Promise.resolve(work).then(resolve, reject).finally(release);
  });
}

/** Calls `listener` when one of the signals aborts or has aborted. What it gives stops the listening. */
export function onAbort(signals: readonly (AbortSignal | undefined)[], listener: Listener): () => void {
  const sets = signals.flatMap((signal) => (signal ? listenersOf(signal).add(listener) : []));
  for (const signal of signals) if (signal?.aborted) listener(signal.reason);
  return () => sets.forEach((set) => set.delete(listener));
}

/** Many requests may share a signal, and Node warns of a leak at its eleventh event listener. So each gets only one. */
function listenersOf(signal: AbortSignal): Set<Listener> {
  const known = listeners.get(signal);
  if (known !== undefined) return known;
  const set = new Set<Listener>();
  listeners.set(signal, set);
  signal.addEventListener('abort', () => set.forEach((listener) => listener(signal.reason)), { once: true });
  return set;
}

/** The same bytes, in a stream that fails as soon as one of the signals aborts. */
export function abortable(
  stream: ReadableStream<Uint8Array>,
  signals: readonly (AbortSignal | undefined)[],
): ReadableStream<Uint8Array> {
  const controller = new AbortController();
  const release = onAbort(signals, (reason) => controller.abort(reason));
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
  // A failure reaches whoever reads.
  stream.pipeTo(writable, { signal: controller.signal }).then(release, release);
  return readable;
}

export async function pause(milliseconds: number, signal: AbortSignal | undefined): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  try {
    await unlessAborted(
      new Promise((done) => (timer = setTimeout(done, Math.min(milliseconds, LONGEST_TIMER)))),
      signal,
    );
  } finally {
    clearTimeout(timer);
  }
}
