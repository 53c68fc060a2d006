import type { Members } from '../data/members.js';
import type { Handler } from '../metadata/definition.js';
import { isExpression } from '../metadata/expression.js';
import { revision } from '../metadata/parts.js';
import { classOf } from '../metadata/prototypes.js';
import { definitionOf } from '../metadata/registry.js';
import type { Class, Target, ValueType } from '../metadata/value-type.js';
import { inVersion } from '../metadata/visibility/versions.js';
import { adapterFor, describeModel, type Model } from '../models/model.js';
import type { PlanSettings } from './draft.js';
import { makePlan } from './make-plan.js';
import type { Getter, Plan, Scope, TypePlan } from './plan.js';
import { restrict } from './restrict.js';
import { findHandler, planType, planWire } from './type-plan.js';
import { builtInFor } from './value-types.js';

/** Views and versions may come from requests, so only this many combinations are kept. */
const MOST_SCOPES = 64;

/** Holds the plans of one serializer. */
export class Planner {
  private readonly scopes = new Map<string, Scope>();
  private revision: number = revision();
  /** Classes that were planned with no instance at hand. MikroORM makes a class a model only when it starts. */
  readonly unseen = new Set<Class>();

  constructor(readonly settings: PlanSettings) {}

  scope(view: string | readonly string[] | undefined, version: string | undefined): Scope {
    if (this.revision !== revision() || (this.unseen.size > 0 && this.hasNewModel())) {
      this.scopes.clear();
      this.unseen.clear();
      this.revision = revision();
    }
    const key = view === undefined && version === undefined ? '' : JSON.stringify([view, version]);
    let scope = this.scopes.get(key);
    if (!scope) {
      if (this.scopes.size >= MOST_SCOPES) this.scopes.delete(this.scopes.keys().next().value as string);
      scope = new CachedScope(this, [view ?? []].flat(), version === undefined ? undefined : String(version));
      this.scopes.set(key, scope);
    }
    return scope;
  }

  private hasNewModel(): boolean {
    for (const target of this.unseen) if (adapterFor(target, this.settings.models)) return true;
    return false;
  }
}

class CachedScope implements Scope {
  readonly hal: boolean;
  private readonly byTarget = new WeakMap<Target, Plan>();
  private readonly byPrototype = new WeakMap<object, Plan | null>();
  private readonly handlers = new WeakMap<object, Handler | null>();
  private readonly models = new WeakMap<object, Model | null>();
  private readonly recent: (Plan | undefined)[] = Array.from({ length: 8 }, () => undefined);
  private readonly restricted = new WeakMap<Plan, WeakMap<Plan, Plan>>();

  constructor(
    private readonly planner: Planner,
    readonly views: readonly string[],
    readonly version: string | undefined,
  ) {
    this.hal = planner.settings.hal;
  }

  plan(target: Target): Plan {
    let plan = this.byTarget.get(target);
    if (plan) return plan;
    this.byTarget.set(target, (plan = makePlan(target, this, this.planner.settings)));
    if (typeof target === 'function' && !plan.model) this.planner.unseen.add(target as Class);
    return plan;
  }

  planFor(prototype: object): Plan | undefined {
    let plan = this.byPrototype.get(prototype);
    if (plan === undefined) {
      const target = classOf(prototype);
      plan = target && definitionOf(target) && !this.handlerFor(prototype) ? this.plan(target) : null;
      this.byPrototype.set(prototype, plan);
      if (target) this.planner.unseen.delete(target);
    }
    return plan ?? undefined;
  }

  planOf(object: object, depth: number): Plan | undefined {
    const recent = this.recent[depth & 7];
    if (recent !== undefined && recent.target === object.constructor) return recent;
    const prototype = Object.getPrototypeOf(object) as object | null;
    const plan = prototype === null || prototype === Object.prototype ? undefined : this.planFor(prototype);
    if (plan !== undefined) this.recent[depth & 7] = plan;
    return plan;
  }

