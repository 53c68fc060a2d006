import { putPacked, type ByteBuffer } from '../byte-buffer.js';
import { putDate, putNumber } from '../scalar-text.js';
import type { Name } from '../writer.js';
import { encoded, type EncodedName } from './encoded-name.js';
import { putEscaped } from './json-string.js';

// Each value is followed by a comma, and a closing bracket takes the place of the last one. So writing a member never
// depends on whether it is the first, and the writer and compiled code can take turns with no state between them.

export const COMMA = 0x2c;
export const OPEN_OBJECT = 0x7b;
export const CLOSE_OBJECT = 0x7d;
const QUOTE = 0x22;
const QUOTE_COMMA = 0x222c;

/** Writes a name and its colon. */
export function putKey(buffer: ByteBuffer, at: number, name: Name): number {
  const known = name.jsonCache as EncodedName | undefined;
  return known === undefined ? putNewKey(buffer, at, name) : putPacked(buffer, at, known.key);
}

function putNewKey(buffer: ByteBuffer, at: number, name: Name): number {
  if (name.lasting) return putPacked(buffer, at, encoded(name).key);
  const end = putJsonString(buffer, at, name.key);
  buffer.view.setUint8(end - 1, 0x3a);
  return end;
}

export function putJsonString(buffer: ByteBuffer, at: number, value: string): number {
  const end = putEscaped(buffer, at + 1, value);
  const { view } = buffer;
  view.setUint8(at, QUOTE);
  view.setUint16(end, QUOTE_COMMA);
  return end + 2;
}

export function putJsonNumber(buffer: ByteBuffer, at: number, value: number): number {
  const end = putNumber(buffer, at, value);
  buffer.view.setUint8(end, COMMA);
  return end + 1;
}

export function putJsonDate(buffer: ByteBuffer, at: number, value: Date): number {
  const end = putDate(buffer, at + 1, value);
  const { view } = buffer;
  view.setUint8(at, QUOTE);
  view.setUint16(end, QUOTE_COMMA);
  return end + 2;
}

/** The words spell `true` and `,`, or `fals` and `e,`. */
export function putJsonBoolean(buffer: ByteBuffer, at: number, value: boolean): number {
  const view = buffer.room(at, 6);
  view.setInt32(at, value ? 0x74727565 : 0x66616c73);
  view.setUint16(at + 4, value ? 0x2c00 : 0x652c);
  return at + (value ? 5 : 6);
}

/** The word spells `null`. */
export function putJsonNull(buffer: ByteBuffer, at: number): number {
  const view = buffer.room(at, 5);
  view.setInt32(at, 0x6e756c6c);
  view.setUint8(at + 4, COMMA);
  return at + 5;
}

/** Closes an object or a list. The bracket takes the place of the last member's comma, if it has a member. */
export function putClosing(buffer: ByteBuffer, at: number, bracket: number): number {
  const view = buffer.room(at, 2);
  const end = at > 0 && view.getUint8(at - 1) === COMMA ? at - 1 : at;
  view.setUint16(end, (bracket << 8) | COMMA);
  return end + 2;
}

/** Closes a section, or takes it back if it has no member. Its key and bracket are `opening` bytes long. */
export function putSectionEnd(buffer: ByteBuffer, at: number, opening: number): number {
  return buffer.view.getUint8(at - 1) === COMMA ? putClosing(buffer, at, CLOSE_OBJECT) : at - opening;
}
