import { LimitError } from '../errors/errors.js';
import type { Limits } from '../errors/limits.js';

export function tooLarge({ documentBytes }: Limits): LimitError {
  return new LimitError(
    'too_large',
    `The document is larger than the limit of ${documentBytes} bytes (limits.documentBytes).`,
  );
}

export function tooDeep(depth: number): LimitError {
  return new LimitError('too_deep', `The document is nested more than ${depth} levels deep (limits.depth).`);
}

/** Text is measured as UTF-8, but only counted where its length leaves a doubt. */
export function checkSize(input: string | Uint8Array, limits: Limits): void {
  let size = input.length;
  if (typeof input === 'string' && size <= limits.documentBytes && size * 3 > limits.documentBytes) {
    for (let index = 0; index < input.length; index++) {
      const code = input.charCodeAt(index);
      if (code >= 0x80) size += code < 0x800 || (code & 0xf800) === 0xd800 ? 1 : 2;
    }
  }
  if (size > limits.documentBytes) throw tooLarge(limits);
}

/** Runs a recursive reader. `limits.depth` can be set above what the call stack holds. */
export function withinStack<T>(read: () => T): T {
  try {
    return read();
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    throw new LimitError('too_deep', 'The document is nested more deeply than the call stack allows.', { cause });
  }
}

/** A list that grew by `push` keeps room for 16 more items, which for short lists is most of a document's memory. */
export function fitted<T>(items: T[]): T[] {
  return items.length < 64 ? items.slice() : items;
}
