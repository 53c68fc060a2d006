import { SerializationError } from '../errors/errors.js';
import { encodeReserved, encodeValue } from './percent-encoding.js';

export interface Variable {
  readonly name: string;
  readonly explode: boolean;
  readonly prefix: number | undefined;
}

/** What stands between one pair of braces. */
export interface Expression {
  readonly operator: string;
  readonly variables: readonly Variable[];
}

/** Values for a template: scalars, dates, and lists or maps of those. Null and undefined leave a variable out. */
export type TemplateValues = Readonly<Record<string, unknown>>;

interface Operator {
  first: string;
  separator: string;
  encode: (text: string) => string;
  /** Set where values are written with their names: what follows the name of an empty one. */
  ifEmpty?: string;
}

/** The table of RFC 6570, appendix A. */
export const OPERATORS: Readonly<Record<string, Operator>> = {
  '': { first: '', separator: ',', encode: encodeValue },
  '+': { first: '', separator: ',', encode: encodeReserved },
  '#': { first: '#', separator: ',', encode: encodeReserved },
  '.': { first: '.', separator: '.', encode: encodeValue },
  '/': { first: '/', separator: '/', encode: encodeValue },
  ';': { first: ';', separator: ';', encode: encodeValue, ifEmpty: '' },
  '?': { first: '?', separator: '&', encode: encodeValue, ifEmpty: '=' },
  '&': { first: '&', separator: '&', encode: encodeValue, ifEmpty: '=' },
};

type Member = readonly [key: unknown, value: unknown];

export function expandExpression({ operator: symbol, variables }: Expression, values: TemplateValues): string {
  const operator = OPERATORS[symbol] as Operator;
  let text: string | undefined;
  for (const variable of variables) {
    const value = valueOf(values, variable.name);
    if (!isDefined(value)) continue;
    text = (text === undefined ? operator.first : text + operator.separator) + expand(variable, value, operator);
  }
  return text ?? '';
}

/** Getters of a class count, but `{constructor}` and `{toString}` do not find what every object inherits. */
function valueOf(values: TemplateValues, name: string): unknown {
  return name in Object.prototype && !Object.hasOwn(values, name) ? undefined : values[name];
}

/** RFC 6570 counts a list or map with no members as undefined. */
export function isDefined(value: unknown): boolean {
  return value !== undefined && value !== null && membersOf(value)?.length !== 0;
}

/** The members of a list, whose keys are undefined, or of a map. Undefined for a scalar. */
function membersOf(value: unknown): Member[] | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  let members: Member[];
  if (Array.isArray(value) || value instanceof Set) members = Array.from(value, (item) => [undefined, item]);
  else if (value instanceof Map) members = [...value];
  else if (isPlain(value)) members = Object.entries(value);
  else return undefined;
  return members.filter(([, item]) => item !== undefined && item !== null);
}

function isPlain(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

function expand({ name, explode, prefix }: Variable, value: unknown, operator: Operator): string {
  const { ifEmpty } = operator;
  const encoded = (item: unknown): string => operator.encode(textOf(item, name));
  const named = (key: string, text: string): string =>
    ifEmpty === undefined ? text : text === '' ? key + ifEmpty : `${key}=${text}`;

  const members = membersOf(value);
  if (members === undefined) {
    return named(name, encoded(prefix === undefined ? value : [...textOf(value, name)].slice(0, prefix).join('')));
  }
  if (prefix !== undefined) throw unfit(name, 'is a list or map, of which no prefix can be taken');
  if (!explode) {
    const items = members.flatMap(([key, item]) => (key === undefined ? [item] : [key, item]));
    return named(name, items.map(encoded).join(','));
  }
  const exploded = members.map(([key, item]) => {
    if (key === undefined) return named(name, encoded(item));
    return ifEmpty === undefined ? `${encoded(key)}=${encoded(item)}` : named(encoded(key), encoded(item));
  });
  return exploded.join(operator.separator);
}

function textOf(value: unknown, name: string): string {
  if (typeof value === 'string') return value;
  if (value instanceof Date) {
    if (Number.isNaN(value.getTime())) throw unfit(name, 'holds an invalid Date');
    return value.toISOString();
  }
  if (typeof value === 'number' && !Number.isFinite(value)) throw unfit(name, `holds ${value}`);
  if (typeof value === 'function' || typeof value === 'symbol') throw unfit(name, `holds a ${typeof value}`);
  // An id class with a toString of its own is a scalar. Any other instance may have properties that must stay hidden.
  if (typeof value === 'object' && (membersOf(value) || value?.toString === Object.prototype.toString)) {
    throw unfit(name, 'holds an object or a nested list, which has no form in a URL');
  }
  return String(value);
}

function unfit(name: string, predicate: string): SerializationError {
  return new SerializationError('invalid_template_value', `The template variable '${name}' ${predicate}.`);
}
