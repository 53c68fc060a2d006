/** Enough for speed, and few enough to pass as arguments. */
const CHUNK = 8192;

export function isBytes(value: unknown): value is ArrayBufferView | ArrayBuffer {
  return ArrayBuffer.isView(value) || /^\[object (?:Shared)?ArrayBuffer]$/.test(Object.prototype.toString.call(value));
}

/** The `Binary` in which MongoDB's driver gives bytes. Its buffer may be longer than they are. */
export function isBsonBinary(value: unknown): value is { readonly buffer: Uint8Array; readonly position: number } {
  const { _bsontype, buffer } = Object(value) as { _bsontype?: unknown; buffer?: unknown };
  return _bsontype === 'Binary' && ArrayBuffer.isView(buffer);
}

/** The bytes of a buffer, or of any form in which bytes are written: base64, a list, or what `toJSON` gives. */
export function bytesOf(value: unknown): Uint8Array {
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  if (isBytes(value)) return new Uint8Array(value as ArrayBuffer);
  if (isBsonBinary(value)) return bytesOf(value.buffer).subarray(0, value.position);
  // XML writes a list of one byte as bare digits. Padded base64 is never that short.
  if (typeof value === 'string' && !/^\d{1,3}$/.test(value)) return fromBase64(value);
  const { type, data } = Object(value) as { type?: unknown; data?: unknown };
  const items = itemsOf(type === 'Buffer' ? (data ?? []) : value);
  if (!items.every((item) => typeof item !== 'object' && /^\d{1,3}$/.test(String(item)) && Number(item) < 256)) {
    throw new RangeError('It must be base64, or a list of whole numbers from 0 to 255');
  }
  return Uint8Array.from(items, Number);
}

/** The items of a list as JSON or XML gives it, or of a typed array that was written by its indexes. */
export function itemsOf(value: unknown): readonly unknown[] {
  if (Array.isArray(value)) return value;
  if (typeof value !== 'object' || value === null) return value === '' ? [] : [value];
  return Object.keys(value).every((key, index) => key === String(index)) ? Object.values(value) : [value];
}

export function toBase64(bytes: Uint8Array): string {
  let binary = '';
  for (let start = 0; start < bytes.length; start += CHUNK) {
    binary += String.fromCharCode.apply(undefined, bytes.subarray(start, start + CHUNK) as unknown as number[]);
  }
  return btoa(binary);
}

function fromBase64(text: string): Uint8Array {
  let binary: string;
  try {
    binary = atob(text.replaceAll('-', '+').replaceAll('_', '/'));
  } catch {
    throw new RangeError('It is not base64');
  }
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}

/** Bytes in any form as base64. Any other value stays as it is. */
export function asBase64(value: unknown): unknown {
  const isBuffer = isBytes(value) || (Object(value) as { type?: unknown }).type === 'Buffer';
  return isBuffer ? toBase64(bytesOf(value)) : value;
}

/** The type of the bytes that a database driver gives and takes. */
export const BYTES = (): typeof Uint8Array => (globalThis as { Buffer?: unknown }).Buffer as typeof Uint8Array;
