import { isPlainObject } from '../../data/members.js';
import { sameValue } from '../../store/copy.js';
import { compare, convertLike, matches, testOf } from '../../store/criteria.js';
import { attempted } from '../../store/state/private-state.js';
import type { Criterion } from '../../store/store.js';
import { rankOf, type Seen } from './shown-value.js';

/** Text with one number in it, such as `12.50`, `$3` or `2.5 kg`. */
const AMOUNT = /^((?:\D*[^\p{L}\d-])?)(-?\d+)(?:\.(\d+))?(\D*)$/u;

/** Tells whether a row shows a value that meets a criterion. A list does if one of its items does. */
export function shownTest({ operator, value }: Pick<Criterion, 'operator' | 'value'>): (seen: Seen) => boolean {
  if (operator === 'ne') {
    const isEqual = shownTest({ operator: 'eq', value });
    return (seen) => !isEqual(seen);
  }
  const isShown = testOf({ operator, value });
  const operands = operator === 'in' ? (value as unknown[]) : [value];
  const structures = new Set(operands.flatMap((one) => attempted(() => jsonOf(JSON.parse(String(one))))));
  const isSpelled = spellingTest(operands);
  const test = (seen: Seen): boolean => {
    const { shown } = seen;
    if (typeof shown === 'object' && shown !== null && !(shown instanceof Date)) {
      const items: unknown[] = Array.isArray(shown) ? shown : [];
      if (items.some((item) => test({ ...seen, stored: item, shown: item }))) return true;
      const json = jsonOf(shown);
      return json !== '' && (operator === 'eq' || operator === 'in') && structures.has(json);
    }
    if (typeof shown !== 'string' || value === null || operator === 'contains') return isShown(shown);
    if (operator === 'eq' || operator === 'in') return isShown(shown) || isSpelled(seen);
    const rank = seen.rank === undefined ? undefined : rankOf(seen.back(value));
    const order = rank === undefined ? compareText(shown, String(convertLike(shown, value))) : compare(seen.rank, rank);
    return matches(order, { operator, value: 0 });
  };
  return test;
}

/** Orders two rows by what they show, null first. */
export function compareShown(a: Seen, b: Seen): number {
  if (typeof a.shown !== 'string' || typeof b.shown !== 'string') return compare(scalarIn(a), scalarIn(b));
  return a.rank === undefined || b.rank === undefined ? compareText(a.shown, b.shown) : compare(a.rank, b.rank);
}

function scalarIn({ shown }: Seen): unknown {
  return typeof shown === 'object' && shown !== null && !(shown instanceof Date) ? jsonOf(shown) : shown;
}

/** Plain data as JSON with sorted keys. Empty for what holds an instance, which must not give away what it hides. */
function jsonOf(value: unknown): string {
  let isPlain = true;
  const [json] = attempted(() =>
    JSON.stringify(value, (_, member: unknown) => {
      if (typeof member !== 'object' || member === null || Array.isArray(member)) return member;
      isPlain &&= isPlainObject(member);
      return Object.fromEntries(Object.entries(member).sort(([a], [b]) => compare(a, b)));
    }),
  );
  return isPlain && typeof json === 'string' ? json : '';
}

/** Tells whether an operand is another way to write the text that a row shows, as `12.5` is for `12.50`. */
function spellingTest(operands: readonly unknown[]): (seen: Seen) => boolean {
  const texts = operands.map(String);
  const amounts = new Set(texts.map(amountIn));
  const fractions = new Set(texts.filter((text) => text.includes('.')).map(amountIn));
  let readBack: Map<unknown, unknown> | undefined;
  return (seen) => {
    const shown = String(seen.shown);
    const amount = amountIn(shown);
    // Two whole numbers are left out: `007` may be a code, and no other spelling of `7`.
    if (amount !== undefined) return (shown.includes('.') ? amounts : fractions).has(amount);
    readBack ??= new Map(operands.flatMap((one) => seen.back(one)).map((stored) => [seen.show(stored), stored]));
    return readBack.has(shown) && sameValue(readBack.get(shown), seen.stored);
  };
}

/** An amount without the zeros that add nothing. */
function amountIn(text: string): string | undefined {
  const [, prefix, whole, fraction = '', unit] = AMOUNT.exec(text) ?? [];
  const digits = fraction.slice(0, [...fraction].findLastIndex((digit) => digit !== '0') + 1);
  return whole === undefined
    ? undefined
    : JSON.stringify([prefix, String(BigInt(whole + digits)), digits.length, unit]);
}

/** As text, except that amounts of one unit go by size. */
function compareText(a: string, b: string): number {
  const [, leftPrefix = a, leftWhole, leftFraction = '', leftUnit = ''] = AMOUNT.exec(a) ?? [];
  const [, rightPrefix = b, rightWhole, rightFraction = '', rightUnit = ''] = AMOUNT.exec(b) ?? [];
  const digits = Math.max(leftFraction.length, rightFraction.length);
  const size = (whole: string | undefined, fraction: string): bigint | null =>
    whole === undefined ? null : BigInt(whole + fraction.padEnd(digits, '0'));
  return (
    compare(leftPrefix, rightPrefix) ||
    compare(leftUnit, rightUnit) ||
    compare(size(leftWhole, leftFraction), size(rightWhole, rightFraction))
  );
}
