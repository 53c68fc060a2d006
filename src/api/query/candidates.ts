import type { Id } from '../../store/store.js';
import type { Field } from './fields.js';
import type { Condition, SortKey } from './read-query.js';
import { compareShown, shownTest } from './shown-order.js';
import { seenIn, type Seen } from './shown-value.js';

/** The part of a query that is about values which are not shown as they are stored. */
export interface ByShown {
  readonly conditions: readonly Condition[];
  readonly order: readonly SortKey[];
}

/** A row, cut down to the fields that a query compares. */
export interface Candidate {
  readonly id: Id;
  at(field: Field): Seen;
}

export async function candidateOf(
  id: Id,
  row: unknown,
  fields: readonly Field[],
  context: unknown,
): Promise<Candidate> {
  const values = new Map<string, Seen>();
  for (const field of fields) {
    if (!values.has(field.path)) values.set(field.path, await seenIn(row as object, field, context));
  }
  return { id, at: ({ path }) => values.get(path) as Seen };
}

export function filtered(candidates: readonly Candidate[], conditions: readonly Condition[]): Candidate[] {
  const tests = conditions.map((condition) => [condition.field, shownTest(condition)] as const);
  return candidates.filter((candidate) => tests.every(([field, test]) => test(candidate.at(field))));
}

/** Ties keep their order. */
export function sorted(candidates: readonly Candidate[], order: readonly SortKey[]): Candidate[] {
  return candidates.toSorted((a, b) => {
    for (const { field, descending } of order) {
      const gap = compareShown(a.at(field), b.at(field));
      if (gap) return descending ? -gap : gap;
    }
    return 0;
  });
}
