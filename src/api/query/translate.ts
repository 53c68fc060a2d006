import type { Target } from '../../metadata/value-type.js';
import { sameValue } from '../../store/copy.js';
import { convertLike, matches } from '../../store/criteria.js';
import { isRefusedQuery } from '../../store/errors.js';
import { idCriteria, idOf } from '../../store/ids.js';
import type { Criterion, Query, Store } from '../../store/store.js';
import { filtered, sorted, type ByShown, type Candidate } from './candidates.js';
import type { Condition, SortKey } from './read-query.js';
import { shownTest } from './shown-order.js';

/**
 * The conditions as criteria on stored values, so that a large table need not be read. Nothing says whether a
 * conversion rounds or reverses, nor whether a store can compare its values, so both are tried on a sample of rows.
 * Undefined if the store's answer differs there.
 */
export async function translated(
  store: Store,
  type: Target,
  base: Query,
  { conditions, order }: ByShown,
  sample: readonly Candidate[],
): Promise<Criterion[] | undefined> {
  const ids = sample.map(({ id }) => id);
  const inSample = new Set(ids.map(String));
  const agrees = async (asked: readonly Condition[], keys: readonly SortKey[]): Promise<boolean> => {
    const criteria = asked.map((condition) => criterionOf(condition, sample));
    if (!criteria.every((criterion) => criterion !== undefined)) return false;
    const sort =
      keys.length > 0 ? keys.map(({ field, descending }) => ({ property: field.path, descending })) : base.sort;
    const { rows } = await store.list(type, { where: [...idCriteria(type, ids), ...criteria], sort });
    const answer = rows.map(({ object }) => String(idOf(type, object))).filter((id) => inSample.has(id));
    const right = sorted(filtered(sample, asked), keys).map(({ id }) => String(id));
    return sameValue(answer, right);
  };
  const trials: [readonly Condition[], readonly SortKey[]][] = [
    [conditions, order],
    // The query's own values may match no row of the sample, which would prove nothing.
    ...conditions.map((condition): [Condition[], SortKey[]] => [[typical(condition, sample)], []]),
    ...order.map((key): [Condition[], SortKey[]] => [[], [{ ...key, descending: !key.descending }]]),
  ];
  try {
    for (const trial of trials) if (!(await agrees(...trial))) return undefined;
  } catch (error) {
    if (isRefusedQuery(error)) return undefined;
    throw error;
  }
  return conditions.flatMap((condition) => criterionOf(condition, sample) ?? []);
}

/** Undefined unless the sample's values, and the condition's own, convert both ways without loss. */
function criterionOf({ field, operator, value }: Condition, sample: readonly Candidate[]): Criterion | undefined {
  const values = sample.map((candidate) => candidate.at(field)).filter(({ stored }) => stored !== null);
  const [first] = values;
  if (!first) return undefined;
  const isUnchanged = values.every(({ stored, shown }) => typeof shown !== 'object' && stored === shown);
  const isLossless = values.every(({ stored, shown, back }) =>
    back(shown).some((again) => matches(stored, { operator: 'eq', value: again })),
  );
  const operands = (operator === 'in' ? (value as unknown[]) : [value]).map((operand) => {
    if (operand === null) return values.every(({ shown }) => shown !== null) ? [null] : [];
    // A conversion may leave the sample's values as they are, and change others.
    if (isUnchanged && first.show(operand) === operand) return [operand];
    if (!isLossless || operator === 'contains') return [];
    const isOperand = shownTest({ operator: 'eq', value: operand });
    const stored = first.back(convertLike(first.shown, operand));
    return stored.filter((one) => isOperand({ ...first, stored: undefined, shown: first.show(one) }));
  });
  if (operands.some((stored) => stored.length === 0)) return undefined;
  return { property: field.path, operator, value: operator === 'in' ? operands.flat() : operands.flat()[0] };
}

/** The same comparison with a value from the middle of the sample. */
function typical(condition: Condition, sample: readonly Candidate[]): Condition {
  const { field, operator } = condition;
  const shown = sorted(sample, [{ field, descending: false }]).flatMap((candidate) => candidate.at(field).shown ?? []);
  const value = shown[Math.floor(shown.length / 2)] ?? null;
  return condition.value === null ? condition : { field, operator, value: operator === 'in' ? [value] : value };
}
