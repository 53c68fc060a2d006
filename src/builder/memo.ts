import type { Name } from '../formats/writer.js';
import { embedProviders } from '../plan/embeds/provided-embeds.js';
import type { Plan, PropertyPlan } from '../plan/plan.js';
import type { Selection } from '../plan/selection.js';
import { Slot } from './slot.js';
import { mayBeFormless } from './values/formless.js';
import type { Walk } from './walk.js';

/** A mask stays a small integer with this many bits. */
const MOST_BITS = 30;
/** Objects used as dictionaries bring new keys without end. */
const MOST_FIELDS = 256;

/** A property of a plan, with what would else be worked out again for each object. */
export class Field {
  readonly key: string;
  /** Whether it is written as state. */
  readonly isState: boolean;
  readonly isInline: boolean;
  readonly name: Name;
  /** Whether its type lets any string, or any finite number, be written as it is. */
  readonly takesText: boolean;
  readonly takesNumbers: boolean;
  /** Its slot where no selection applies. */
  readonly slot: Slot;
  /** The latest selection, and what it chose. A call has one for each place, so most objects find it here. */
  private selection: Selection | undefined = undefined;
  private chosen: Slot | undefined = undefined;

  /** @param bit Stands for a declared property in a mask of those that an object has listed. Zero for any other. */
  constructor(
    readonly property: PropertyPlan,
    readonly bit: number = 0,
  ) {
    this.key = property.key;
    this.isState = property.shown && !property.embedded;
    this.isInline = property.definition.inline === true;
    this.name = property.name;
    this.takesText = (property.type?.kind ?? 'string') === 'string';
    this.takesNumbers = (property.type?.kind ?? 'number') === 'number';
    this.slot = new Slot(property.type, property.scope, undefined);
  }

  /** Undefined if the selection leaves the property out. */
  slotIn(selection: Selection | undefined): Slot | undefined {
    if (selection === undefined) return this.slot;
    return selection === this.selection ? this.chosen : this.choose(selection);
  }

  private choose(selection: Selection): Slot | undefined {
    const { embedded, name } = this.property;
    const choice = embedded ? selection.embed(name.text) : selection.state(name.text);
    this.selection = selection;
    return (this.chosen = choice === false ? undefined : this.slot.narrowed(choice));
  }
}

/** Stands in for `writeParts` where compact JSON goes straight to a buffer. */
export type Compiled = (walk: Walk, name: Name | undefined, object: object, selection: Selection | undefined) => void;

/** What the walk and the compiler keep for a plan, from one object and one call to the next. */
export class Memo {
  readonly state: readonly Field[];
  readonly embeds: readonly Field[];
  /** The mask of all of `state`, or one that no object has if there are too many for that. */
  readonly allBits: number;
  readonly hasHooks: boolean;
  readonly hasLinks: boolean;
  /** Whether its instances are left out wherever they appear. */
  readonly isHidden: boolean;
  /** Whether one rel can have several sources, which makes it a list. */
  readonly groupsEmbeds: boolean;
  /** Whether its members differ from `state` and `embeds` in more than which of them an object has. */
  readonly gathers: boolean;
  /** Whether an object could have its content where the plan does not look. */
  readonly mayBeFormless: boolean;
  /** For `gather`: the last object's keys and its fields in order, and the last fields whose names were checked. */
  lastKeys: readonly string[] | undefined = undefined;
  lastFields: readonly Field[] = [];
  lastChecked: readonly Field[] = [];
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
    this.gathers =
      plan.gathered && (plan.open || plan.model !== undefined || state.some(({ definition }) => definition.inline));
    this.mayBeFormless = mayBeFormless(plan);
    this.isHidden = plan.definition.hide === true;
    this.groupsEmbeds = embedProviders(plan).length > 0 || embeds.some(({ definition }) => definition.sharesRel);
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
