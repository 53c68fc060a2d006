import type { GenericRepresentationBuilder } from '../builder/generic-builder.js';
import type { ByteBuffer } from '../formats/byte-buffer.js';
import type { Writer } from '../formats/writer.js';

/** One document on its way to bytes. */
export interface Writing {
  readonly builder: GenericRepresentationBuilder;
  readonly writer: Writer;
  readonly buffer: ByteBuffer;
}

type Take<T> = (buffer: ByteBuffer) => T;

export const takeText: Take<string> = (buffer) => buffer.takeText();
export const takeBytes: Take<Uint8Array<ArrayBuffer>> = (buffer) => buffer.takeBytes();

export function writeAtOnce<T>({ builder, writer, buffer }: Writing, value: unknown, take: Take<T>): T {
  try {
    builder.build(value);
    writer.end?.();
    return take(buffer);
  } finally {
    buffer.release();
  }
}

export async function writeWhenReady<T>(
  { builder, writer, buffer }: Writing,
  value: unknown,
  take: Take<T>,
): Promise<T> {
  try {
    const waiting = builder.buildAsync(value);
    if (waiting) await waiting;
    writer.end?.();
    return take(buffer);
  } finally {
    buffer.release();
  }
}
