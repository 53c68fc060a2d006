import type { Plan, PropertyPlan, TypePlan } from '../../plan/plan.js';
import { rulesOf, type MemberRules } from '../../schema/rules.js';

/** Gives a scalar as the document has it. */
const AS_GIVEN: TypePlan = {
  kind: 'handler',
  handler: { serialize: (value) => value, deserialize: (value) => value },
  wire: undefined,
  lenient: true,
};

/** How a property that a shape's own schema names is read. */
export interface SchemaMember extends Pick<MemberRules, 'own'> {
  /** The type of the input. */
  readonly type: TypePlan | undefined;
  /** The same, with its scalars left for the schema to convert or refuse. */
  readonly expected: TypePlan | undefined;
  /** False where the value has a schema of its own. */
  readonly judged: boolean;
  readonly required: boolean;
}

export function schemaMemberOf(
  { definition }: Plan,
  { key, type: declared, scope }: PropertyPlan,
): SchemaMember | undefined {
  const member = rulesOf(definition)?.members.get(key);
  if (member === undefined) return undefined;
  const { own, reading } = member;
  const type = reading ? scope.wireOf({ wire: reading.type, serialize: (value) => value }) : declared;
  let leaf = type;
  while (leaf && ('item' in leaf || 'value' in leaf)) leaf = 'item' in leaf ? leaf.item : leaf.value;
  const inner = leaf?.kind === 'object' ? scope.plan(leaf.target) : undefined;
  const variants = [...(inner?.discriminator?.subtypes.values() ?? [])].map((target) => scope.plan(target));
  const judged = ![inner, ...variants].some((plan) => plan && rulesOf(plan.definition)?.parse);
  return { own, type, judged, required: member.input.required, expected: reading && type ? unconverted(type) : type };
}

function unconverted(type: TypePlan): TypePlan {
  if (type.kind === 'object' || type.kind === 'handler') return type;
  if (type.kind === 'map') return { kind: 'map', key: { kind: 'string' }, value: unconverted(type.value) };
  return 'item' in type ? { kind: type.kind, item: unconverted(type.item) } : AS_GIVEN;
}
