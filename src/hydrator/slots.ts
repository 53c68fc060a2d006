import { annotatedFields } from '../metadata/compiled/annotations.js';
import { checkFields } from '../plan/guards/check-fields.js';
import { isHidden } from '../plan/hidden-class.js';
import { admissionOf, type Admission } from '../plan/inferred/undeclared.js';
import type { Plan, PropertyPlan } from '../plan/plan.js';
import { isReserved } from '../plan/property-plan.js';
import { descriptorOf, fieldsOf } from './fields/sample.js';
import { canSet, slotOf, type Slot } from './fields/slot.js';

export type { Slot };

/** What a plan allows input to do. */
export interface Slots {
  readonly all: readonly Slot[];
  readonly always: readonly Slot[];
  /** The ones with a `when`, or that share a rel with such a one. */
  readonly conditional: readonly Slot[];
  /** Every property with a `when`, settable or not. */
  readonly conditions: readonly PropertyPlan[];
  /** Shown but not settable: input may repeat them, to no effect. */
  readonly ignored: readonly PropertyPlan[];
  /** Set where members that no slot takes may yet be set or refused. */
  readonly admits: Admission | undefined;
}

type Fields = Readonly<Record<string, unknown>>;

const cache = new WeakMap<Plan, Slots>();

/** @param fresh A new instance, if one is at hand. Otherwise one is made, once, to see which fields it has. */
export function slotsOf(plan: Plan, fresh?: object): Slots {
  let slots = cache.get(plan);
  if (slots === undefined) cache.set(plan, (slots = planSlots(plan, (fresh ?? fieldsOf(plan)) as Fields)));
  return slots;
}

/** The inline list of a class that is written as that list. It is read as a member of the name that its slot has. */
export function listSlotOf(plan: Plan): Slot | undefined {
  if (!plan.gathered) return undefined;
  return slotsOf(plan).all.find(({ property, inline }) => property.definition.inline && !inline);
}

/** A value object is changed by making a new one. */
export function isImmutable(plan: Plan, object: object): boolean {
  return (
    Object.isFrozen(object) ||
    (plan.definition.construct !== undefined && !slotsOf(plan).all.some((slot) => slot.writable))
  );
}

/** What an object has now. A write-only property has nothing to show, and may have no getter. */
export function valueOf({ property, key }: Pick<Slot, 'property' | 'key'>, object: object, context: unknown): unknown {
  if (!property.shown) return undefined;
  return property.get ? property.get(object, context) : (object as Fields)[key];
}

function planSlots(plan: Plan, sample: Fields): Slots {
  checkFields(plan, sample);
  const fields = [...Object.keys(sample), ...annotatedFields(plan.target)].filter((key) => !isReserved(key));
  const properties = new Set([...fields.map((key) => plan.property(key)), ...plan.properties]);
  const all: Slot[] = [];
  const ignored: PropertyPlan[] = [];
  for (const property of properties) {
    const field = descriptorOf(sample, property.key);
    // It is never written, as if the property were hidden itself.
    if (property.type === undefined && isHidden(field?.value, property.scope)) continue;
    const settable = property.settable || isBacked(property, field);
    if (settable && property.key !== '__proto__' && (plan.definition.construct || canSet(property, field)))
      all.push(slotOf(plan, property, field, false));
    else if (property.shown) ignored.push(property);
  }
  return grouped(all, ignored, admissionOf(plan, sample));
}

/** The slots of a plan, with those for the fields that stored objects show and a new instance lacks. */
export function withFields(plan: Plan, { all, ignored, admits }: Slots, fields: ReadonlyMap<string, unknown>): Slots {
  const known = new Set([...all.map(({ key }) => key), ...ignored.map(({ key }) => key), '__proto__']);
  const found = [...fields].flatMap(([key, value]) => {
    const property = known.has(key) || isReserved(key) ? undefined : plan.property(key);
    return property?.shown && property.settable ? slotOf(plan, property, { value }, true) : [];
  });
  return grouped([...all, ...found], ignored, admits);
}

/** The slots of a plan, with those for properties that the input alone has brought up. */
export function withProperties(plan: Plan, { all, ignored, admits }: Slots, more: readonly PropertyPlan[]): Slots {
  return grouped([...all, ...more.map((property) => slotOf(plan, property, undefined, true))], ignored, admits);
}

function grouped(all: readonly Slot[], ignored: readonly PropertyPlan[], admits: Slots['admits']): Slots {
  const conditions = [...all.map((slot) => slot.property), ...ignored].filter((property) => property.when);
  // A shared rel cannot be divided until it is known which of its properties are there.
  const waits = ({ property, name }: Slot): boolean =>
    conditions.some((one) => one === property || (one.definition.sharesRel && one.name.text === name));
  return {
    all,
    conditions,
    always: all.filter((slot) => !waits(slot)),
    conditional: all.filter(waits),
    ignored,
    admits,
  };
}

/** A field that is written through a named method, and has no setter, is set directly. */
function isBacked({ shown, definition }: PropertyPlan, field: PropertyDescriptor | undefined): boolean {
  return shown && !definition.readOnly && typeof definition.getter === 'string' && field?.writable === true;
}
