import { classOf } from '../metadata/prototypes.js';
import { definitionOf } from '../metadata/registry.js';
import { objectWith, stateOf } from './state/object-state.js';
import { attempted, conversionsOf, hasPrivateState } from './state/private-state.js';

type Copies = Map<unknown, unknown>;

/** All that can be seen of an instance that cannot be copied, at one moment. */
class Sighting {
  state: unknown;
  readonly conversions: unknown[];

  constructor(readonly instance: object) {
    this.conversions = conversionsOf(instance).filter((result) => result !== instance);
    // State in fields that are not enumerable, or under symbols, shows only here.
    if (Object.keys(instance).length === 0 && instance.toString !== Object.prototype.toString) {
      this.conversions.push(...attempted(() => instance.toString()));
    }
  }
}

/**
 * A deep copy that keeps classes. An instance with private state is made anew from what its definition declares. One
 * that cannot be, such as a URL, is shared, and so is one that is frozen.
 */
export function copyOf<T>(value: T): T {
  return copy(value, new Map(), false) as T;
}

/** A value as it is now, for `sameValue` to compare later. Unlike a copy, it also shows changes to shared instances. */
export function snapshotOf(value: unknown): unknown {
  return copy(value, new Map(), true);
}

function copy(value: unknown, copies: Copies, snapshot: boolean): unknown {
  if (typeof value !== 'object' || value === null || value instanceof Sighting) return value;
  if (copies.has(value)) return copies.get(value);
  const inner = (member: unknown): unknown => copy(member, copies, snapshot);
  if (value instanceof Uint8Array) return Uint8Array.prototype.slice.call(value);
  if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer) return structuredClone(value);
  const container = emptyLike(value);
  if (!container && isSealed(value)) {
    copies.set(value, snapshot ? new Sighting(value) : value);
    if (snapshot) (copies.get(value) as Sighting).state = inner(stateOf(value));
    else if (isDeclared(value)) copies.set(value, rebuilt(value, inner));
    return copies.get(value);
  }
  const made = Object.setPrototypeOf(container ?? {}, Object.getPrototypeOf(value)) as object;
  copies.set(value, made);
  if (value instanceof Set) for (const item of value) Set.prototype.add.call(made, inner(item));
  if (value instanceof Map) for (const [key, item] of value) Map.prototype.set.call(made, inner(key), inner(item));
  for (const key of Reflect.ownKeys(value)) {
    const field = Object.getOwnPropertyDescriptor(value, key) as PropertyDescriptor;
    if (Array.isArray(value) && key === 'length') continue;
    const own = 'value' in field ? { value: inner(field.value), writable: true } : {};
    Object.defineProperty(made, key, { ...field, ...own, configurable: true });
  }
  return made;
}

function emptyLike(value: object): object | undefined {
  if (Array.isArray(value)) return [];
  if (value instanceof Date) return new Date(value);
  return value instanceof Set ? new Set() : value instanceof Map ? new Map() : undefined;
}

/** Whether an instance's own fields may not be all there is to it. */
function isSealed(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype === null || prototype === Object.prototype) return false;
  return Object.isFrozen(value) || Object.keys(value).length === 0 || hasPrivateState(value);
}

/** Whether a definition says what the private state of an instance is. */
function isDeclared(instance: object): boolean {
  const type = classOf(Object.getPrototypeOf(instance) as object);
  if (Object.isFrozen(instance) || type === undefined || definitionOf(type) === undefined) return false;
  return Object.keys(stateOf(instance)).length > Object.keys(instance).length;
}

function rebuilt(instance: object, inner: (member: unknown) => unknown): object {
  try {
    const type = classOf(Object.getPrototypeOf(instance) as object) ?? Object;
    const made = objectWith(type, inner(stateOf(instance)) as Record<string, unknown>);
    return sameValue(made, instance) ? made : instance;
  } catch {
    return instance;
  }
}

/** Whether two values hold the same data. Instances whose private state cannot be seen count as different. */
export function sameValue(a: unknown, b: unknown, open = new Set<unknown>()): boolean {
  if (a === b || Object.is(a, b)) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  const [left, right] = [a instanceof Sighting ? a.instance : a, b instanceof Sighting ? b.instance : b];
  if (Object.getPrototypeOf(left) !== Object.getPrototypeOf(right)) return false;
  if (a instanceof Date) return Object.is(a.getTime(), (b as Date).getTime());
  if (ArrayBuffer.isView(a) || a instanceof ArrayBuffer) return sameBytes(bytesOf(a), bytesOf(b as ArrayBuffer));
  if (open.has(a)) return true;
  open.add(a);
  const same =
    a instanceof Set || a instanceof Map
      ? sameValue([...a], [...(b as Set<unknown>)], open)
      : a !== left || b !== right || (!Array.isArray(a) && isSealed(a))
        ? sameSighting(sightingOf(a), sightingOf(b), open)
        : sameFields(a, b, open);
  open.delete(a);
  return same;
}

function sightingOf(value: object): Sighting {
  return value instanceof Sighting ? value : Object.assign(new Sighting(value), { state: stateOf(value) });
}

function sameSighting(a: Sighting, b: Sighting, open: Set<unknown>): boolean {
  const { instance } = a;
  const isAllSeen = Object.keys(instance).length > 0 && !hasPrivateState(instance);
  const isKnown = instance === b.instance || isAllSeen || a.conversions.length > 0 || isDeclared(instance);
  return isKnown && sameValue(a.conversions, b.conversions, open) && sameValue(a.state, b.state, open);
}

function sameFields(a: object, b: object, open: Set<unknown>): boolean {
  const keys = Reflect.ownKeys(a);
  return (
    keys.length === Reflect.ownKeys(b).length &&
    keys.every((key) => Object.hasOwn(b, key) && sameValue(Reflect.get(a, key), Reflect.get(b, key), open))
  );
}

function bytesOf(data: ArrayBufferView | ArrayBuffer): Uint8Array {
  return ArrayBuffer.isView(data)
    ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
    : new Uint8Array(data);
}

function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && a.every((byte, at) => byte === b[at]);
}
