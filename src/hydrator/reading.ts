import { LimitError, RepresentError, ValidationError, type Issue } from '../errors/errors.js';
import { IssueList } from '../errors/issue-list.js';
import { pathTo, type Step } from '../errors/path.js';
import type { Plan, Scope, TypePlan } from '../plan/plan.js';
import type { Selection } from '../plan/selection.js';
import type { HydrateSettings, Storing } from './options.js';
import { slotsOf, withFields, type Slot, type Slots } from './slots.js';
import type { Source } from './source.js';
import { Update } from './update/update.js';

/** Stands for a value whose fault has been reported, so that reading goes on to find the others. */
export const FAULTY: unique symbol = Symbol('faulty');

/** Converted values by property. */
export type Values = Record<string, unknown>;

/** The type of a value that is read by a plan. */
export type ObjectType = Extract<TypePlan, { kind: 'object' }>;

/** One object of the input, being read by one plan. */
export interface Reader {
  readonly plan: Plan;
  readonly source: Source;
  readonly reading: Reading;
  readonly selection: Selection | undefined;
  /** The object that is being updated, or that a new one takes the place of. */
  readonly old: object | undefined;
  /** What a new object takes over from `old`, by property. Undefined where `old` itself is updated. */
  readonly inherited: Map<string, unknown> | undefined;
  /** What the input leaves out goes back to its default. Otherwise it keeps the value that `old` has. */
  readonly resets: boolean;
}

/** What stays the same throughout one property's value. */
export interface Site {
  readonly reading: Reading;
  readonly scope: Scope;
  /** The object that has the property. */
  readonly source: Source;
  readonly selection: Selection | undefined;
  /** A `date` is given as a `Date`, not as text. */
  readonly dates: boolean;
  /** The property is write-only, so no message may quote its value. */
  readonly discreet: boolean;
  /** The old value belongs to an object that is being replaced, so nothing in it is updated in place. */
  readonly detached: boolean;
  /** The property is a relation of a row that is stored. */
  readonly relation: boolean;
}

/** The site of a value that belongs to no property. */
export function siteAt(reading: Reading, source: Source, scope: Scope, selection: Selection | undefined): Site {
  return { reading, source, selection, scope, dates: false, discreet: false, detached: false, relation: false };
}

/** Objects hold values and values hold objects. These lead back to the reading of objects, from the files it uses. */
export interface Descent {
  nested(type: ObjectType, raw: unknown, site: Site, old: unknown): unknown;
  inline(slot: Slot, reader: Reader, site: Site): unknown;
}

/** The state of one call: where it is in the document and what it has found wrong. */
export class Reading {
  readonly issues: IssueList;
  readonly update: Update = new Update();
  readonly storing: Storing | undefined;
  /** Whether nested objects and maps are merged here. Lists never are, nor anything in them. */
  merging: boolean;
  /** Whether the value that is being read here goes to the schema of an object further out. */
  judging: boolean = false;
  #steps: Step[] = [];
  #widened: Map<Plan, Slots> | undefined = undefined;

  /**
   * @param root The name that messages start with.
   * @param holder The collection, when the objects asked for are its items.
   */
  constructor(
    private readonly root: string,
    readonly settings: HydrateSettings,
    readonly hal: boolean,
    readonly descent: Descent,
    readonly holder?: Source,
  ) {
    this.issues = new IssueList(settings.limits.issues);
    this.storing = settings.storing;
    this.merging = settings.merge === true;
  }

  get steps(): readonly Step[] {
    return this.#steps;
  }

  get path(): string {
    return this.#steps.reduce(pathTo, '');
  }

  /** What input may set by a plan, in this call. */
  slots(plan: Plan, fresh?: object): Slots {
    const slots = this.#widened?.get(plan);
    if (slots !== undefined) return slots;
    const fields = this.storing?.fields.get(plan.target);
    return fields === undefined
      ? slotsOf(plan, fresh)
      : this.widen(plan, withFields(plan, slotsOf(plan, fresh), fields));
  }

  /** Gives a plan more slots for the rest of this call. */
  widen(plan: Plan, slots: Slots): Slots {
    (this.#widened ??= new Map()).set(plan, slots);
    return slots;
  }

  /** Whether an object is one that was asked for, or an inline value of it. */
  isRoot(source: Source): boolean {
    return source.parent === this.holder;
  }

  enter(step: Step): void {
    const { depth } = this.settings.limits;
    if (this.#steps.push(step) <= depth) return;
    throw new LimitError('too_deep', `The input is nested more than ${depth} levels deep.`, { path: this.path });
  }

  leave(): void {
    this.#steps.pop();
  }

  /** Goes back to a place that was read earlier. */
  revisit(steps: readonly Step[]): void {
    this.#steps = [...steps];
  }

  /** @param predicate The rest of a sentence that starts with the place, which is here or `further` in. */
  fault(code: string, predicate: string, ...further: Step[]): typeof FAULTY {
    this.issues.add(() => this.#issue(code, predicate, further));
    return FAULTY;
  }

  /** Reports a value of the wrong kind, without quoting it. */
  wrongKind(expected: string, raw: unknown): typeof FAULTY {
    return this.fault('invalid_type', `must be ${expected} but is ${nounFor(raw)}`);
  }

  /**
   * Reports what a handler, transform, setter or `construct` threw.
   * @param discreet Leaves out its message, which may quote the value.
   */
  rejected(error: unknown, discreet: boolean, ...further: Step[]): typeof FAULTY {
    if (error instanceof ValidationError) {
      this.issues.adopt(error, ({ code, path, message }) =>
        this.#issue(code, discreet ? 'was rejected' : `was rejected: ${message}`, [...further, ...splitPath(path)]),
      );
      return FAULTY;
    }
    if (error instanceof RepresentError) throw error;
    // What the engine throws describes the application's code, not the input.
    const tells =
      !discreet && error instanceof Error && !(error instanceof TypeError || error instanceof ReferenceError);
    return this.fault('rejected', tells ? `was rejected: ${error.message}` : 'was rejected', ...further);
  }

  throwIfFaulty(): void {
    this.issues.throwIfAny();
  }

  #issue(code: string, predicate: string, further: readonly Step[]): Issue {
    const steps = [...this.#steps, ...further];
    const message = `${steps.reduce(pathTo, this.root)} ${predicate}${/[.!?]/.test(predicate.slice(-1)) ? '' : '.'}`;
    return { path: steps.reduce(pathTo, ''), code, message };
  }
}

function nounFor(raw: unknown): string {
  if (typeof raw !== 'object') return typeof raw === 'bigint' ? 'a number' : `a ${typeof raw}`;
  return raw === null ? 'null' : Array.isArray(raw) ? 'a list' : raw instanceof Promise ? 'a promise' : 'an object';
}

function splitPath(path: string): Step[] {
  return [...path.matchAll(/\[(\d+)\]|\["([^"\\]*)"\]|[^.[\]]+/g)].map(([name, index, quoted]) =>
    index === undefined ? (quoted ?? name) : Number(index),
  );
}
