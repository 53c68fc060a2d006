import { handlerOf } from '../../hydrator/fields/expected.js';
import type { Handler } from '../../metadata/definition.js';
import { NO_VALUE, toScalar } from '../../metadata/scalars.js';
import type { PropertyPlan, Scope, TypePlan } from '../../plan/plan.js';
import { attempted } from '../../store/state/private-state.js';
import type { Field } from './fields.js';

/** One row's value of a field, as the object holds it and as a response has it. */
export interface Seen {
  readonly stored: unknown;
  readonly shown: unknown;
  /** Where text reads back as a date or another object with a numeric value, that value. It orders the text. */
  readonly rank?: number | undefined;
  /** The stored value that input of this shown one would give, in a list. The list is empty if there is none. */
  back(shown: unknown): unknown[];
  /** What the row would show if it held this value. */
  show(stored: unknown): unknown;
}

/** Ends handlers that give each other's values for ever. */
const MOST_STEPS = 8;

/** Whether the definition alone tells that a response has something other than the stored value. */
export function isConverted({ definition, type }: PropertyPlan): boolean {
  const { serialize, getter, access } = definition;
  const kind = type?.kind;
  return Boolean(serialize ?? getter) || access === 'method' || kind === 'handler' || kind === 'list' || kind === 'set';
}

/** Whether a value that a property holds is written as something else, by a handler, `toJSON` or its declared type. */
export function isConvertedValue(value: unknown, { type, scope }: PropertyPlan): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (value instanceof Date && type) return type.kind !== 'datetime';
  const hasToJson = !(value instanceof Date) && typeof Reflect.get(value, 'toJSON') === 'function';
  return hasToJson || Array.isArray(value) || value instanceof Set || handlerFor(value, undefined, scope) !== undefined;
}

/** @param row It must have the relations on the field's path loaded. */
export async function seenIn(row: object, field: Field, context: unknown): Promise<Seen> {
  const relations = field.path.split('.').slice(0, -1);
  const holder = relations.reduce<object | null | undefined>((object, key) => object && Reflect.get(object, key), row);
  if (!holder) return { stored: null, shown: null, back: () => [], show: () => null };
  const { owner } = field;
  const { key, get, definition, type, scope } = owner.scope.planAs(owner.target, holder).property(field.property.key);
  const stored: unknown = (await (get ? get(holder, context) : Reflect.get(holder, key))) ?? null;
  const transform = (value: unknown): unknown =>
    value !== null && definition.serialize ? definition.serialize(value, holder, context) : value;
  const transformed: unknown = await transform(stored);
  const handler = handlerFor(transformed, type, scope);
  const back = (shown: unknown): unknown => {
    if ((handler && !handler.deserialize) || (definition.serialize && !definition.deserialize)) return undefined;
    const value = handler?.deserialize ? handler.deserialize(shown, context) : shown;
    return definition.deserialize ? definition.deserialize(value, context) : value;
  };
  const shown = written(transformed, type, scope, context);
  return {
    stored,
    shown,
    rank: typeof shown === 'string' ? rankOf(attempted(() => back(shown))) : undefined,
    back: (value) => attempted(() => back(value)),
    show: (value) => attempted(() => written(transform(value), type, scope, context))[0],
  };
}

/** The numeric value of the object that `back` gave, if it has one. */
export function rankOf([value]: readonly unknown[]): number | undefined {
  const [rank] = typeof value === 'object' && value !== null ? attempted(() => value.valueOf()) : [];
  return typeof rank === 'number' ? rank : undefined;
}

function written(value: unknown, type: TypePlan | undefined, scope: Scope, context: unknown, step = 0): unknown {
  if (value === null || value === undefined || step === MOST_STEPS) return null;
  const again = (inner: unknown, as?: TypePlan): unknown => written(inner, as, scope, context, step + 1);
  const handler = handlerFor(value, type, scope);
  if (handler && step === 0) return again(handler.serialize(value, context), scope.wireOf(handler));
  if (type?.kind === 'handler') return again(value, type.wire);
  if (Array.isArray(value) || value instanceof Set) {
    const item = type?.kind === 'list' || type?.kind === 'set' ? type.item : undefined;
    return [...(value as Iterable<unknown>)].map((one) => written(one, item, scope, context));
  }
  if (typeof value === 'object' && !(value instanceof Date)) {
    if (handler) return again(handler.serialize(value, context), scope.wireOf(handler));
    const toJSON: unknown = Reflect.get(value, 'toJSON');
    return typeof toJSON === 'function' ? again(toJSON.call(value), type) : value;
  }
  return asDeclared(value, type);
}

function asDeclared(value: unknown, type: TypePlan | undefined): unknown {
  switch (type?.kind) {
    case 'string':
    case 'integer':
    case 'number':
    case 'boolean':
    case 'bigint':
    case 'date':
    case 'datetime': {
      const scalar = toScalar(type.kind, value);
      return scalar === NO_VALUE ? value : scalar;
    }
    default:
      return value;
  }
}

function handlerFor(value: unknown, type: TypePlan | undefined, scope: Scope): Handler | undefined {
  const isObject = typeof value === 'object' && value !== null;
  // What is no instance of a handler's class is in its written form already, as in a row from a driver.
  if (type?.kind === 'handler') return isObject || !type.handler.type || value === null ? type.handler : undefined;
  if (!isObject || (value instanceof Date && type)) return undefined;
  return handlerOf(value, scope);
}
