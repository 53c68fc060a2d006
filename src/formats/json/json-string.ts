import type { ByteBuffer } from '../byte-buffer.js';
import { asString, codeAt } from '../characters.js';

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
/** From this length on, the engine's own encoder makes up for the cost of calling it. */
const LONG = 40;

/** Writes a string as `JSON.stringify` spells it between the quotes. */
export function putEscaped(buffer: ByteBuffer, at: number, given: string): number {
  const value = asString(given);
  const count = value.length;
  if (count >= LONG) return putLong(buffer, at, value);
  const view = buffer.room(at, count);
  let index = 0;
  for (; index + 4 <= count; index += 4) {
    const a = codeAt(value, index);
    const b = codeAt(value, index + 1);
    const c = codeAt(value, index + 2);
    const d = codeAt(value, index + 3);
    const word = a | (b << 8) | (c << 16) | (d << 24);
    if ((a | b | c | d) > 0x7f || specialsIn(word) !== 0) return putRest(buffer, at + index, value, index);
    view.setInt32(at + index, word, true);
  }
  for (; index < count; index++) {
    const code = codeAt(value, index);
    if (code > 0x7f || isSpecial(code)) return putRest(buffer, at + index, value, index);
    view.setUint8(at + index, code);
  }
  return at + count;
}

function isSpecial(code: number): boolean {
  return code < 0x20 || code === QUOTE || code === BACKSLASH;
}

/** Zero if none of four bytes is special. Flipping one bit puts the quote next to the control characters. */
function specialsIn(word: number): number {
  return (((word ^ 0x02020202) - 0x21212121) | ((word ^ 0x5c5c5c5c) - 0x01010101)) & ~word & 0x80808080;
}

/** Goes on from the first character that is not plain ASCII. */
function putRest(buffer: ByteBuffer, at: number, given: string, start: number): number {
  const value = asString(given);
  const count = value.length;
  let view = buffer.room(at, (count - start) * 3);
  let end = at;
  for (let index = start; index < count; index++) {
    const code = codeAt(value, index);
    if (code >= 0x800 && (code & 0xf800) !== 0xd800) {
      view.setInt32(end, 0x8080e0 | (code >> 12) | ((code & 0xfc0) << 2) | ((code & 0x3f) << 16), true);
      end += 3;
    } else if (code < 0x80 && !isSpecial(code)) view.setUint8(end++, code);
    else if (code >= 0x80 && code < 0x800) {
      view.setUint16(end, 0x80c0 | (code >> 6) | ((code & 0x3f) << 8), true);
      end += 2;
    } else {
      const point = value.codePointAt(index) as number;
      if (point > 0xffff) {
        const low = ((point & 0xfc0) << 2) | (point & 0x3f);
        view.setInt32(end, 0xf0808080 | ((point & 0x1c0000) << 6) | ((point & 0x3f000) << 4) | low);
        end += 4;
        index++;
      } else {
        view = buffer.room(end, (count - index) * 3 + 3);
        end = putEscape(view, end, code);
      }
    }
  }
  return end;
}

/** Engines from before this method encode text in a script other than Latin more slowly than `putRest` does. */
const HAS_QUICK_ENCODER = 'toBase64' in Uint8Array.prototype;
const scratch = /* @__PURE__ */ new Uint8Array(8 * 1024);
const scratchView = /* @__PURE__ */ new DataView(scratch.buffer);
const encoder = /* @__PURE__ */ new TextEncoder();

/** Lets the engine encode a piece at a time, and escapes its bytes on the way to the buffer. */
function putLong(buffer: ByteBuffer, at: number, value: string): number {
  if (!HAS_QUICK_ENCODER && codeAt(value, 0) > 0x7f && codeAt(value, LONG >> 1) > 0x7f)
    return putRest(buffer, at, value, 0);
  let end = at;
  for (let rest = value; ;) {
    const { read, written } = encoder.encodeInto(rest, scratch);
    // The encoder puts a replacement character for half of a surrogate pair, where JSON has an escape.
    if (written !== read && !isWellFormed(rest.slice(0, read))) return putRest(buffer, end, rest, 0);
    end = putEncoded(buffer, end, written);
    if (read === rest.length) return end;
    rest = rest.slice(read);
  }
}

/** False also where the engine cannot tell. */
function isWellFormed(text: string): boolean {
  return (text as { isWellFormed?(): boolean }).isWellFormed?.() === true;
}

function putEncoded(buffer: ByteBuffer, at: number, count: number): number {
  const source = scratchView;
  const view = buffer.room(at, count * 6);
  let end = at;
  for (let index = 0; index < count;) {
    for (; index + 8 <= count; index += 8, end += 8) {
      const first = source.getInt32(index, true);
      const second = source.getInt32(index + 4, true);
      if ((specialsIn(first) | specialsIn(second)) !== 0) break;
      view.setInt32(end, first, true);
      view.setInt32(end + 4, second, true);
    }
    while (index < count) {
      const code = source.getUint8(index++);
      if (isSpecial(code)) {
        end = putEscape(view, end, code);
        break;
      }
      view.setUint8(end++, code);
    }
  }
  return end;
}

const SHORT_ESCAPES = /* @__PURE__ */ Uint8Array.from({ length: 0x80 }, (_, code) => {
  const escaped = JSON.stringify(String.fromCharCode(code));
  return escaped.length === 4 ? codeAt(escaped, 2) : 0;
});

/** For a quote, a backslash, a control character or half of a surrogate pair. */
function putEscape(view: DataView, at: number, code: number): number {
  const letter = code < 0x80 ? (SHORT_ESCAPES[code] as number) : 0;
  view.setUint16(at, BACKSLASH | ((letter || 0x75) << 8), true);
  if (letter !== 0) return at + 2;
  const digits = code.toString(16).padStart(4, '0');
  for (let index = 0; index < 4; index++) view.setUint8(at + 2 + index, codeAt(digits, index));
  return at + 6;
}
