import { listSlotOf, slotsOf } from '../hydrator/slots.js';
import type { Target } from '../metadata/value-type.js';
import { inferredType } from '../plan/inferred/inferred-type.js';
import type { Plan, PropertyPlan, TypePlan } from '../plan/plan.js';
import type { Selection } from '../plan/selection.js';
import { rulesOf, type Facts } from '../schema/rules.js';

/** `patch` is input to an object that exists, so nothing in it is required. */
export type Direction = 'output' | 'input' | 'patch';

/** One member of a document. Schemas and forms both start from these. */
export interface Member {
  readonly name: string;
  readonly property: PropertyPlan;
  /** The plan that has the property, which for an inline value is not the document's. */
  readonly owner: Plan;
  readonly type: TypePlan | undefined;
  /** Whether every document has it. */
  readonly required: boolean;
  /** Its class is read-only, so input can at most refer to an object that exists. */
  readonly sealed?: boolean;
  /** What the schema that a shape is made from says beyond the definition. */
  readonly exact?: Facts | undefined;
  readonly selection: Selection | undefined;
}

/** What a plan shows or lets input set, with inline values unfolded. */
export function membersOf(plan: Plan, direction: Direction, selection?: Selection, within: Target[] = []): Member[] {
  const output = direction === 'output';
  const { all, ignored } = slotsOf(plan);
  const properties = output
    ? [...new Set([...all.map((slot) => slot.property), ...ignored, ...plan.state, ...plan.embeds])]
    : all.map((slot) => slot.property);
  const slots = new Map(all.map((slot) => [slot.property, slot]));
  if (plan.compare) properties.sort(plan.compare);
  return properties.flatMap((property): Member[] => {
    if (output && !property.shown) return [];
    const { definition } = property;
    const type = output ? (property.type ?? inferredType(plan, property)) : slots.get(property)?.type;
    const sure = !property.when && direction !== 'patch' && !(output && definition.skipWhenEmpty);
    const facts = rulesOf(plan.definition)?.members.get(property.key);
    const exact = facts?.own.required === undefined ? facts?.[output ? 'output' : 'input'] : undefined;
    const required = sure && (exact?.required ?? definition.required === true);
    if (definition.inline) {
      if (type?.kind !== 'object' || within.includes(type.target)) return [];
      const inner = membersOf(property.scope.plan(type.target), direction, selection, [...within, type.target]);
      return required ? inner : inner.map((member) => ({ ...member, required: false }));
    }
    const name = property.name.text;
    const choice = property.embedded ? selection?.embed(name) : selection?.state(name);
    const sealed = !output && slots.get(property)?.sealed === true;
    return choice === false ? [] : [{ name, property, owner: plan, type, required, sealed, exact, selection: choice }];
  });
}

/** The property that a class is written as, if it has nothing but one inline list. */
export function inlineListOf(plan: Plan): PropertyPlan | undefined {
  const slot = listSlotOf(plan);
  const list =
    plan.state.find(({ definition, type }) => definition.inline && (type?.kind === 'list' || type?.kind === 'set')) ??
    (slot && { ...slot.property, type: slot.type });
  if (list === undefined || plan.discriminator || plan.rels.length + plan.providers.length > 0) return undefined;
  return membersOf(plan, 'output').length === 0 ? list : undefined;
}

/** A member as the list that it is written as, where its class is only an inline list. */
export function unwrapped(member: Member): Member {
  const { type, property } = member;
  const list = type?.kind === 'object' ? inlineListOf(property.scope.plan(type.target)) : undefined;
  if (list === undefined) return member;
  const entry = list.scope.hal ? undefined : list.definition.xml?.list?.entry;
  const xml = { ...(entry !== undefined && { list: { entry } }), ...property.definition.xml };
  const definition = { ...property.definition, xml };
  return { ...member, type: list.type, property: { ...property, definition, scope: list.scope } };
}

/** The classes that a plan's discriminator can name, each with its values as they are on the wire. */
export function subtypesOf(plan: Plan): Map<Target, (string | number)[]> {
  const values = new Map<Target, (string | number)[]>();
  for (const [value, target] of plan.discriminator?.subtypes ?? []) {
    const { definition, discriminator } = plan.scope.plan(target);
    if (definition.hide) continue;
    const written = discriminator?.written;
    values.set(target, [
      ...(values.get(target) ?? []),
      written !== undefined && String(written) === value ? written : value,
    ]);
  }
  return values;
}

/** A pattern as text, unless it has a flag that text cannot carry. */
export function patternOf({ definition: { pattern } }: PropertyPlan): string | undefined {
  if (!(pattern instanceof RegExp)) return pattern;
  if (/[imsv]/.test(pattern.flags)) return undefined;
  try {
    // Validators and browsers read a pattern in Unicode mode, which refuses some escapes.
    return new RegExp(pattern.source, 'u').source;
  } catch {
    return undefined;
  }
}
