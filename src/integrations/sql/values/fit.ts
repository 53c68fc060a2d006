import { isRecord } from '../../../data/members.js';
import { NO_VALUE, toEnum, toScalar } from '../../../metadata/scalars.js';
import type { ColumnType } from './column-type.js';
import { bytesFrom, figureText, hstoreFrom, intervalText, isJson, parsed } from './structures.js';

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;
const DECIMAL = /^-?\d{1,999}(\.\d{1,999})?$/;
const TIME = /^-?(\d\d? )?\d{1,6}(:[0-5]?\d){0,2}(\.\d+)?$/;
const LONE_SURROGATE = /\p{Surrogate}/u;

export const DAY = 86_400_000;

/**
 * A value in the form that a column takes, or `NO_VALUE` where the database would refuse or misread it, or its driver
 * would garble it. It also takes a value as JSON shows it, since a property with no declared type comes back that way.
 */
export function fit(type: ColumnType, value: unknown): unknown {
  if (value === null) return null;
  if (value === undefined || typeof value === 'function') return NO_VALUE;
  switch (type.kind) {
    case 'integer':
      return fitInteger(type, value);
    case 'number':
      return fitNumber(type, value);
    case 'boolean':
      return toScalar('boolean', value);
    case 'datetime':
      return fitTimestamp(type, value);
    case 'date':
      return fitDate(type, value);
    case 'time':
      if (value instanceof Date) return toScalar('datetime', value);
      return fitTime(type, fitText(value));
    case 'uuid':
      // Elsewhere the column may be plain text, which holds any id.
      return type.dialect === 'postgres' && !UUID.test(String(fitText(value))) ? NO_VALUE : fitText(value);
    case 'enum':
      return toEnum(type.values ?? [], value);
    case 'string':
      return fitText(value);
    case 'bytes':
      return bytesFrom(value) ?? (typeof value === 'string' ? value : NO_VALUE);
    case 'json':
      return isJson(value) ? value : NO_VALUE;
    case 'list':
      return fitList(type, value);
    case 'interval':
      return isRecord(value) ? intervalText(value) : fitText(value);
    case 'hstore':
      return isRecord(value) ? hstoreFrom(value) : fitText(value);
    case 'figure':
      return typeof value === 'object' ? figureText(type.name, value) : fitText(value);
    case 'spatial':
      if (type.dialect !== 'postgres') return fitText(value);
      return isRecord(value) && typeof value.type === 'string' && isJson(value) ? value : NO_VALUE;
    case 'other':
      return type.dialect === 'other' || isInstance(value) ? value : fitText(value);
  }
}

/** Whether a value is an object that JSON could not have made, so that the application chose it. */
export function isInstance(value: unknown): boolean {
  return isRecord(value) && ![null, Object.prototype].includes(Object.getPrototypeOf(value));
}

/** PostgreSQL has no NUL, and half a surrogate pair would be stored as a replacement character. */
function fitText(value: unknown): string | typeof NO_VALUE {
  const text = toScalar('string', value);
  return typeof text === 'string' && !text.includes('\0') && !LONE_SURROGATE.test(text) ? text : NO_VALUE;
}

function fitInteger({ name, range, declared }: ColumnType, value: unknown): unknown {
  const isFlag = name === 'tinyint' || name === 'bit' || declared === 'boolean';
  const flag = isFlag ? toScalar('boolean', value) : NO_VALUE;
  const bits = name === 'bit' ? bytesFrom(value) : undefined;
  const whole = toScalar('bigint', bits ? numberIn(bits) : flag === NO_VALUE ? value : Number(flag));
  if (typeof whole !== 'bigint') return NO_VALUE;
  if (range && (whole < range[0] || whole > range[1]) && whole !== 0n) return NO_VALUE;
  if (Number.isSafeInteger(Number(whole))) return Number(whole);
  // MySQL would store the characters of a text as its bits.
  return name === 'bit' ? whole : String(whole);
}

