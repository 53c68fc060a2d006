import { DefinitionError } from '../errors/errors.js';
import { Name } from '../formats/writer.js';
import { isThunk } from '../metadata/check.js';
import type { Definition, DiscriminatorDefinition } from '../metadata/definition.js';
import { lineage } from '../metadata/prototypes.js';
import { definitionOf } from '../metadata/registry.js';
import type { Target } from '../metadata/value-type.js';
import type { Draft, PlanSettings } from './draft.js';
import { newInstance } from './guards/rule-names.js';
import type { DiscriminatorPlan } from './plan.js';
import { isReserved } from './property-plan.js';
import { targetOf } from './type-plan.js';

export function planDiscriminator({ definition, target, settings }: Draft): DiscriminatorPlan | undefined {
  if (!definition.discriminator) return undefined;
  const { field, map, fallback } = definition.discriminator;
  if (isReserved(field)) throw new DefinitionError(`has the name '${field}', which is reserved.`);
  const all = Object.entries(map).map(([value, thunk]) => [value, targetOf(thunk)] as const);
  const fits = (other: Target): boolean => typeof target !== 'function' || lineage(other).includes(target);
  const fallbackTarget = fallback && targetOf(fallback);
  const ancestors = lineage(target).reverse();
  // A fallback keeps the value it was read with, so it does not take on that of its base class.
  const candidates = target === fallbackTarget ? [target] : ancestors;
  const value = candidates.flatMap((one) => all.filter(([, subtype]) => subtype === one))[0]?.[0];
  return {
    name: new Name(field, true, definition.discriminator.xml),
    value,
    written: value === undefined ? value : writtenAs(value, definition.discriminator, target, definition, settings),
    subtypes: new Map(all.filter(([, subtype]) => fits(subtype))),
    fallback: fallbackTarget && fits(fallbackTarget) ? fallbackTarget : undefined,
  };
}

/** A class whose own subtypes are told apart by another member still has to say what it is among its base's. */
export function withOuterDiscriminators(target: Target, definition: Definition, settings: PlanSettings): Definition {
  if (!definition.discriminator) return definition;
  const ancestors = lineage(target).reverse();
  const properties = { ...definition.properties };
  const seen = new Set([definition.discriminator.field]);
  for (const ancestor of ancestors) {
    const outer = definitionOf(ancestor)?.discriminator;
    if (!outer || seen.has(outer.field)) continue;
    seen.add(outer.field);
    const entries = Object.entries(outer.map ?? {}).filter(([, thunk]) => isThunk(thunk));
    const value = ancestors.flatMap((one) => entries.filter(([, thunk]) => thunk() === one))[0]?.[0];
    if (value === undefined) continue;
    const written = writtenAs(value, outer, target, definition, settings);
    properties[outer.field] = { name: outer.field, show: true, getter: () => written };
  }
  return { ...definition, properties };
}

/** The keys of a map are always text. One stands for a number where the class has a number in that field. */
function writtenAs(
  value: string,
  discriminator: DiscriminatorDefinition,
  target: Target,
  { properties = {} }: Definition,
  settings: PlanSettings,
): string | number {
  if (String(Number(value)) !== value || !Number.isFinite(Number(value))) return value;
  const fields = newInstance(target) as Record<string, unknown>;
  const isField = (key: string): boolean => (properties[key]?.name ?? settings.name(key)) === discriminator.field;
  const key = [...Object.keys(properties), ...Object.keys(fields)].find(isField) ?? discriminator.field;
  const type = properties[key]?.type;
  const isNumber =
    type === undefined
      ? typeof fields[key] === 'number' || 'numbers' in discriminator
      : type === 'integer' ||
        type === 'number' ||
        (typeof type === 'function' && type() === Number) ||
        (typeof type === 'object' && type.kind === 'enum' && type.values.includes(Number(value)));
  return isNumber ? Number(value) : value;
}
