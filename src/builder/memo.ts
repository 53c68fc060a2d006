import type { Plan, PropertyPlan } from '../plan/plan.js';
import type { Choice, Selection } from '../plan/selection.js';
import type { Slot, Walk } from './walk.js';

/** A mask stays a small integer with this many bits. */
const MOST_BITS = 30;
/** Objects used as dictionaries bring new keys without end. */
const MOST_FIELDS = 256;

/** A property of a plan, with what would else be worked out again for each object. */
export class Field {
  readonly key: string;
  /** Whether it is written as state. */
  readonly isState: boolean;
  /** Its slot where no selection applies. */
  readonly slot: Slot;
  /** The number of its case in the compiled function, if it has one. */
  branch: number = -1;
  /** The latest selection, and what it chose. A call has one for each place, so most objects find it here. */
  private selection: Selection | undefined = undefined;
  private choice: Choice = undefined;

  /** @param bit Stands for a declared property in a mask of those that an object has listed. Zero for any other. */
  constructor(
    readonly property: PropertyPlan,
    readonly bit: number = 0,
  ) {
    this.key = property.key;
    this.isState = property.shown && !property.embedded;
    this.slot = { type: property.type, scope: property.scope, selection: undefined };
  }

  choiceIn(selection: Selection | undefined): Choice {
    if (selection === undefined) return undefined;
    return selection === this.selection ? this.choice : this.choose(selection);
  }

  private choose(selection: Selection): Choice {
    const { embedded, name } = this.property;
    this.selection = selection;
    return (this.choice = embedded ? selection.embed(name.text) : selection.state(name.text));
  }
}

/** Stands in for `writeState` and `writeRels` where compact JSON goes straight to a buffer. */
export interface Compiled {
  readonly state: ((walk: Walk, object: object, selection: Selection | undefined) => void) | undefined;
  readonly rels: ((walk: Walk, object: object) => void) | undefined;
}

/** What the walk and the compiler keep for a plan, from one object and one call to the next. */
export class Memo {
  readonly state: readonly Field[];
  readonly embeds: readonly Field[];
  /** The mask of all of `state`, or one that no object has if there are too many for that. */
  readonly allBits: number;
  readonly hasHooks: boolean;
  readonly hasLinks: boolean;
  /** The last object's own properties by position. Objects of one class mostly agree, which saves a look-up for each. */
  readonly layout: (Field | undefined)[] = [];
  compiled: Compiled | undefined = undefined;
  /** How many objects the walk has written where compiled code could have. */
  uses: number = 0;
  /** The own properties that objects have had, declared or not. */
  readonly fields = new Map<string, Field>();

  constructor(readonly plan: Plan) {
    const { state, embeds, hooks } = plan;
    this.state = state.map((property, index) => new Field(property, index < MOST_BITS ? 1 << index : 0));
    this.embeds = embeds.map((property) => new Field(property));
    this.allBits = state.length > MOST_BITS ? -1 : (1 << state.length) - 1;
    this.hasHooks = hooks.preSerialize.length > 0 || hooks.postSerialize.length > 0;
    this.hasLinks = plan.rels.length > 0 || plan.providers.length > 0;
  }

  /** The field for an own property of an object, which has it at this position. */
  locate(key: string, position: number): Field {
    let field = this.fields.get(key);
    if (field === undefined) {
      field = this.state.find((one) => one.key === key) ?? new Field(this.plan.property(key));
      if (this.fields.size < MOST_FIELDS) this.fields.set(key, field);
    }
    if (position < MOST_FIELDS) this.layout[position] = field;
    return field;
  }
}

export function memoOf(plan: Plan): Memo {
  const memo = plan.memo as Memo | undefined;
  // A plan that is made as a narrower copy of another must not write with what was worked out for that one.
  return memo !== undefined && memo.plan === plan ? memo : (plan.memo = new Memo(plan));
}

/** The compiled code that may write this plan now. While a promise is outstanding, nothing goes to the buffer. */
export function compiledFor({ compiler, waiting }: Walk, memo: Memo): Compiled | undefined {
  if (compiler === undefined || waiting !== undefined) return undefined;
  if (memo.compiled === undefined) compiler(memo);
  return memo.compiled;
}
