import { isPlainObject, setMember, type Members } from '../../data/members.js';
import { NO_VALUE, toScalar } from '../../metadata/scalars.js';
import { listFor, mapFor, objectFor } from '../nodes/fit.js';
import { itemAt, type Member, type Node, type ObjectOption, type Option } from '../nodes/node.js';

/**
 * How a value is brought to the types that a schema takes. What does not convert is left for the schema to refuse.
 * - `literal`: only what JSON cannot say is converted, such as a date.
 * - `textual`: every scalar is text, and a list of one looks like its item.
 * - `textual patch`: the same, but a list that is left out stays as it is, and is not taken to be empty.
 * - `stored`: the value is one that the schema gave, and stands in for the input that it once was.
 */
export type Manner = 'literal' | 'textual' | 'textual patch' | 'stored';

export function asInput(given: Node, value: unknown, manner: Manner): unknown {
  const node = (manner.startsWith('textual') && given.pipedInto) || given;
  if (value === null || value === undefined || node.options.length === 0) return value;
  const isTextual = manner.startsWith('textual');
  const list = listFor(node, value);
  const isList = Array.isArray(value) || value instanceof Set;
  if (list && (isList || (isTextual && node.options.every((option) => 'item' in option)))) {
    const whole = isTextual ? 'textual' : manner;
    const items = Array.from(isList ? value : [value], (item, index) => asInput(itemAt(list, index), item, whole));
    return list.kind === 'set' ? new Set(items) : items;
  }
  const isEmptyElement = isTextual && value === '' && node.options.every(holdsMembers);
  const members = isEmptyElement ? {} : value instanceof Map ? Object.fromEntries(value) : value;
  if (!isPlainObject(members) && !(manner === 'stored' && isRow(node, members))) return asScalar(node, value, manner);
  const object = objectFor(node, members as Members);
  if (object) return asObject(object, members as Members, manner);
  const map = mapFor(node, members);
  if (map === undefined) return value;
  const named = Object.entries(members as Members).filter(([key]) => manner !== 'stored' || map.names?.(key) !== false);
  const entries = named.map(([key, held]) => [key, asInput(map.value, held, manner)] as const);
  if (map.kind === 'record') return Object.fromEntries(entries);
  return new Map(entries.map(([key, held]) => [asScalar(map.key, key, 'textual'), held]));
}

function asObject(option: ObjectOption, members: Members, manner: Manner): Members {
  // A stored value may have members that the schema would refuse, and nulls for those that it leaves optional.
  const object: Members = manner === 'stored' ? {} : { ...members };
  for (const [key, member] of option.members) {
    if (manner !== 'stored' && option.closed?.has(key)) {
      delete object[key];
      continue;
    }
    const held = manner === 'stored' || Object.hasOwn(members, key) ? members[key] : undefined;
    const value = held === undefined ? unwritten(member, manner) : asInput(member.node, held, manner);
    if (value !== undefined && !(value === null && manner === 'stored' && !member.node.nullable)) {
      setMember(object, key, value);
    }
  }
  for (const key of option.rest ? Object.keys(members) : []) {
    if (!option.members.has(key)) setMember(object, key, asInput(option.rest as Node, members[key], manner));
  }
  return object;
}

/** An empty list leaves no trace in XML. */
export function unwritten({ node, required }: Member, manner: Manner): unknown {
  const isList = node.options.length === 1 && node.options.every((option) => 'item' in option);
  return manner === 'textual' && required && isList ? asInput(node, [], manner) : undefined;
}

function asScalar({ options, changesType, keywords }: Node, value: unknown, manner: Manner): unknown {
  if (changesType && keywords.format === 'date') {
    // A day that the schema made a Date of is stored, and written, as its first moment.
    const text: unknown = value instanceof Date ? value.toJSON() : value;
    if (typeof text === 'string' && text.endsWith('T00:00:00.000Z')) return text.slice(0, text.indexOf('T'));
  }
  if (options.some((option) => fits(option, value))) return value;
  const isFree = manner !== 'literal' || changesType === true;
  for (const option of options) {
    if (option.kind === 'enum' && isFree) {
      const literal = option.values.find((one) => String(one) === String(value));
      if (literal !== undefined) return literal;
    }
    if (option.kind !== 'scalar' || !(isFree || option.type === 'datetime' || option.type === 'bigint')) continue;
    const converted = toScalar(option.type, value instanceof Date && option.type === 'string' ? value.toJSON() : value);
    if (converted !== NO_VALUE) return converted;
  }
  return value;
}

function fits(option: Option, value: unknown): boolean {
  if (option.kind === 'enum') return option.values.includes(value as string);
  if (option.kind !== 'scalar') return false;
  if (option.type === 'datetime') return value instanceof Date;
  return typeof value === (option.type === 'integer' ? 'number' : option.type);
}

function holdsMembers({ kind }: Option): boolean {
  return kind === 'object' || kind === 'record' || kind === 'map';
}

/** An ORM's instance may stand where the schema has an object. */
function isRow({ options }: Node, value: unknown): boolean {
  return typeof value === 'object' && !Array.isArray(value) && options.every(({ kind }) => kind === 'object');
}
