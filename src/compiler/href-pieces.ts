import { isHollow } from '../builder/links/stray-href.js';
import { pack, putPacked, type ByteBuffer, type Packed } from '../formats/byte-buffer.js';
import { asString, codeAt } from '../formats/characters.js';
import { escaped } from '../formats/json/encoded-name.js';
import { putNumber } from '../formats/scalar-text.js';
import { encodeValue } from '../links/percent-encoding.js';

/** For each ASCII code, whether a template writes it as it is. */
const UNCHANGED = /* @__PURE__ */ Uint8Array.from({ length: 0x80 }, (_, code) => {
  return Number(encodeValue(String.fromCharCode(code)).length === 1);
});

/** Writes a value of a link that needs no encoding. For any other it gives -1, and the walk decides. */
export function putSegment(buffer: ByteBuffer, at: number, value: unknown): number {
  if (typeof value === 'number') return Number.isSafeInteger(value) ? putNumber(buffer, at, value) : -1;
  return typeof value === 'string' ? putUnchanged(buffer, at, value) : -1;
}

function putUnchanged(buffer: ByteBuffer, at: number, given: string): number {
  const text = asString(given);
  const count = text.length;
  if (count < 3 && isHollow(text)) return -1;
  buffer.room(at, count);
  const { bytes } = buffer;
  const unchanged = UNCHANGED;
  for (let index = 0; index < count; index++) {
    const code = codeAt(text, index);
    if (code > 0x7f || unchanged[code] === 0) return -1;
    bytes[at + index] = code;
  }
  return at + count;
}

/** The base is no part of the code, since it can differ with each request. Only the latest is kept. */
const latest: { base: string; packed: Packed } = { base: '', packed: /* @__PURE__ */ pack('') };

export function putBase(buffer: ByteBuffer, at: number, base: string): number {
  if (base !== latest.base) latest.packed = pack(escaped(base));
  // An equal string from another request takes its place too, which makes the next comparison one of addresses.
  latest.base = base;
  return putPacked(buffer, at, latest.packed);
}
