import type { Step } from '../../errors/path.js';
import type { Plan } from '../../plan/plan.js';
import type { Slot } from '../slots.js';
import type { Source } from '../source.js';

interface Write {
  readonly object: object;
  readonly slot: Slot;
  readonly value: unknown;
  readonly previous: unknown;
  readonly steps: readonly Step[];
}

/** Changes to objects that already exist, held back until the whole input is known to be good. */
export class Update {
  readonly writes: Write[] = [];
  /** Inner objects come before the ones that hold them. */
  readonly objects: Map<object, { readonly plan: Plan; readonly source: Source }> = new Map();
  /** The new objects, each with the properties the input had a say in, or with none if it cannot be compared. */
  readonly built: Map<object, readonly Slot[] | undefined> = new Map();
}
