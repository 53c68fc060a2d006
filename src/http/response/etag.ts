import { uriText } from './header-text.js';

/** A caller's tag in the form of the header. One that already has that form stays as it is. */
export function quoteTag(tag: string): string {
  return /^(W\/)?"[\x21\x23-\x7e]*"$/.test(tag) ? tag : `"${uriText(tag)}"`;
}

/** Whether `If-None-Match` names the tag, by weak comparison. */
export function isCurrent(ifNoneMatch: string | undefined, tag: string | undefined): boolean {
  if (ifNoneMatch === undefined) return false;
  if (ifNoneMatch.trim() === '*') return true;
  const tags: string[] = ifNoneMatch.match(/"[^"]*"/g) ?? [];
  return tag !== undefined && tags.includes(tag.replace(/^W\//, ''));
}

/**
 * A strong tag: the length and a 128-bit hash, which is not cryptographic. Web Crypto is asynchronous and costs more
 * than writing the body did; this takes 16 bytes a round in four lanes that feed each other.
 */
export function tagOf(bytes: Uint8Array, mediaType: string): string {
  let a = 1;
  let b = 2;
  let c = 3;
  let d = 4;
  // Two media types may share their bytes, and must not share a tag.
  for (let index = 0; index < mediaType.length; index++) a = mix(a, mediaType.charCodeAt(index));
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const whole = bytes.length - (bytes.length % 16);
  for (let offset = 0; offset < whole; offset += 16) {
    const first = mix(a, view.getInt32(offset, true));
    a = mix(b, view.getInt32(offset + 4, true));
    b = mix(c, view.getInt32(offset + 8, true));
    c = mix(d, view.getInt32(offset + 12, true));
    d = first ^ a;
  }
  for (let offset = whole; offset < bytes.length; offset++) {
    const first = mix(a, view.getUint8(offset));
    a = b;
    b = c;
    c = d;
    d = first;
  }
  return `"${digits(bytes.length)}-${digits(a)}-${digits(b)}-${digits(c)}-${digits(d)}"`;
}

function mix(lane: number, word: number): number {
  const sum = (lane + Math.imul(word, 0x85ebca77)) | 0;
  return Math.imul((sum << 13) | (sum >>> 19), 0x9e3779b1);
}

function digits(value: number): string {
  return (value >>> 0).toString(36);
}
