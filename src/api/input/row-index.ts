import { sampleOf } from '../../hydrator/fields/sample.js';
import { NO_VALUE } from '../../metadata/scalars.js';
import type { Plan, TypePlan } from '../../plan/plan.js';
import { idOf, idProperties, idValues, isId } from '../../store/ids.js';
import type { Id } from '../../store/store.js';
import { fieldAt, fromText } from '../query/fields.js';
import { idAt, idIn, routeOf } from '../query/references.js';
import type { Caller } from '../request/caller.js';

/** Finds rows of one class by link or id: among those that are at hand, or else as a stand-in that has only its id. */
export class RowIndex {
  /** Each with its link, where that does not hold the id. */
  readonly standIns: Map<object, string | undefined> = new Map();
  readonly #byId: Map<string, object>;
  readonly #pending = new Map<string, object>();
  readonly #idType: TypePlan | undefined;
  #bySelf: Map<string | undefined, object> | undefined;

  constructor(
    private readonly caller: Caller,
    readonly plan: Plan,
    private readonly present: readonly object[],
  ) {
    this.#byId = new Map(present.map((row) => [String(idOf(plan.target, row)), row]));
    const [key, ...more] = idProperties(plan.target);
    this.#idType = key !== undefined && more.length === 0 ? fieldAt(plan, caller.store, key).type : undefined;
  }

  /** Undefined for a link that leads to no row of the class, and for a value that cannot be its id. */
  find(href: string | undefined, id: unknown): object | undefined {
    if (href === undefined) return this.#withId(this.#converted(id));
    const match = routeOf(this.caller, this.plan.target, href);
    if (match) {
      const found = idIn(this.caller, match);
      return found === undefined ? this.#awaiting(href) : this.#withId(found);
    }
    // An id may look like a link, as `X/9` does. One that starts like a link is taken for nothing else.
    return this.#withSelf(href) ?? (/^(?:\/|https?:)/i.test(href) ? undefined : this.#withId(this.#converted(href)));
  }

  /** The id of a row that `find` gave. Undefined if its link turns out to lead nowhere. */
  async idOf(row: object): Promise<Id | undefined> {
    const href = this.standIns.get(row);
    return href === undefined ? idOf(this.plan.target, row) : idAt(this.caller, this.plan.target, href);
  }

  #withId(id: Id | undefined): object | undefined {
    const values = id === undefined ? undefined : idValues(this.plan.target, id);
    if (values === undefined) return undefined;
    const row = this.#byId.get(String(id)) ?? this.#standIn(values, undefined);
    this.#byId.set(String(id), row);
    return row;
  }

  #awaiting(href: string): object {
    const row = this.#pending.get(href) ?? this.#standIn({}, href);
    this.#pending.set(href, row);
    return row;
  }

  #standIn(values: Readonly<Record<string, Id>>, href: string | undefined): object {
    const sample = sampleOf(this.plan);
    const row = Object.isExtensible(sample) ? sample : (Object.create(Object.getPrototypeOf(sample)) as object);
    for (const key of idProperties(this.plan.target)) {
      Object.defineProperty(row, key, { value: values[key], enumerable: true, writable: true, configurable: true });
    }
    this.standIns.set(row, href);
    return row;
  }

  #withSelf(href: string): object | undefined {
    const { setup, base, context } = this.caller;
    const options = { type: this.plan.target, baseUrl: base, context };
    this.#bySelf ??= new Map(this.present.map((row) => [setup.serializer.selfHref(row, options), row]));
    return this.#bySelf.get(href);
  }

  #converted(id: unknown): Id | undefined {
    if (!isId(id)) return undefined;
    const converted = this.#idType ? fromText(this.#idType, String(id), this.caller.context) : id;
    return converted === NO_VALUE ? undefined : (converted as Id);
  }
}
