import { isCollection } from '../../builder/collection.js';
import { isAsyncIterable } from '../../builder/kinds.js';
import type { HalSerializer } from '../../serializer/hal-serializer.js';

export function isStreamed(value: unknown): boolean {
  const items = isCollection(value) ? value.items : value;
  return typeof items === 'object' && items !== null && isAsyncIterable(items);
}

/** Closes a source that will not be sent, as it may hold a database connection. */
export async function discard(serializer: HalSerializer, pending: unknown): Promise<void> {
  const value = await pending;
  if (isStreamed(value)) await serializer.stream(value).cancel();
}

/**
 * Waits for the first chunk, so that a source which fails at once still gets an error status.
 * @param onFailure Hears of a later failure, when all that is left is to abort the response.
 */
export async function started(
  stream: ReadableStream<Uint8Array>,
  onFailure: (error: unknown) => void,
): Promise<ReadableStream<Uint8Array>> {
  const reader = stream.getReader();
  let first: ReadableStreamReadResult<Uint8Array> | undefined = await reader.read();
  let cancelled = false;
  return new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        try {
          const { done, value } = first ?? (await reader.read());
          first = undefined;
          if (cancelled) return;
          if (done) controller.close();
          else controller.enqueue(value);
        } catch (error) {
          onFailure(error);
          controller.error(error);
        }
      },
      cancel(reason) {
        cancelled = true;
        return reader.cancel(reason).catch(onFailure);
      },
    },
    { highWaterMark: 0 },
  );
}
