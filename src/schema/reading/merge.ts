import { isPlainObject, own, setMember, type Members } from '../../data/members.js';
import { listFor, mapFor, objectFor } from '../nodes/fit.js';
import { ANY, itemAt, restOf, type Node, type ObjectOption } from '../nodes/node.js';
import { asInput } from './as-input.js';

// A schema judges whole values. So a patch is laid over the old value on the way in, and on the way out only what the
// patch named is taken from the result: the rest gets no default, and is not transformed a second time.

/** A patch and the old value that it applies to, member by member. */
export interface Parts {
  readonly patch: Members;
  readonly old: Members;
  readonly object: ObjectOption | undefined;
  nodeOf(key: string): Node;
  /** Whether the patch takes the member away. */
  removes(key: string): boolean;
}

const membersOf = (value: unknown): unknown => (value instanceof Map ? Object.fromEntries(value) : value);

/** Undefined where the patch replaces the old value whole. */
export function partsOf(node: Node, given: unknown, before: unknown): Parts | undefined {
  const [patch, old] = [membersOf(given), membersOf(before)];
  if (!isPlainObject(patch) || !isPlainObject(old)) return undefined;
  const object = objectFor(node, { ...old, ...patch });
  if (object && object !== objectFor(node, old)) return undefined;
  // What a transform has reshaped cannot go into it again.
  if (object?.transformed && [...object.members].some(([key, { required }]) => required && !(key in old)))
    return undefined;
  const rest = object?.rest ?? mapFor(node, patch)?.value ?? ANY;
  const nodeOf = (key: string): Node => object?.members.get(key)?.node ?? rest;
  const removes = (key: string): boolean => {
    const member = object?.members.get(key);
    return patch[key] === null && (member === undefined || !(member.required || member.node.nullable));
  };
  return { patch, old, object, nodeOf, removes };
}

/** What the schema is to judge: the old value with the patch applied, as RFC 7396 has it. */
export function patched(node: Node, given: unknown, before: unknown): unknown {
  const parts = partsOf(node, given, before);
  if (parts === undefined) return given;
  const { patch, old, object, nodeOf, removes } = parts;
  const whole = { ...(membersOf(asInput(object ? { ...node, options: [object] } : node, old, 'stored')) as Members) };
  for (const key of Object.keys(patch)) {
    if (removes(key)) delete whole[key];
    else setMember(whole, key, patched(nodeOf(key), patch[key], own(old, key)));
  }
  return given instanceof Map ? withKeysOf([given, before], whole) : whole;
}

/** The old value, with the schema's result for each member that the patch named. */
export function settled(node: Node, result: unknown, given: unknown, before: unknown): unknown {
  const parts = partsOf(node, given, before);
  const members = membersOf(result);
  if (parts === undefined || !isPlainObject(members)) return result;
  const { patch, old, object, nodeOf } = parts;
  const added = object?.transformed ? Object.entries(members).filter(([key]) => !object.members.has(key)) : [];
  const whole = { ...old, ...Object.fromEntries(added) };
  for (const key of Object.keys(patch)) {
    if (own(members, key) === undefined) delete whole[key];
    else setMember(whole, key, settled(nodeOf(key), members[key], patch[key], own(old, key)));
  }
  return result instanceof Map ? withKeysOf([result, before], whole) : whole;
}

/** Makes a Map again, with keys of the types that they had. */
function withKeysOf(maps: readonly unknown[], members: Members): Map<unknown, unknown> {
  const keys = new Map(
    maps.flatMap((map) => (map instanceof Map ? [...map.keys()] : [])).map((key) => [String(key), key]),
  );
  return new Map(Object.entries(members).map(([key, value]) => [keys.get(key) ?? key, value]));
}

/** A replacement, with the old value's members that the schema does not name. Items are matched by id, or as equals. */
export function withUnnamed(node: Node, result: unknown, before: unknown): unknown {
  const list = listFor(node, result);
  if (list && Array.isArray(result) && Array.isArray(before)) {
    const byId = new Map(before.filter(isPlainObject).map((item) => [item.id, item]));
    return result.map((item: unknown, index) => {
      const id = isPlainObject(item) ? item.id : undefined;
      const old: unknown = id === undefined ? says(item, before[index]) && before[index] : byId.get(id);
      return withUnnamed(itemAt(list, index), item, old);
    });
  }
  const parts = isPlainObject(result) ? partsOf(node, result, before) : undefined;
  if (parts === undefined || parts.object?.transformed || node.options.length === 0) return result;
  const { patch, old, object, nodeOf } = parts;
  const isUnnamed = (key: string): boolean =>
    object ? !object.members.has(key) && !restOf(object) : mapFor(node, old)?.names?.(key) === false;
  const kept = Object.entries(old).filter(([key]) => isUnnamed(key));
  const named = Object.entries(patch).map(([key, value]) => [key, withUnnamed(nodeOf(key), value, own(old, key))]);
  return Object.fromEntries([...kept, ...named]);
}

/** Whether an old value has all that a new one has. */
function says(value: unknown, old: unknown): boolean {
  if (value instanceof Date) return old instanceof Date && value.getTime() === old.getTime();
  if (typeof value !== 'object' || value === null || typeof old !== 'object' || old === null) return value === old;
  return Object.entries(value).every(([key, member]) => says(member, Reflect.get(old, key)));
}
