import type { Handler } from '../../metadata/definition.js';
import { lineage } from '../../metadata/prototypes.js';
import { definitionOf } from '../../metadata/registry.js';
import type { Target } from '../../metadata/value-type.js';
import type { PropertyPlan, Scope, TypePlan } from '../../plan/plan.js';
import { typeOfValue } from '../../plan/value-types.js';
import { holdingOf, type Holding } from './holding.js';

// Plain data in place of an instance that has a definition would let input set what that definition hides. So a field
// with no declared type is read by the instances that it holds, however deep they lie.

/** Plain data that has instances in it. */
export interface Pattern {
  readonly kind: 'pattern';
  readonly holds: Holding;
  /** What an object has under the keys that it is known to have. */
  readonly members: ReadonlyMap<string, Expected | undefined>;
  /** What the objects in a list are, or those under other keys. */
  readonly rest: Expected | undefined;
}

/** Instances of unrelated classes, which input has no way to tell apart. */
interface Mixed {
  readonly kind: 'mixed';
}

/** How a value is read. */
export type Expected = TypePlan | Pattern | Mixed;

/** Keeps a long chain of objects from filling the stack. It is the default of the limit `depth`. */
const DEEPEST = 256;

const MIXED: Mixed = { kind: 'mixed' };

/** What a property's value says of the input that takes its place. Undefined where any plain data will do. */
export function expectedOf({ scope, definition }: PropertyPlan, value: unknown): Expected | undefined {
  if (!isObject(value) || definition.deserialize) return undefined;
  const expected = new Inference(scope).of([value]);
  // What is written for such a property need not be the form of the value that it holds.
  const reshaped = Boolean(definition.serialize ?? definition.getter);
  if (reshaped && expected && isBuiltIn(expected)) return undefined;
  if (expected || !definition.inline || holdingOf(value) !== undefined) return expected;
  return { kind: 'object', target: value.constructor as Target };
}

/** The same, where that is a type. */
export function impliedType(property: PropertyPlan, value: unknown): TypePlan | undefined {
  const expected = expectedOf(property, value);
  return expected && isType(expected) ? expected : undefined;
}

/** The application's handler for a value, or else the built-in one. */
export function handlerOf(value: object, scope: Scope): Handler | undefined {
  const type = typeOfValue(value, scope);
  const prototype = Object.getPrototypeOf(value) as object | null;
  return (prototype && scope.handlerFor(prototype)) ?? (type?.kind === 'handler' ? type.handler : undefined);
}

/** The type of what lies inside all the lists and maps of a type. */
export function innermost(type: TypePlan | undefined): TypePlan | undefined {
  if (type?.kind === 'map') return innermost(type.value);
  return type?.kind === 'list' || type?.kind === 'set' ? innermost(type.item) : type;
}

export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

export function isType(expected: Expected): expected is TypePlan {
  return expected.kind !== 'pattern' && expected.kind !== 'mixed';
}

class Inference {
  private readonly ancestors: Set<object> = new Set();
  /** Objects that refer to each other can be reached in very many ways, and are looked into once. */
  private readonly known: Map<object, Expected | undefined> = new Map();
  /** Whether an instance with no definition holds one that has. */
  private readonly guards: Map<object, boolean> = new Map();
  private depth: number = 0;

  constructor(private readonly scope: Scope) {}

  /** What some values that stand in one place have in common. */
  of(values: readonly unknown[]): Expected | undefined {
    const objects = [...new Set(values)].filter(isObject).filter((value) => !this.ancestors.has(value));
    const [first] = objects;
    if (first === undefined || this.depth >= DEEPEST) return undefined;
    if (objects.length === 1 && this.known.has(first)) return this.known.get(first);
    for (const object of objects) this.ancestors.add(object);
    this.depth++;
    const expected = this.inCommon(objects);
    this.depth--;
    for (const object of objects) this.ancestors.delete(object);
    if (objects.length === 1) this.known.set(first, expected);
    return expected;
  }

  private inCommon(objects: readonly object[]): Expected | undefined {
    const types = objects.map((object) => this.typeOf(object));
    const targets = types.flatMap((type) => (type?.kind === 'object' ? [type.target] : []));
    if (targets.length > 0) return commonClass(targets);
    if (types.every((type) => type && sameType(type, types[0]))) return types[0];
    return this.inside(objects.filter((_, at) => types[at] === undefined));
  }

