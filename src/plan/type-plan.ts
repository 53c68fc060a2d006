import { DefinitionError } from '../errors/errors.js';
import type { Handler } from '../metadata/definition.js';
import { isLoose } from '../metadata/loose-type.js';
import { DEFINITIONS } from '../metadata/parts.js';
import { classOf } from '../metadata/prototypes.js';
import { definitionOf } from '../metadata/registry.js';
import { SCALAR_TYPES, type ScalarType, type Target, type ValueType } from '../metadata/value-type.js';
import type { TypePlan } from './plan.js';
import { builtInFor } from './value-types.js';

/** Looks up the classes and handlers that a declared type names. */
export function planType(type: ValueType, handlers: readonly Handler[]): TypePlan {
  if (typeof type === 'string') {
    const handler = handlers.find(({ name }) => name === type);
    if (handler) return handled(handler, handlers);
    if (SCALAR_TYPES.includes(type as ScalarType)) return { kind: type as ScalarType };
    throw new DefinitionError(`There is no type '${type}'. Known types: ${SCALAR_TYPES.join(', ')}.`);
  }
  if (typeof type === 'function') {
    const target = targetOf(type);
    if (isLoose(type)) return { ...planType(() => target, handlers), loose: true };
    const handler = typeof target === 'function' ? findHandler(handlers, target.prototype as object) : undefined;
    if (handler) return handled(handler, handlers);
    const scalar = BUILT_IN.get(target);
    return scalar ? { kind: scalar } : (builtInType(target, handlers) ?? { kind: 'object', target });
  }
  if (type.kind === 'enum') return type;
  if (type.kind === 'handler') return { ...type, wire: planWire(type.handler, handlers), lenient: true };
  if (type.kind === 'map')
    return { kind: 'map', key: planType(type.key, handlers), value: planType(type.value, handlers) };
  return { kind: type.kind, item: planType(type.item, handlers) };
}

const BUILT_IN = new Map<unknown, ScalarType>([
  [Date, 'datetime'],
  [String, 'string'],
  [Number, 'number'],
  [Boolean, 'boolean'],
  [BigInt, 'bigint'],
]);

function builtInType(target: Target, handlers: readonly Handler[]): TypePlan | undefined {
  const builtIn = builtInFor(target);
  if (!builtIn) return undefined;
  const { declared: handler, value, isContainer } = builtIn;
  const container = isContainer ? handler.type : undefined;
  return {
    kind: 'handler',
    handler,
    wire: planWire(handler, handlers),
    lenient: true,
    schema: value.schema,
    container,
  };
}

function handled(handler: Handler, handlers: readonly Handler[]): TypePlan {
  return { kind: 'handler', handler, wire: planWire(handler, handlers) };
}

export function planWire(handler: Handler, handlers: readonly Handler[]): TypePlan | undefined {
  return handler.wire === undefined
    ? undefined
    : planType(
        handler.wire,
        handlers.filter((other) => other !== handler),
      );
}

/** Calls a function such as `() => Item`. */
export function targetOf(thunk: () => Target): Target {
  const target: unknown = thunk();
  if (isTarget(target)) return target;
  throw new DefinitionError(`${String(thunk)} gives no class or shape. An import cycle can cause that.`);
}

export function isTarget(value: unknown): value is Target {
  return typeof value === 'function'
    ? Boolean(value.prototype)
    : typeof value === 'object' && DEFINITIONS in Object(value);
}

/** The handler of the nearest class in a chain of prototypes. A hidden class has none, since it is never written. */
export function findHandler(handlers: readonly Handler[], prototype: object | null): Handler | undefined {
  if (prototype === null || handlers.length === 0) return undefined;
  const target = classOf(prototype);
  if (target && definitionOf(target)?.hide) return undefined;
  const handler = handlers.find(({ type }) => type?.prototype === prototype);
  return handler ?? findHandler(handlers, Object.getPrototypeOf(prototype) as object | null);
}

/** The type of the items of a list or set. Any other type is its own. */
export function itemOf(type: TypePlan | undefined): TypePlan | undefined {
  return type?.kind === 'list' || type?.kind === 'set' ? type.item : type;
}

/** Whether values of this kind hold other values. */
export function isCompoundKind(kind: TypePlan['kind']): kind is 'list' | 'set' | 'map' | 'object' {
  return kind === 'list' || kind === 'set' || kind === 'map' || kind === 'object';
}
