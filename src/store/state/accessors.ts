import type { PropertyDefinition } from '../../metadata/definition.js';
import { revision } from '../../metadata/parts.js';
import { describe } from '../../metadata/prototypes.js';
import { definitionOf } from '../../metadata/registry.js';
import type { Target } from '../../metadata/value-type.js';
import { accessOf } from '../../plan/access.js';
import type { Getter } from '../../plan/plan.js';
import { prototypesOf, usesPrivateField } from './private-state.js';

/** A property that is reached through the class's own code. */
export interface Accessor {
  readonly get: ((object: object) => unknown) | undefined;
  /** Undefined for a value that only `construct` can take. */
  readonly set: ((object: object, value: unknown) => void) | undefined;
  /** A declared `get` and `set` pair, which an ORM may take for a column, whatever lies behind it. */
  readonly isField: boolean;
}

const known = new WeakMap<Target, { accessors: Map<string, Accessor>; revision: number }>();

/** By key, the accessors through which a class's state may be read and written. */
export function accessorsOf(target: Target): ReadonlyMap<string, Accessor> {
  let entry = known.get(target);
  if (entry?.revision !== revision()) {
    entry = { accessors: new Map([...undeclared(target), ...declared(target)]), revision: revision() };
    known.set(target, entry);
  }
  return entry.accessors;
}

function declared(target: Target): [string, Accessor][] {
  const { properties = {}, access, construct } = definitionOf(target) ?? {};
  return Object.entries(properties).flatMap(([key, property]): [string, Accessor][] => {
    const accessor = byMethods(target, key, property, (property.access ?? access) === 'method');
    return accessor.set || (accessor.get && construct) ? [[key, accessor]] : [];
  });
}

function byMethods(target: Target, key: string, property: PropertyDefinition, byMethod: boolean): Accessor {
  // An expression cannot name a private field, so it shows nothing that the fields do not hold.
  const scope = { getter: (source: unknown) => (typeof source === 'function' ? (source as Getter) : () => undefined) };
  const { get, set } = accessOf(target, key, property, byMethod, scope);
  const own = onPrototype(target, key);
  if (own.get && own.set) return { ...own, isField: true };
  return {
    get: own.get ?? (get && ((object) => get(object, undefined))),
    set: own.set ?? (set && ((object, value) => set(object, value, undefined))),
    isField: false,
  };
}

/** Other getters are left alone: an ORM's may run a query. */
function undeclared(target: Target): [string, Accessor][] {
  if (typeof target !== 'function') return [];
  return prototypesOf(Object.create(target.prototype) as object)
    .flatMap((prototype) => Object.entries(Object.getOwnPropertyDescriptors(prototype)))
    .filter(([, member]) => member.set && usesPrivateField(Reflect.get(member, 'get')))
    .map(([key]) => [key, { ...onPrototype(target, key), isField: false }]);
}

function onPrototype(target: Target, key: string): Pick<Accessor, 'get' | 'set'> {
  const member = describe(target, key);
  return {
    get: member?.get && ((object) => Reflect.get(object, key)),
    set: member?.set && ((object, value) => void Reflect.set(object, key, value)),
  };
}