  private typeOf(value: object): TypePlan | undefined {
    const { scope } = this;
    const prototype = Object.getPrototypeOf(value) as object | null;
    if (prototype === null || prototype === Object.prototype) return undefined;
    const handler = scope.handlerFor(prototype);
    const builtIn = typeOfValue(value, scope);
    if (handler?.deserialize) return { kind: 'handler', handler, wire: undefined };
    if (value instanceof Date) return handler ? undefined : { kind: 'datetime' };
    if (builtIn) return handler ? undefined : builtIn;
    const target = Array.isArray(value) ? undefined : scope.planFor(prototype)?.target;
    if (target) return { kind: 'object', target };
    if (handler || holdingOf(value) !== undefined) return undefined;
    const guards = this.guards.get(value) ?? isGuarded(this.inside([{ ...value }]));
    this.guards.set(value, guards);
    return guards ? { kind: 'object', target: value.constructor as Target } : undefined;
  }

  private inside(containers: readonly object[]): Expected | undefined {
    const lists = containers.filter((one) => holdingOf(one) === 'list' || holdingOf(one) === 'set');
    const records = containers.filter((one) => holdingOf(one) === 'map' || holdingOf(one) === 'record');
    const [ofLists, ofRecords] = [this.inLists(lists as Iterable<unknown>[]), this.inRecords(records)];
    if (lists.length === 0 || records.length === 0) return ofLists ?? ofRecords;
    return isGuarded(ofLists) || isGuarded(ofRecords) ? MIXED : undefined;
  }

  private inLists(lists: readonly Iterable<unknown>[]): Expected | undefined {
    const items = lists.flatMap((list) => [...list]);
    const item = this.of(items);
    if (item === undefined) return undefined;
    const holds = holdingOf(lists[0]) as 'list' | 'set';
    if (isType(item) && items.every((one) => typeof one === 'object')) return { kind: holds, item };
    if (item.kind === 'mixed') return item;
    return isGuarded(item) ? { kind: 'pattern', holds, members: new Map(), rest: item } : undefined;
  }

  private inRecords(records: readonly object[]): Expected | undefined {
    const entries = records.flatMap((one): [unknown, unknown][] =>
      one instanceof Map ? [...one] : Object.entries(one),
    );
    const byKey = new Map<string, unknown[]>();
    for (const [key, value] of entries)
      if (byKey.get(String(key))?.push(value) === undefined) byKey.set(String(key), [value]);
    const members = new Map([...byKey].map(([key, values]) => [key, this.of(values)]));
    const [first, ...others] = members.values();
    const holds = holdingOf(records[0]) as 'map' | 'record';
    const isUniform =
      first && isType(first) && others.every((other) => other && isType(other) && sameType(other, first));
    if (holds === 'map' && isUniform) return { kind: 'map', key: { kind: 'string' }, value: first };
    const guarded = [...members.values()].filter(isGuarded);
    if (guarded.length === 0) return undefined;
    const targets = guarded.flatMap((one) => (one.kind === 'object' ? [one.target] : []));
    const rest = targets.length === guarded.length ? commonClass(targets) : guarded[0];
    return { kind: 'pattern', holds, members, rest };
  }
}

/** The nearest class with a definition that all of these are, or extend. */
function commonClass(targets: readonly Target[]): Expected {
  const lines = [...new Set(targets)].map((target) => lineage(target));
  const [first = []] = lines;
  const common = lines.length === 1 ? targets[0] : first.findLast((one) => lines.every((line) => line.includes(one)));
  return common && (lines.length === 1 || definitionOf(common)) ? { kind: 'object', target: common } : MIXED;
}

function sameType(a: TypePlan, b: TypePlan | undefined): boolean {
  if (a.kind === 'handler') return b?.kind === 'handler' && a.handler === b.handler;
  if (a.kind === 'object') return b?.kind === 'object' && a.target === b.target;
  return a.kind === 'datetime' && b?.kind === 'datetime';
}

/** Whether a definition applies somewhere in the value. */
function isGuarded(expected: Expected | undefined): expected is Expected {
  if (expected?.kind === 'list' || expected?.kind === 'set') return isGuarded(expected.item);
  if (expected?.kind === 'map') return isGuarded(expected.value);
  return expected?.kind === 'object' || expected?.kind === 'pattern' || expected?.kind === 'mixed';
}

function isBuiltIn(expected: Expected): boolean {
  if (expected.kind === 'list' || expected.kind === 'set') return isBuiltIn(expected.item);
  if (expected.kind === 'map') return isBuiltIn(expected.value);
  return expected.kind === 'datetime' || (expected.kind === 'handler' && expected.lenient === true);
}
