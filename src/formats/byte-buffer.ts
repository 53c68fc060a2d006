import { asString, codeAt } from './characters.js';

/**
 * Constant text as doubles, so that it can be copied eight bytes at a time. No eight bytes of UTF-8 spell a NaN, which
 * is the one value that an engine may alter.
 */
export interface Packed {
  readonly words: Float64Array;
  /** The first two words again, since a field is quicker to read than an item of a typed array. */
  readonly first: number;
  readonly second: number;
  readonly length: number;
}

const encoder = /* @__PURE__ */ new TextEncoder();
const decoder = /* @__PURE__ */ new TextDecoder('utf-8', { ignoreBOM: true });

export function utf8(text: string): Uint8Array {
  return encoder.encode(text);
}

/** Encodes constant text once, for `ByteBuffer.packed`. */
export function pack(text: string): Packed {
  const bytes = utf8(text);
  const padded = new Uint8Array(Math.max(2, Math.ceil(bytes.length / 8)) * 8);
  padded.set(bytes);
  const view = new DataView(padded.buffer);
  const words = Float64Array.from({ length: padded.length / 8 }, (_, index) => view.getFloat64(index * 8, true));
  return { words, first: words[0] as number, second: words[1] as number, length: bytes.length };
}

const NO_BYTE = -1;
const FIRST_SIZE = 16 * 1024;
const LARGEST_KEPT = 1024 * 1024;
let spare: ByteBuffer | undefined;

/** Growable UTF-8 output. Its fields are open because the writers' inner loops work on them directly. */
export class ByteBuffer {
  bytes: Uint8Array<ArrayBuffer> = new Uint8Array(FIRST_SIZE);
  view: DataView = new DataView(this.bytes.buffer);
  /** Kept beside `bytes` because a small integer field is cheaper to read than a typed array's length. */
  capacity: number = FIRST_SIZE;
  length: number = 0;
  /** A byte that belongs in the output only if more follows it. What is taken never ends in it. */
  separator: number = NO_BYTE;
  private isLent: boolean = false;

  /** Lends the spare buffer. A call made while it is out, as from a callback, gets a new one. */
  static borrow(): ByteBuffer {
    const buffer = spare ?? new ByteBuffer();
    spare = undefined;
    buffer.isLent = true;
    return buffer;
  }

  /** Hands a borrowed buffer back for the next call, unless one large document made it grow. */
  release(): void {
    this.length = 0;
    this.separator = NO_BYTE;
    if (this.isLent && this.capacity <= LARGEST_KEPT) keep(this);
  }

  /** Makes room for `count` bytes from `at` on, and for the sixteen that a write of whole words may overshoot. */
  room(at: number, count: number): DataView {
    return at + count + 16 > this.capacity ? this.grow(at + count + 16) : this.view;
  }

  reserve(count: number): void {
    this.room(this.length, count);
  }

  byte(value: number): void {
    this.reserve(1);
    this.bytes[this.length++] = value;
  }

  packed(text: Packed): void {
    this.length = putPacked(this, this.length, text);
  }

  append(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  /** Appends text that needs no escaping. */
  text(given: string): void {
    const value = asString(given);
    const count = value.length;
    this.reserve(count * 3);
    const bytes = this.bytes;
    let end = this.length;
    for (let index = 0; index < count; index++) {
      const code = codeAt(value, index);
      if (code > 0x7f) {
        end += encoder.encodeInto(value.slice(index), bytes.subarray(end)).written;
        break;
      }
      bytes[end++] = code;
    }
    this.length = end;
  }

  /** Moves the bytes from `start` to the end so that they begin at the earlier `target`. */
  moveTail(start: number, target: number): void {
    const tail = this.bytes.slice(start, this.length);
    this.bytes.copyWithin(target + tail.length, target, start);
    this.bytes.set(tail, target);
  }

  /** Empties the buffer into a copy that no later call overwrites. */
  takeBytes(): Uint8Array<ArrayBuffer> {
    // Unlike `slice`, this does not fill the new memory with zeros first.
    return this.take((bytes) => new Uint8Array(bytes));
  }

  takeText(): string {
    return this.take((bytes) => decoder.decode(bytes));
  }

  private take<T>(copy: (bytes: Uint8Array) => T): T {
    const { bytes, length, separator } = this;
    const held = length > 0 && bytes[length - 1] === separator ? 1 : 0;
    const taken = copy(bytes.subarray(0, length - held));
    bytes[0] = separator;
    this.length = held;
    return taken;
  }

  private grow(least: number): DataView {
    this.capacity = Math.max(this.capacity * 2, least);
    const bytes = new Uint8Array(this.capacity);
    bytes.set(this.bytes);
    this.bytes = bytes;
    return (this.view = new DataView(bytes.buffer));
  }
}

/** Like each function named `put…`, it writes at a position and gives the next, which a caller can keep in a local. */
export function putPacked(buffer: ByteBuffer, at: number, text: Packed): number {
  const { length } = text;
  const view = buffer.room(at, length);
  // Most names fit in two words, and writing both always is quicker than a loop whose end cannot be predicted.
  view.setFloat64(at, text.first, true);
  view.setFloat64(at + 8, text.second, true);
  for (let offset = 16; offset < length; offset += 8)
    view.setFloat64(at + offset, text.words[offset >> 3] as number, true);
  return at + length;
}

function keep(buffer: ByteBuffer): void {
  spare = buffer;
}
