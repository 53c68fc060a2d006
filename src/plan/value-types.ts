import { Fault } from '../errors/fault.js';
import type { Handler } from '../metadata/definition.js';
import { definitionOf } from '../metadata/registry.js';
import type { Class } from '../metadata/value-type.js';
import { binaryClass } from '../values/binary.js';
import { containerClass } from '../values/containers.js';
import { textualClass } from '../values/textual.js';
import type { Constructor, ValueClass } from '../values/value-class.js';
import type { Scope, TypePlan } from './plan.js';

/** The handlers that a class of values has without the application giving one. */
export interface BuiltIn {
  readonly declared: Handler;
  /** Writes what a value gives where nothing declares it, and reads the same as `declared`. */
  readonly undeclared: Handler;
  readonly value: ValueClass;
  readonly isContainer: boolean;
}

const known = new WeakMap<object, BuiltIn | null>();

/** Undefined for a class that is not a known kind of value, or that has a definition. */
export function builtInFor(type: unknown): BuiltIn | undefined {
  const found = familyOf(type);
  return found && !definitionOf(type as Class) ? found : undefined;
}

/** Whether an object is a single value, such as a `Date`, a `Decimal` or bytes, with no other objects in it. */
export function isSingleValue(object: object): boolean {
  return object instanceof Date || familyOf(object.constructor)?.isContainer === false;
}

function familyOf(type: unknown): BuiltIn | null {
  if (typeof type !== 'function' || !type.prototype) return null;
  let found = known.get(type);
  if (found === undefined) known.set(type, (found = recognise(type as Constructor)));
  return found;
}

/** The type by which input is read for a field that holds this value, such as a `URL` or bytes, and declares none. */
export function typeOfValue(sample: unknown, scope: Scope): TypePlan | undefined {
  // Not by the prototype: decimal.js shares one among its classes, and keeps the class on each instance.
  const builtIn = typeof sample === 'object' && sample !== null ? builtInFor(sample.constructor) : undefined;
  if (!builtIn || builtIn.isContainer) return undefined;
  const { undeclared: handler, value } = builtIn;
  const schema = value.undeclared ? undefined : value.schema;
  return { kind: 'handler', handler, wire: scope.wireOf(handler), lenient: true, schema };
}

function recognise(type: Constructor): BuiltIn | null {
  const container = containerClass(type);
  const value = container ?? binaryClass(type) ?? textualClass(type);
  if (!value) return null;
  const handler = (write: (value: never) => unknown, wire: Handler['wire']): Handler => ({
    type,
    wire,
    serialize: (given) => {
      if (value.holds(given as object)) return write(given as never);
      throw new Fault('wrong_type', `is declared '${type.name}' but holds another kind of object`);
    },
    deserialize: value.read,
  });
  const declared = handler(value.write, value.wire);
  const undeclared = value.undeclared ? handler(value.undeclared, undefined) : declared;
  return { declared, undeclared, value, isContainer: container !== undefined };
}
