import { bytesOf, isBsonBinary, isBytes, itemsOf, toBase64 } from './bytes.js';
import type { Constructor, ValueClass } from './value-class.js';

type Numbers = Iterable<number | bigint> & { readonly [index: number]: number | bigint; toJSON?(): unknown };

/** Buffers and typed arrays. */
export function binaryClass(type: Constructor): ValueClass | undefined {
  const { prototype } = type;
  if (type.name === 'ArrayBuffer') return { ...base64((bytes) => bytes.slice().buffer), formless: true };
  if (type.name === 'DataView') return { ...base64((bytes) => new DataView(bytes.slice().buffer)), formless: true };
  if (typeof prototype.BYTES_PER_ELEMENT !== 'number' || !type.from) return undefined;
  const from = type.from.bind(type);
  const kind = (from([]) as Uint8Array)[Symbol.toStringTag] as string;
  if (kind === 'Uint8Array') return { ...base64(from), undeclared: (value: Numbers) => value.toJSON?.() ?? [...value] };
  return numbers(kind, from);
}

function base64(make: (bytes: Uint8Array) => object): ValueClass {
  return {
    wire: 'string',
    schema: { contentEncoding: 'base64' },
    holds: (value) =>
      isBytes(value) || isBsonBinary(value) || Array.isArray(value) || (value as { type?: unknown }).type === 'Buffer',
    write: (value: object) => toBase64(bytesOf(value)),
    read: (raw) => make(bytesOf(raw)),
  };
}

function numbers(kind: string, from: (items: unknown) => object): ValueClass {
  const item = kind.startsWith('Big') ? 'bigint' : kind.startsWith('Float') ? 'number' : 'integer';
  const misfit = (): RangeError => new RangeError(`It must be a list of numbers that a ${kind} can hold`);
  const convert = (given: unknown): number | bigint => {
    const text = typeof given === 'object' ? '' : String(given).trim();
    if (item === 'number' ? text === '' || !Number.isFinite(Number(text)) : !/^-?\d+$/.test(text)) throw misfit();
    return item === 'bigint' ? BigInt(text) : Number(text);
  };
  return {
    wire: { kind: 'list', item },
    holds: (value) => Symbol.iterator in value,
    write: (value: Numbers) => [...value],
    read: (raw) => {
      const items = itemsOf(raw).map(convert);
      const made = from(items) as Numbers;
      // A typed array wraps or clamps what does not fit. Only the rounding of a float is what it is for.
      const fits = (one: number | bigint, at: number): boolean =>
        item === 'number' ? Number.isFinite(made[at]) : made[at] === one;
      if (!items.every(fits)) throw misfit();
      return made;
    },
  };
}
