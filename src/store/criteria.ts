import { displayName } from '../metadata/registry.js';
import { NO_VALUE, toScalar } from '../metadata/scalars.js';
import type { Target } from '../metadata/value-type.js';
import { sameValue } from './copy.js';
import { StoreError, invalidQuery } from './errors.js';
import type { Criterion, Operator, Query } from './store.js';

/**
 * Criteria, or their short form: `{ status: 'open', customer: [1, 2] }`, where an array means any of its values. An
 * undefined value matches no row, so that a missing user id cannot widen a query.
 */
export type Filter = Readonly<Record<string, unknown>> | readonly Criterion[];

const OPERATORS: readonly Operator[] = ['eq', 'ne', 'lt', 'lte', 'gt', 'gte', 'in', 'contains'];

export function criteriaOf(filter: Filter | undefined): readonly Criterion[] {
  if (Array.isArray(filter)) return filter;
  return Object.entries(filter ?? {}).map(([property, value]) =>
    value === undefined || Array.isArray(value)
      ? { property, operator: 'in', value: value ?? [] }
      : { property, operator: 'eq', value },
  );
}

/** Refuses what no store can answer. */
export function checkQuery(target: Target, query: Query): void {
  for (const key of ['limit', 'offset'] as const) {
    const value = query[key];
    if (value === undefined || (Number.isSafeInteger(value) && value >= 0)) continue;
    throw new StoreError('invalid_query', `The ${key} for ${displayName(target)} must be a whole number, 0 or more.`);
  }
  for (const { property, operator, value } of query.where ?? []) {
    if (!OPERATORS.includes(operator)) {
      throw invalidQuery(target, property, `has an unknown operator. Known operators: ${OPERATORS.join(', ')}`);
    }
    if (operator === 'in' && !Array.isArray(value)) throw invalidQuery(target, property, "needs an array for 'in'");
  }
}

/** Splits `order.customer.name` into `order` and the criterion that is left for the order. */
export function firstStep(criterion: Criterion): [head: string, rest: Criterion | undefined] {
  const dot = criterion.property.indexOf('.');
  if (dot < 0) return [criterion.property, undefined];
  return [criterion.property.slice(0, dot), { ...criterion, property: criterion.property.slice(dot + 1) }];
}

/** Whether a value meets a criterion. The criterion's value is converted to the kind of the one held. */
export function matches(held: unknown, { operator, value }: Pick<Criterion, 'operator' | 'value'>): boolean {
  if (operator === 'in') return (value as unknown[]).some((one) => matches(held, { operator: 'eq', value: one }));
  if (operator === 'ne') return !matches(held, { operator: 'eq', value });
  if (held === null || held === undefined) return operator === 'eq' && value === null;
  if (value === null || value === undefined) return false;
  const wanted = convertLike(held, value);
  if (wanted === NO_VALUE) return false;
  if (operator === 'contains') return typeof held === 'string' && lowerAscii(held).includes(lowerAscii(String(wanted)));
  const order = compare(held, wanted);
  if (Number.isNaN(order)) return operator === 'eq' && sameValue(held, wanted);
  return { eq: order === 0, lt: order < 0, lte: order <= 0, gt: order > 0, gte: order >= 0 }[operator];
}

/** `matches` for many values. The list of an `in` is converted once for each kind of value held, and then looked up. */
export function testOf(criterion: Pick<Criterion, 'operator' | 'value'>): (held: unknown) => boolean {
  if (criterion.operator !== 'in') return (held) => matches(held, criterion);
  const values = criterion.value as unknown[];
  const sets = new Map<string, Set<unknown>>();
  return (held) => {
    const kind = held instanceof Date ? 'date' : held === null ? 'undefined' : typeof held;
    if (kind === 'object') return matches(held, criterion);
    let set = sets.get(kind);
    if (!set) {
      const given = kind === 'undefined' ? values.filter((value) => value === null) : values;
      sets.set(kind, (set = new Set(given.map((value) => primitiveOf(convertLike(held, value))))));
    }
    return set.has(primitiveOf(held));
  };
}

function primitiveOf(value: unknown): unknown {
  return value instanceof Date ? value.getTime() : (value ?? null);
}

/** Orders two values of one kind, null first. NaN when they differ and have no order. */
export function compare(a: unknown, b: unknown): number {
  if (a === null || a === undefined) return b === null || b === undefined ? 0 : -1;
  if (b === null || b === undefined) return 1;
  const [left, right] = [ordinalOf(a), ordinalOf(b)] as [number, number];
  if (typeof left === 'object' || typeof right === 'object') return left === right ? 0 : NaN;
  return left < right ? -1 : left > right ? 1 : left >= right ? 0 : NaN;
}

/** Data from outside may have no prototype, or a member named `valueOf`. */
function ordinalOf(value: NonNullable<unknown>): unknown {
  return typeof value.valueOf === 'function' ? value.valueOf() : value;
}

/** A criterion's value, converted to the kind of the one held. `NO_VALUE` if it cannot be. */
export function convertLike(held: unknown, value: unknown): unknown {
  if (held instanceof Date) return toScalar('datetime', value);
  const kind = typeof held;
  if (kind === 'string' && value instanceof Date) return toScalar('date', value);
  return kind === 'string' || kind === 'number' || kind === 'bigint' || kind === 'boolean'
    ? toScalar(kind, value)
    : value;
}

function lowerAscii(text: string): string {
  return text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}
