import { afterHoles } from '../builder/promises/holes.js';
import type { Walk } from '../builder/walk.js';
import type { ByteBuffer } from '../formats/byte-buffer.js';

export type Put<Value> = (buffer: ByteBuffer, at: number, value: Value) => number;

/** Appends a piece such as a bracket once the promises before it have been written. */
export function putLater<Value>(walk: Walk, buffer: ByteBuffer, put: Put<Value>, value: Value): void {
  afterHoles(walk, () => void (buffer.length = put(buffer, buffer.length, value)));
}