/** The number that the bytes of a `bit` column spell. */
export function numberIn(bits: Uint8Array): bigint {
  return bits.length > 8 ? -1n : bits.reduce((sum, byte) => sum * 256n + BigInt(byte), 0n);
}

function fitNumber({ dialect, name }: ColumnType, value: unknown): unknown {
  // A decimal column holds more digits than a double.
  const isDecimal = (typeof value === 'string' || typeof value === 'bigint') && DECIMAL.test(String(value));
  const number = isDecimal ? String(value) : toScalar('number', value);
  if (number === NO_VALUE || (dialect !== 'sqlite' && !/^(real|float|double)/.test(name))) return number;
  const held = dialect === 'postgres' && name === 'real' ? Math.fround(Number(number)) : Number(number);
  return Number.isFinite(held) && (held !== 0 || Number(number) === 0) ? number : NO_VALUE;
}

/** MySQL takes any text for midnight, and SQLite takes a long run of digits for infinity. */
function fitTime({ dialect }: ColumnType, text: string | typeof NO_VALUE): unknown {
  if (text === NO_VALUE || TIME.test(text)) return text;
  return dialect === 'mysql' || (dialect === 'sqlite' && !text.includes(':')) ? NO_VALUE : text;
}

function fitTimestamp(type: ColumnType, value: unknown): unknown {
  const date = toScalar('datetime', value);
  if (!(date instanceof Date)) return NO_VALUE;
  const year = date.getUTCFullYear();
  if (type.dialect === 'postgres' ? year < -4712 : year < 0 || year > 9999) return NO_VALUE;
  if (!type.textual) return date;
  if (typeof value === 'string' && !/[Tt]/.test(value)) return value;
  // MySQL takes no zone, and PostgreSQL ignores one where the column has none.
  const fraction = /[.,](\d+)/.exec(typeof value === 'string' ? value : date.toISOString())?.[1] ?? '0';
  const zone = type.name.endsWith('with time zone') ? 'Z' : '';
  return `${date.toISOString().replace('T', ' ').slice(0, -4)}${fraction}${zone}`;
}

function fitDate(type: ColumnType, value: unknown): unknown {
  const day = toScalar('date', value);
  if (typeof day !== 'string' || !/^\d{4}-/.test(day) || (type.dialect === 'postgres' && day < '0001')) return NO_VALUE;
  // Midnight in UTC is how a day is read from text. Any other Date is left to the ORM, which may go by local time.
  return value instanceof Date && value.getTime() % DAY !== 0 ? value : day;
}

function fitList(type: ColumnType, value: unknown): unknown {
  const { name, item = type } = type;
  const joined = name === 'commas' || name === 'set';
  // PostgreSQL reads its own notation, such as `{a,b}`.
  if (typeof value === 'string' && name === 'array') return value.startsWith('{') ? fitText(value) : NO_VALUE;
  const given = typeof value === 'string' && joined ? (value === '' ? [] : value.split(',')) : value;
  if (typeof given === 'string') return Array.isArray(parsed(given)[0]) ? fitList(type, parsed(given)[0]) : NO_VALUE;
  if (!Array.isArray(given)) return NO_VALUE;
  const items = given.map((one: unknown) => {
    if (name !== 'array') return one === null ? NO_VALUE : fit(item, one);
    if (item.name === 'array') return Array.isArray(one) ? fit(item, one) : NO_VALUE;
    // TypeORM does not say how many dimensions an array has.
    if (Array.isArray(one) && item.kind !== 'json' && item.kind !== 'list') return fitList(type, one);
    // A driver gives the days in an array as local midnights, so they are shown as timestamps.
    return fit(item, item.kind === 'date' && /T/.test(String(fitText(one))) ? toScalar('datetime', one) : one);
  });
  if (items.includes(NO_VALUE)) return NO_VALUE;
  if (name === 'set') return item.values?.filter((member) => items.includes(member));
  // Neither would be read back as it was.
  const isLost = items.some((one) => String(one).includes(',')) || (items.length === 1 && items[0] === '');
  return joined && isLost ? NO_VALUE : items;
}
