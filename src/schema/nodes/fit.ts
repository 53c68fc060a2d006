import { isPlainObject, type Members } from '../../data/members.js';
import { NO_VALUE, toScalar } from '../../metadata/scalars.js';
import {
  itemAt,
  objectsOf,
  type ListOption,
  type MapOption,
  type Node,
  type ObjectOption,
  type Option,
} from './node.js';

// Which option of a union a value is. No schema runs, since the value may be a row, or XML that is still text.

const WRONG_TYPE = -(2 ** 8);
const MISSING = -(2 ** 10);
const WRONG_LITERAL = -(2 ** 20);

/** How many levels of a value are looked at. It may contain itself. */
const DEPTH = 3;

/** The object of a union that a value is. Undefined where there is none, or where only a record fits. */
export function objectFor(node: Node, value: object): ObjectOption | undefined {
  const object = best(objectsOf(node), value);
  const map = mapFor(node, value);
  return object && map && fitOf(object, value, DEPTH) < 0 && fitOf(map, value, DEPTH) >= 0 ? undefined : object;
}

export function listFor({ options }: Node, value: unknown): ListOption | undefined {
  return best(
    options.filter((option) => 'item' in option),
    value,
  );
}

export function mapFor({ options }: Node, value: unknown): MapOption | undefined {
  return best(
    options.filter((option) => 'value' in option),
    value,
  );
}

function best<One extends Option>(options: readonly One[], value: unknown): One | undefined {
  if (options.length < 2) return options[0];
  const fits = options.map((option) => fitOf(option, value, DEPTH));
  return options[fits.indexOf(Math.max(...fits))];
}

/** 1 for a value that fits, and less than 0 for one that does not. */
function fitIn({ options }: Node, value: unknown, depth: number): number {
  if (value === null || value === undefined || options.length === 0 || depth === 0) return 1;
  const fit = Math.max(...options.map((option) => fitOf(option, value, depth)));
  return fit < 0 ? fit : 1;
}

function fitOf(option: Option, value: unknown, depth: number): number {
  const isText = typeof value === 'string';
  const worst = (entries: readonly (readonly [Node, unknown])[]): number =>
    entries.reduce((least, [node, held]) => Math.min(least, fitIn(node, held, depth - 1)), 0);
  switch (option.kind) {
    case 'enum':
      if (typeof value === 'object') return WRONG_TYPE;
      return option.values.some((literal) => String(literal) === String(value)) ? 1 : WRONG_LITERAL;
    case 'scalar':
      // An id or a decimal may stand for its text.
      if (typeof value === 'object' && !(value instanceof Date))
        return isPlainObject(value) || Array.isArray(value) ? WRONG_TYPE : 0;
      if (!isText && (option.type === 'string' || (option.type === 'boolean') !== (typeof value === 'boolean')))
        return WRONG_TYPE;
      return toScalar(option.type, value) === NO_VALUE ? WRONG_TYPE : 1;
    case 'instance':
      return isText || value instanceof option.type ? 1 : WRONG_TYPE;
    case 'list':
    case 'set': {
      // In XML, a list of one looks like its item.
      const items = Array.isArray(value) || value instanceof Set ? [...value] : [value];
      return worst(items.map((item, index) => [itemAt(option, index), item]));
    }
  }
  if (typeof value !== 'object' || Array.isArray(value)) return value === '' ? 0 : WRONG_TYPE;
  if (option.kind !== 'object') {
    const values: unknown[] = value instanceof Map ? [...value.values()] : Object.values(value as Members);
    return worst(values.map((held) => [option.value, held]));
  }
  let fit = 0;
  for (const [key, { node, required }] of option.members) {
    const held = (value as Members)[key];
    fit += held === undefined ? (required ? MISSING : 0) : fitIn(node, held, depth - 1);
  }
  return fit;
}
