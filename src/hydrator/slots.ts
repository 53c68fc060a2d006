import { annotatedFields } from '../metadata/compiled/design-types.js';
import { isLoose } from '../metadata/loose-type.js';
import { definitionOf } from '../metadata/registry.js';
import { checkFields } from '../plan/guards/check-fields.js';
import { inferredType } from '../plan/inferred/inferred-type.js';
import { admissionOf, type Admission } from '../plan/inferred/undeclared.js';
import type { Plan, PropertyPlan, TypePlan } from '../plan/plan.js';
import { isReserved } from '../plan/property-plan.js';
import { constraintsOf, type Check } from './fields/constraints.js';
import { expectedOf, innermost, isType, type Expected } from './fields/expected.js';
import { holdingOf, makerOf, type Holding } from './fields/holding.js';
import { schemaMemberOf } from './fields/judged.js';
import { descriptorOf, fieldsOf, instantiate, sampleOf } from './fields/sample.js';

export { impliedType } from './fields/expected.js';
export { instantiate, sampleOf };

/** A property that input may set, with all that is known ahead about reading it. */
export interface Slot {
  readonly property: PropertyPlan;
  readonly key: string;
  readonly name: string;
  /** The declared type, or else the one that the field's initial value implies. */
  readonly type: TypePlan | undefined;
  /** The same, or else where the initial value has instances. */
  readonly expected: Expected | undefined;
  /** The type is declared, so it wins over what the field holds. */
  readonly typed: boolean;
  /** What the field holds in a new instance, where that settles what the declared type leaves open. */
  readonly holds: Holding | undefined;
  /** Makes an empty container, where the field holds one of a subclass. */
  readonly container: (() => object) | undefined;
  /** Only stored objects have the field, so it has no default. */
  readonly found: boolean;
  /** The field repeats the discriminator, which is written from the class. */
  readonly names: boolean;
  /** The type applies to one value or to each item of a list, whichever the input has. */
  readonly loose: boolean;
  /** The shape's own schema names it, and so supplies its default. */
  readonly inSchema: boolean;
  /** That schema also judges its value and gives the result, so nothing in it is updated in place. */
  readonly judged: boolean;
  readonly required: boolean;
  readonly inline: boolean;
  readonly check: Check | undefined;
  /** False for a getter with no setter, whose value only `construct` can take. */
  readonly writable: boolean;
  /** The value's class is read-only, so input has nothing to make one from. */
  readonly sealed: boolean;
  /** Setting it runs the application's code, which may throw. */
  readonly guarded: boolean;
  /** In JSON it is the member of its name, and no conversion, check or transform applies to a value of this kind. */
  readonly takes: 'string' | 'integer' | 'number' | 'boolean' | 'any' | undefined;
}

/** What a plan allows input to do. */
export interface Slots {
  readonly all: readonly Slot[];
  readonly always: readonly Slot[];
  /** The ones with a `when`. */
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
  const conditional = all.filter((slot) => slot.property.when);
  const conditions = [...all.map((slot) => slot.property), ...ignored].filter((property) => property.when);
  return { all, conditions, always: all.filter((slot) => !slot.property.when), conditional, ignored, admits };
}

/** A field that is written through a named method, and has no setter, is set directly. */
function isBacked({ shown, definition }: PropertyPlan, field: PropertyDescriptor | undefined): boolean {
  return shown && !definition.readOnly && typeof definition.getter === 'string' && field?.writable === true;
}

function isSealed(type: TypePlan | undefined, { scope }: PropertyPlan): boolean {
  if (type?.kind !== 'object' || !definitionOf(type.target)?.readOnly) return false;
  const { definition, properties } = scope.plan(type.target);
  return definition.readOnly === true && !properties.some(({ settable }) => settable);
}

function canSet({ set }: PropertyPlan, field: PropertyDescriptor | undefined): boolean {
  if (set) return true;
  return field === undefined || field.set !== undefined || (!field.get && typeof field.value !== 'function');
}

function slotOf(plan: Plan, property: PropertyPlan, field: PropertyDescriptor | undefined, found: boolean): Slot {
  const { definition, key, name } = property;
  // A transform makes the value, so what the field holds says nothing about the input.
  const initial: unknown = definition.deserialize ? undefined : field?.value;
  // `Set` or `Map` as a type says only which container it is.
  const stated = property.type ?? inferredType(plan, property);
  const container = stated?.kind === 'handler' ? stated.container : undefined;
  const member = schemaMemberOf(plan, property);
  const declared = container ? undefined : member ? member.expected : property.type;
  const names = plan.discriminator?.value !== undefined && plan.discriminator.name.text === name.text;
  const numbered = names && typeof plan.discriminator?.written === 'number';
  const expected =
    declared ?? (numbered ? { kind: 'number' } : (expectedOf(property, initial) ?? (container ? undefined : stated)));
  const held = container && !(initial instanceof container) ? (container.prototype as object) : initial;
  const check = constraintsOf(member?.own ?? definition);
  const holds = holdingOf(held);
  const isList = [expected?.kind, holds].some((kind) => kind === 'list' || kind === 'set');
  const inline = definition.inline === true && !isList;
  const plain = !(
    check ||
    definition.inline ||
    definition.deserialize ||
    definition.prepare ||
    definition.xml ||
    name.text in Object.prototype
  );
  const kind = expected?.kind ?? (container ? 'container' : 'any');
  const direct = kind === 'any' || kind === 'string' || kind === 'integer' || kind === 'number' || kind === 'boolean';
  return {
    property,
    key,
    name: name.text,
    type: member?.type ?? (expected?.kind === 'pattern' || expected?.kind === 'mixed' ? undefined : expected),
    expected,
    typed: declared !== undefined,
    holds,
    container: makerOf(held, found ? undefined : () => Reflect.get(sampleOf(plan), key)),
    found,
    names,
    loose: declared !== undefined && isLoose(definition.type),
    inSchema: member !== undefined,
    judged: member?.judged === true,
    required: (member?.own ?? definition).required === true,
    inline,
    check,
    writable: canSet(property, field),
    sealed: expected !== undefined && isType(expected) && isSealed(innermost(expected), property),
    guarded: property.set !== undefined || field?.set !== undefined,
    takes: plain && direct && !property.embedded ? kind : undefined,
  };
}
