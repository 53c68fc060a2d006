import type { Plan, Scope, TypePlan } from '../plan/plan.js';
import type { Selection } from '../plan/selection.js';

/** What applies to a value because of where it stands. The values of one slot are mostly alike, so it keeps the last answers. */
export class Slot {
  private recent: Plan | undefined = undefined;
  private rowPlan: Plan | undefined = undefined;
  private inner: Slot | undefined = undefined;

  constructor(
    readonly type: TypePlan | undefined,
    readonly scope: Scope,
    readonly selection: Selection | undefined,
  ) {}

  /** The slot of a value that stands in for this one or is one of its items. */
  retyped(type: TypePlan | undefined): Slot {
    if (type === this.type) return this;
    const { inner } = this;
    return inner !== undefined && inner.type === type
      ? inner
      : (this.inner = new Slot(type, this.scope, this.selection));
  }

  /** The slot of a member for which the selection has made this choice. */
  narrowed(selection: Selection | undefined): Slot {
    return selection === this.selection ? this : new Slot(this.type, this.scope, selection);
  }

  /**
   * The plan for the usual objects, which need no other test: an instance whose class has a definition and is the
   * declared one if there is any, and a plain row that is declared as a class or shape.
   */
  usualPlan(object: object): Plan | undefined {
    const { recent } = this;
    return recent !== undefined && recent.target === object.constructor ? recent : this.find(object);
  }

  private find(object: object): Plan | undefined {
    const { type, scope } = this;
    if (type !== undefined && type.kind !== 'object') return undefined;
    const prototype = Object.getPrototypeOf(object) as object | null;
    if (prototype === null || prototype === Object.prototype) {
      if (type === undefined || !isMereRow(object)) return undefined;
      if (this.rowPlan !== undefined) return this.rowPlan;
      // With a discriminator, the row's own members decide.
      const { discriminator, model } = scope.plan(type.target);
      return discriminator || model?.adapter.subtypeOfRow
        ? undefined
        : (this.rowPlan = scope.planAs(type.target, object));
    }
    const plan = scope.planFor(prototype);
    return plan !== undefined && (type === undefined || type.target === plan.target) ? (this.recent = plan) : undefined;
  }
}

/** An object literal can be a promise or an iterable too. */
function isMereRow(object: Partial<PromiseLike<unknown> & Iterable<unknown> & AsyncIterable<unknown>>): boolean {
  return (
    object.then === undefined && object[Symbol.iterator] === undefined && object[Symbol.asyncIterator] === undefined
  );
}
