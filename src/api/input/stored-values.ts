import { isRecord } from '../../data/members.js';
import { claimsOf, unclaimed } from '../../hydrator/document/claims.js';
import { findRel, findState } from '../../hydrator/document/members.js';
import { impliedType } from '../../hydrator/fields/expected.js';
import { slotsOf, withFields, type Slots } from '../../hydrator/slots.js';
import type { Source } from '../../hydrator/source.js';
import { nearestSubtypeIn, planOfObject } from '../../hydrator/subtypes.js';
import type { Target } from '../../metadata/value-type.js';
import type { Plan, TypePlan } from '../../plan/plan.js';
import type { Store } from '../../store/store.js';
import { relationsIn } from '../query/fields.js';

/** How many rows are looked at for fields that the row at hand lacks. */
const MOST_SAMPLES = 50;

/** What stored rows hold beyond what their classes declare: fields that a new instance lacks, and copies of other rows. */
export class StoredValues {
  /** By class, each field with a value that it was seen to hold. */
  readonly fields: Map<Target, Map<string, unknown>> = new Map();
  /** By class, the rows of which the row that is being changed has a copy in a nested value. */
  readonly copies: Map<Target, object[]> = new Map();
  readonly #seen = new Set<object>();
  readonly #widened = new Map<Plan, Slots>();

  /** @param row The row that is being changed. */
  constructor(
    private readonly store: Store,
    private readonly plan: Plan,
    row: object | undefined,
  ) {
    if (row) this.#visit(row, plan, true, true);
  }

  /** Asks the store about other rows, if the body has a member that could be one of their fields. */
  async lookFurther(source: Source): Promise<void> {
    const { store, plan } = this;
    if (!store.knows(plan.target) || !this.#hasStrays(plan, source, true)) return;
    for (const key of store.properties?.(plan.target) ?? []) this.#note(plan, key, undefined);
    const { rows } = await store.list(plan.target, { limit: MOST_SAMPLES });
    for (const { object } of rows) this.#visit(object as object, plan, true, false);
  }

  #visit(object: object, declared: Plan, isRow: boolean, isOwn: boolean): void {
    if (this.#seen.size === this.#seen.add(object).size) return;
    const plan = planOfObject(declared, object);
    const related = isRow ? relationsIn(this.store, plan).map(({ property }) => property) : [];
    for (const [key, value] of Object.entries(object)) {
      const property = plan.property(key);
      if (!property.shown || typeof value === 'function') continue;
      this.#note(plan, key, value);
      if (related.includes(key)) continue;
      for (const [inner, target] of objectsIn(value, property.type ?? impliedType(property, value))) {
        const copies = isOwn && this.store.knows(target) ? (this.copies.get(target) ?? []) : undefined;
        if (copies?.push(inner)) this.copies.set(target, copies);
        this.#visit(inner, property.scope.plan(target), false, isOwn);
      }
    }
  }

  #note(plan: Plan, key: string, value: unknown): void {
    if (plan.property(key).declared) return;
    const fields = this.fields.get(plan.target) ?? new Map<string, unknown>();
    this.fields.set(plan.target, fields.set(key, fields.get(key) ?? value));
  }

  #hasStrays(declared: Plan, source: Source, isRow: boolean): boolean {
    const plan = nearestSubtypeIn(declared, source);
    const claims = claimsOf(plan, source, { slots: (one) => this.#slotsOf(one), settings: {} }, undefined);
    if (plan.open && !claims.rest && unclaimed(claims, source).length > 0) return true;
    const related = isRow ? relationsIn(this.store, plan).map(({ property }) => property) : [];
    return slotsOf(plan).all.some(({ property, type, name, key }) => {
      const raw = related.includes(key)
        ? undefined
        : (findState(property, source) ?? findRel(source.embeds, name, source, undefined));
      const isStray = ([body, target]: [Record<string, unknown>, Target]): boolean =>
        this.#hasStrays(property.scope.plan(target), source.child(body), false);
      return objectsIn(raw, type).some(isStray);
    });
  }

  #slotsOf(plan: Plan): Slots {
    const slots = this.#widened.get(plan) ?? withFields(plan, slotsOf(plan), this.fields.get(plan.target) ?? new Map());
    this.#widened.set(plan, slots);
    return slots;
  }
}

/** The objects in a value, or in its input, that its type gives a class. */
function objectsIn(value: unknown, type: TypePlan | undefined): [Record<string, unknown>, Target][] {
  if (typeof value !== 'object' || value === null || type === undefined) return [];
  if (type.kind === 'map') {
    return (value instanceof Map ? [...value.values()] : Object.values(value)).flatMap((one) =>
      objectsIn(one, type.value),
    );
  }
  const item = type.kind === 'list' || type.kind === 'set' ? type.item : type;
  if (Array.isArray(value) || value instanceof Set) return [...value].flatMap((one) => objectsIn(one, item));
  return item.kind === 'object' && isRecord(value) ? [[value, item.target]] : [];
}
