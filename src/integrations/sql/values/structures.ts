import { isRecord } from '../../../data/members.js';
import { NO_VALUE, toScalar } from '../../../metadata/scalars.js';

// Column values that drivers give as objects. Each is taken as the driver gave it, or as JSON shows it.

const UNITS = ['years', 'months', 'days', 'hours', 'minutes', 'seconds', 'milliseconds'];

const FIGURES: Readonly<Record<string, readonly [fields: readonly string[], text: (parts: unknown[]) => string]>> = {
  point: [['x', 'y'], (parts) => `(${parts.join()})`],
  circle: [['x', 'y', 'radius'], ([x, y, radius]) => `<(${x},${y}),${radius}>`],
  line: [['a', 'b', 'c'], (parts) => `{${parts.join()}}`],
  geometry: [['x', 'y'], (parts) => `point(${parts.join(' ')})`],
};

/** Bytes from bytes, from a list of numbers, or from what `Buffer.toJSON` gives. */
export function bytesFrom(value: unknown): Uint8Array | undefined {
  if (value instanceof Uint8Array) return Buffer.from(value.buffer, value.byteOffset, value.byteLength);
  const list = isRecord(value) && value.type === 'Buffer' ? value.data : value;
  const isByte = (one: unknown): boolean => typeof one === 'number' && (one & 255) === one;
  return Array.isArray(list) && list.every(isByte) ? Buffer.from(list) : undefined;
}

/** Whether `JSON.stringify` takes a value, which it does not with a bigint or a cycle. */
export function isJson(value: unknown): boolean {
  return jsonOf(value) !== undefined;
}

export function jsonOf(value: unknown): string | undefined {
  try {
    return JSON.stringify(value);
  } catch {
    return undefined;
  }
}

/** `{ days: 1, hours: 2 }` as PostgreSQL reads it. */
export function intervalText(parts: Record<string, unknown>): string | typeof NO_VALUE {
  if (Object.keys(parts).some((key) => !UNITS.includes(key))) return NO_VALUE;
  const amounts = UNITS.map((unit) => toScalar('number', parts[unit] ?? 0));
  if (amounts.includes(NO_VALUE)) return NO_VALUE;
  // Each has a sign, since under some settings a leading one would apply to all.
  return amounts.map((amount, at) => `${Number(amount) < 0 ? '' : '+'}${String(amount)} ${UNITS[at]}`).join(' ');
}

/** A point, circle or line as PostgreSQL reads it, from its numbers by name or in order. */
export function figureText(name: string, value: object): string | typeof NO_VALUE {
  const [fields = [], text] = FIGURES[name] ?? [];
  const given: unknown[] = Array.isArray(value) ? value : fields.map((field) => Reflect.get(value, field));
  const parts = given.map((part) => toScalar('number', part));
  return text && Object.keys(value).length === fields.length && !parts.includes(NO_VALUE) ? text(parts) : NO_VALUE;
}

export function hstoreFrom(entries: Record<string, unknown>): Record<string, unknown> | typeof NO_VALUE {
  const texts = Object.entries(entries).map(([key, value]) => [key, value === null ? null : toScalar('string', value)]);
  return texts.some(([, text]) => text === NO_VALUE) ? NO_VALUE : Object.fromEntries(texts);
}

/** The value of a JSON text in a list, which is empty if the text is no JSON. */
export function parsed(text: string): unknown[] {
  try {
    return [JSON.parse(text)];
  } catch {
    return [];
  }
}
