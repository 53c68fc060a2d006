import { dateClass } from './dates/date-classes.js';
import type { Constructor, ValueClass } from './value-class.js';

type Shaped = Readonly<Record<string | symbol, unknown>>;
type Json = { toJSON(): unknown };

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$|^[+-]?Infinity$|^NaN$/i;

/** Values that are one piece of text. They are known by their shape, so that none of their libraries is imported. */
export function textualClass(type: Constructor): ValueClass | undefined {
  const { prototype } = type;
  const make = (text: string): object => new type(text);
  if (isUrl(prototype)) return { ...asText('an absolute URL', isUrl, make), schema: { format: 'uri' } };
  if (isDecimal(prototype)) return asText('a decimal number', isDecimal, make, DECIMAL);
  const dates = dateClass(type);
  if (dates) return asText(dates.expected, dates.holds, dates.parse);
  const tag = prototype[Symbol.toStringTag];
  if (typeof tag === 'string' && tag.startsWith('Temporal.') && type.from) {
    return asText(`a ${tag} in ISO 8601`, (value) => value[Symbol.toStringTag] === tag, type.from.bind(type));
  }
  return '_bsontype' in prototype ? bsonClass(type) : undefined;
}

function isUrl(value: Shaped): boolean {
  return value[Symbol.toStringTag] === 'URL';
}

/** decimal.js, which is also Prisma's `Decimal`, and big.js and bignumber.js. */
function isDecimal(value: Shaped): boolean {
  return ['toJSON', 'toFixed', 'toExponential', 'plus'].every((name) => name in value);
}

function bsonClass(type: Constructor): ValueClass | undefined {
  const kind = type.prototype._bsontype;
  const holds = (value: Shaped): boolean => value._bsontype === kind;
  const make = (text: string): object => new type(text);
  const parse = (text: string): object => type.fromString?.(text) as object;
  if (kind === 'ObjectId' || kind === 'ObjectID') return asText('24 hexadecimal digits', holds, make, /^[\da-f]{24}$/i);
  if (kind === 'Binary' && 'toHexString' in type.prototype) {
    return { ...asText('a UUID', holds, make), schema: { format: 'uuid' } };
  }
  if (kind === 'Long') {
    const exact = (text: string): object => {
      const long = parse(text);
      if (String(long) !== String(BigInt(text))) throw new RangeError();
      return long;
    };
    return { ...asText('a whole number of 64 bits', holds, exact), wire: 'bigint', write: String, formless: true };
  }
  if (kind !== 'Decimal128') return undefined;
  const decimal = asText('a decimal number of at most 34 digits', holds, parse, DECIMAL);
  return {
    ...decimal,
    holds: (value) => holds(value as Shaped) || '$numberDecimal' in value,
    write: (value: Shaped) => String(value.$numberDecimal ?? value),
    undeclared: (value: Json) => value.toJSON(),
    read: (raw) => decimal.read((raw as Shaped).$numberDecimal ?? raw),
  };
}

/** The error never quotes the input, as those of the libraries do. */
function asText(
  expected: string,
  holds: (value: Shaped) => boolean,
  parse: (text: string) => object,
  pattern: RegExp = /^/,
): ValueClass {
  return {
    wire: 'string',
    holds: (value) => holds(value as Shaped),
    write: (value: Json) => value.toJSON(),
    read: (raw) => {
      try {
        if (typeof raw !== 'object' && pattern.test(String(raw).trim())) return parse(String(raw).trim());
        if (typeof raw === 'object' && holds(raw as Shaped)) return raw as object;
      } catch {
        // Reported below.
      }
      throw new RangeError(`It must be ${expected}`);
    },
  };
}
