import { classOf } from '../../metadata/prototypes.js';
import { definitionOf } from '../../metadata/registry.js';
import type { Target } from '../../metadata/value-type.js';
import { accessorsOf } from './accessors.js';
import { attempted, needsPrivateState, privateReading } from './private-state.js';

/** An object's values by property, as a store keeps them. */
export type State = Record<string, unknown>;

/** A new object of a class or shape. A constructor that cannot do without arguments is skipped. */
export function instantiate(target: Target): State {
  if (typeof target !== 'function') return {};
  try {
    return new (target as unknown as new () => State)();
  } catch {
    return Object.create(target.prototype);
  }
}

/** An object's own fields, and the values that it keeps behind accessors or a declared getter and setter. */
export function stateOf(object: object): State {
  const state: State = { ...object };
  for (const [key, { get, isField }] of accessorsOf(classOfInstance(object))) {
    if (get === undefined || Object.hasOwn(state, key)) continue;
    const [value] = isField ? attempted(() => get(object)) : privateReading(object, get);
    if (value !== undefined) state[key] = value;
  }
  return state;
}

/** Puts values into an object, through its setters where it has no field of that name. The inverse of `stateOf`. */
export function assignState(object: object, state: Readonly<State>): void {
  const accessors = accessorsOf(classOfInstance(object));
  const isPlain = (key: string): boolean => !accessors.has(key) || isShadowed(object, key);
  const fields = Object.entries(state).filter(([key]) => isPlain(key));
  const assignFields = (): void => {
    for (const [key, value] of fields) (object as State)[key] = value;
  };
  assignFields();
  if (fields.length === Object.keys(state).length) return;
  for (const [key, { get, set }] of accessors) {
    if (!Object.hasOwn(state, key) || isPlain(key)) continue;
    if (!get || !holds(object, get, state[key])) set?.(object, state[key]);
  }
  // A setter may have touched fields, such as a time of change, whose given values are the true ones.
  assignFields();
}

/** A new object with this state. A private value that has no setter goes in through the definition's `construct`. */
export function objectWith(target: Target, state: Readonly<State>): State {
  const isConstructed = [...accessorsOf(target)].some(([key, { set }]) => !set && !isInFields(target, key, state));
  const construct = isConstructed ? definitionOf(target)?.construct : undefined;
  const object = (construct?.({ ...state }, undefined) ?? instantiate(target)) as State;
  if (!Object.isFrozen(object)) assignState(object, state);
  return object;
}

/** Whether the fields alone give the accessor's value, or the state has none for it. */
function isInFields(target: Target, key: string, state: Readonly<State>): boolean {
  return !Object.hasOwn(state, key) || isShadowed(instantiate(target), key);
}

/** A field of the same name holds the value. A setter that is declared for it is for input, and must not run twice. */
function isShadowed(object: object, key: string): boolean {
  if (Object.hasOwn(object, key)) return true;
  if (key in object || key.startsWith('#')) return false;
  const get = accessorsOf(classOfInstance(object)).get(key)?.get;
  return get === undefined || !needsPrivateState(object, get);
}

function holds(object: object, get: (object: object) => unknown, value: unknown): boolean {
  return Object.is(attempted(() => get(object))[0], value);
}

function classOfInstance(object: object): Target {
  return classOf(Object.getPrototypeOf(object) as object | null) ?? Object;
}
