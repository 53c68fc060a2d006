import { isPlainObject } from '../data/members.js';
import { Fault } from '../errors/fault.js';
import { classOf } from '../metadata/prototypes.js';
import { definitionOf } from '../metadata/registry.js';
import { listFor, mapFor, objectFor } from './nodes/fit.js';
import { itemAt, restOf, type Node, type ObjectOption } from './nodes/node.js';

/**
 * A copy with only the members that the schema names, at every depth. It serves for what no declared type can say,
 * such as a tuple or a union with no discriminator.
 */
export function namedOnly(given: Node, value: unknown, ancestors: readonly unknown[] = []): unknown {
  const node = given.madeFrom ?? given;
  // A cycle is left for the walk to report.
  if (typeof value !== 'object' || value === null || node.options.length === 0 || ancestors.includes(value))
    return value;
  if (value instanceof Promise) return value.then((settled) => namedOnly(given, settled, ancestors));
  if (isWhole(node, value)) return value;
  const inner = (part: Node, held: unknown): unknown => namedOnly(part, held, [...ancestors, value]);
  if (Array.isArray(value) || value instanceof Set) {
    const list = listFor(node, value);
    // A transform may have made a list of what was one value.
    const part = (index: number): Node => (list ? itemAt(list, index) : given);
    const items = [...value].slice(0, list?.isClosed && !given.madeFrom ? list.leading.length : undefined);
    return items.map((item, index) =>
      inner(given.madeFrom && list ? { ...given, madeFrom: part(index) } : part(index), item),
    );
  }
  const map = mapFor(node, value);
  if (value instanceof Map) return new Map(Array.from(value, ([key, held]) => [key, inner(map?.value ?? node, held)]));
  const object = objectFor(node, value);
  if (object === undefined && map === undefined) {
    if (given.madeFrom) return value;
    throw new Fault('invalid_type', 'holds an object where its schema has none');
  }
  if (object && given.madeFrom) refuseReshaped(object, value);
  const rest = object ? restOf(object) : map?.value;
  // An instance with a definition stays one, so that what its class hides stays hidden.
  const prototype = Object.getPrototypeOf(value) as object | null;
  const type = classOf(prototype);
  const copy = Object.create(type && definitionOf(type) ? prototype : Object.prototype) as object;
  for (const key of new Set([...(object?.members.keys() ?? []), ...(rest ? Object.keys(value) : [])])) {
    const held: unknown = Reflect.get(value, key);
    if (held === undefined || (object ? object.withheld?.has(key) : map?.names?.(key) === false)) continue;
    const shown = inner(object?.members.get(key)?.node ?? (rest as Node), held);
    Object.defineProperty(copy, key, { value: shown, enumerable: true });
  }
  return copy;
}

/** Whether a record that names its keys lies in a node, with no object between. */
export function namesKeys({ options }: Node): boolean {
  return options.some((one) =>
    'item' in one ? namesKeys(one.item) : 'value' in one && (one.names !== undefined || namesKeys(one.value)),
  );
}

/** A copy of such a node's value with only those keys. The objects in it stay as they are, for their shapes to write. */
export function namedKeysOnly(node: Node, value: unknown): unknown {
  const [option] = node.options;
  if (value instanceof Promise) return value.then((settled) => namedKeysOnly(node, settled));
  if (option && 'item' in option && (Array.isArray(value) || value instanceof Set))
    return Array.from(value, (item) => namedKeysOnly(option.item, item));
  if (!option || !('value' in option) || !(value instanceof Map || isPlainObject(value))) return value;
  const entries = value instanceof Map ? [...value] : Object.entries(value);
  const named = entries.filter(([key]) => option.names?.(String(key)) !== false);
  const copies = named.map(([key, held]) => [key, namedKeysOnly(option.value, held)] as const);
  return value instanceof Map ? new Map(copies) : Object.fromEntries(copies);
}

/** A value that has no members to choose from, such as a date, or an id that stands for its text. */
function isWhole({ options }: Node, value: object): boolean {
  if (value instanceof Date || options.some((one) => one.kind === 'instance' && value instanceof one.type)) return true;
  const { toJSON } = value as { toJSON?: unknown };
  return (
    options.some(({ kind }) => kind === 'scalar') &&
    typeof toJSON === 'function' &&
    typeof toJSON.call(value) !== 'object'
  );
}

/** What went into a transform says what is written only while the result still has those members. */
export function refuseReshaped({ members }: ObjectOption, result: object): void {
  const [missing] = [...members].find(([key, { required }]) => required && !(key in result)) ?? [];
  if (missing === undefined) return;
  const advice = 'Pipe the transform into a schema that names what it gives';
  throw new Fault('invalid_type', `has no '${missing}', and its schema does not say what it has instead. ${advice}`);
}
