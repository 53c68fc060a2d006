import { isLoose } from '../../metadata/loose-type.js';
import { definitionOf } from '../../metadata/registry.js';
import type { Target } from '../../metadata/value-type.js';
import { inferredType } from '../../plan/inferred/inferred-type.js';
import type { Plan, PropertyPlan, TypePlan } from '../../plan/plan.js';
import { constraintsOf, type Check } from './constraints.js';
import { expectedOf, innermost, isType, type Expected } from './expected.js';
import { holdingOf, makerOf, type Holding } from './holding.js';
import { schemaMemberOf } from './judged.js';
import { sampleOf } from './sample.js';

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
  /** What the value is, where a JSON member needs no check, transform or change of container. */
  readonly takes: TypePlan['kind'] | 'any' | undefined;
}

/** @param field What a new instance, or else a stored one, has under the property's key. */
export function slotOf(
  plan: Plan,
  property: PropertyPlan,
  field: PropertyDescriptor | undefined,
  found: boolean,
): Slot {
  const { definition, key, name } = property;
  // A transform makes the value, so what the field holds says nothing about the input.
  const initial: unknown = definition.deserialize ? undefined : field?.value;
  const stated = property.type ?? inferredType(plan, property);
  // `Set` or `Map` as a type says only which container it is.
  const container = stated?.kind === 'handler' ? stated.container : undefined;
  const member = schemaMemberOf(plan, property);
  const declared = container ? undefined : member ? member.expected : property.type;
  const names = plan.discriminator?.value !== undefined && plan.discriminator.name.text === name.text;
  const numbered = names && typeof plan.discriminator?.written === 'number';
  const expected =
    declared ?? (numbered ? { kind: 'number' } : (expectedOf(property, initial) ?? (container ? undefined : stated)));
  const type = expected && isType(expected) ? expected : undefined;
  const held = container && !(initial instanceof container) ? (container.prototype as object) : initial;
  const holds = holdingOf(held);
  const isList = [expected?.kind, holds].some((kind) => kind === 'list' || kind === 'set');
  const slot: Omit<Slot, 'takes'> = {
    property,
    key,
    name: name.text,
    type: member?.type ?? type,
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
    inline: definition.inline === true && !isList,
    check: constraintsOf(member?.own ?? definition),
    writable: canSet(property, field),
    sealed: isSealed(innermost(type), property),
    guarded: property.set !== undefined || field?.set !== undefined,
  };
  return Object.assign(slot, { takes: container ? undefined : takenBy(slot) });
}

function takenBy(slot: Omit<Slot, 'takes'>): Slot['takes'] {
  const { expected, holds, name } = slot;
  const { inline, deserialize, prepare, fromInput, sharesRel } = slot.property.definition;
  const isAdjusted = inline || deserialize || prepare || fromInput || sharesRel || slot.check || slot.judged;
  if (isAdjusted || slot.container || slot.loose || slot.sealed || name in Object.prototype) return undefined;
  if (expected === undefined) return holds === 'set' || holds === 'map' ? undefined : 'any';
  const isRepacked =
    (slot.property.embedded && expected.kind === 'object' && hasInline(expected.target)) ||
    (holds === 'record' && expected.kind === 'map') ||
    (holds === 'date' && expected.kind !== 'datetime') ||
    (!slot.typed && holds === 'set');
  return isType(expected) && !isRepacked ? expected.kind : undefined;
}

/** Such a class may be only an inline list, of which a lone embed is one item. */
function hasInline(target: Target): boolean {
  return Object.values(definitionOf(target)?.properties ?? {}).some(({ inline }) => inline);
}

function isSealed(type: TypePlan | undefined, { scope }: PropertyPlan): boolean {
  if (type?.kind !== 'object' || !definitionOf(type.target)?.readOnly) return false;
  const subtypes = scope.plan(type.target).discriminator?.subtypes.values() ?? [];
  return [type.target, ...subtypes]
    .map((target) => scope.plan(target))
    .every(({ definition, properties }) => definition.readOnly && !properties.some(({ settable }) => settable));
}

export function canSet({ set }: PropertyPlan, field: PropertyDescriptor | undefined): boolean {
  if (set) return true;
  return field === undefined || field.set !== undefined || (!field.get && typeof field.value !== 'function');
}