  planAs(target: Target, value: object): Plan {
    const prototype = Object.getPrototypeOf(value) as object | null;
    const own = prototype === null ? undefined : this.planFor(prototype);
    if (own && (own.target === target || (typeof target === 'function' && value instanceof target))) return own;
    const declared = this.subtypeOf(this.plan(target), value);
    if (!own) return declared;
    let byOwn = this.restricted.get(declared);
    if (!byOwn) this.restricted.set(declared, (byOwn = new WeakMap()));
    let plan = byOwn.get(own);
    if (!plan) byOwn.set(own, (plan = restrictModels(declared, own)));
    return plan;
  }

  /** A plain row says by its discriminator which subtype's rules apply. */
  private subtypeOf(plan: Plan, row: object): Plan {
    if (!plan.discriminator) {
      const own = plan.model?.adapter.subtypeOfRow?.(plan.model.target, row as Members);
      return own ? this.plan(own) : plan;
    }
    const { name, subtypes, fallback } = plan.discriminator;
    const key = this.keyNamed(name.text, plan, row);
    const value = (row as Record<string, unknown>)[key];
    const subtype = value === undefined ? undefined : (subtypes.get(String(value)) ?? fallback);
    if (!subtype) return plan;
    const narrower = this.plan(subtype);
    // A subtype may tell its own subtypes apart by another member.
    const goesOn = typeof subtype === 'function' && narrower.discriminator?.name.text !== name.text;
    return goesOn ? this.subtypeOf(narrower, row) : narrower;
  }

  /** The key under which a row has the member with this name on the wire, whether or not it is shown. */
  private keyNamed(name: string, { definition }: Plan, row: object): string {
    const properties = definition.properties ?? {};
    const wireName = (key: string): string =>
      (Object.hasOwn(properties, key) ? properties[key]?.name : undefined) ?? this.planner.settings.name(key);
    const declared = Object.keys(properties).find((key) => key in row && wireName(key) === name);
    return declared ?? (name in row ? name : (Object.keys(row).find((key) => wireName(key) === name) ?? name));
  }

  modelOf(prototype: object): Model | undefined {
    let model = this.models.get(prototype);
    if (model === undefined) {
      const target = classOf(prototype);
      const adapter = target && adapterFor(target, this.planner.settings.models);
      this.models.set(prototype, (model = adapter ? describeModel(target, adapter) : null));
    }
    return model ?? undefined;
  }

  inView(view: string | readonly string[]): Scope {
    return this.planner.scope(view, this.version);
  }

  handlerFor(prototype: object): Handler | undefined {
    let handler = this.handlers.get(prototype);
    if (handler === undefined) {
      const builtIn = builtInFor(classOf(prototype));
      handler = findHandler(this.planner.settings.handlers, prototype);
      handler ??= builtIn?.value.formless ? builtIn.declared : null;
      this.handlers.set(prototype, handler);
    }
    return handler ?? undefined;
  }

  typeOf(type: ValueType): TypePlan {
    return planType(type, this.planner.settings.handlers);
  }

  wireOf(handler: Handler): TypePlan | undefined {
    return planWire(handler, this.planner.settings.handlers);
  }

  includes(subject: { views?: readonly string[]; since?: string; until?: string }): boolean {
    const inView = !subject.views?.length || this.views.some((view) => subject.views?.includes(view));
    return inView && inVersion(subject, this.version);
  }

  getter(source: unknown): Getter {
    if (typeof source === 'function') return source as Getter;
    return isExpression(source) ? source.compile(this.planner.settings.functions) : () => source;
  }
}

/** Where either class is a model, it is the rules for its output that are narrowed. */
function restrictModels(declared: Plan, own: Plan): Plan {
  const output = { ...restrict(declared.model?.output ?? declared, own.model?.output ?? own), memo: undefined };
  const model = own.model ?? declared.model;
  return model ? { ...output, open: false, gathered: true, model: { ...model, output } } : output;
}
