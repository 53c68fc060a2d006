import { isPlainObject } from '../../data/members.js';
import { declaredParts } from '../../metadata/parts.js';
import { lineage } from '../../metadata/prototypes.js';
import type { Class, Target } from '../../metadata/value-type.js';
import type { Plan, PropertyPlan, Scope } from '../../plan/plan.js';

/** The options of class-transformer that hide a property without a decorator on it. */
export interface Withholding {
  readonly strategy?: string;
  readonly excludeExtraneousValues?: boolean;
  readonly excludePrefixes?: readonly string[];
}

/** A property that would be written, and the option that hides it from class-transformer. */
export interface Withheld {
  readonly property: string;
  readonly option: keyof Withholding;
}

export function withholdsAny({ strategy, excludeExtraneousValues, excludePrefixes = [] }: Withholding): boolean {
  return strategy === 'excludeAll' || excludeExtraneousValues === true || excludePrefixes.length > 0;
}

/** @param type The class of plain rows at the root. */
export function findWithheld(
  root: unknown,
  type: Target | undefined,
  scope: Scope,
  options: Withholding,
): Withheld | undefined {
  // A map visits what is added on the way, and each object once.
  const found = new Map<unknown, Target | undefined>([[root, type]]);
  for (const [value, declared] of found) {
    if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) continue;
    if (Array.isArray(value) || value instanceof Set || value instanceof Map) {
      for (const item of value.values()) found.set(item, declared);
      continue;
    }
    const plan = planOf(value, declared, scope);
    if (plan === undefined && 'toJSON' in value) continue;
    for (const [key, member] of Object.entries(value)) {
      const property = plan?.property(key);
      if (property?.shown === false) continue;
      const option = plan && property && optionAgainst(property, plan, options);
      if (option) return { property: `${plan.name}.${key}`, option };
      found.set(member, property?.type?.kind === 'object' ? property.type.target : undefined);
    }
  }
  return undefined;
}

function planOf(object: object, declared: Target | undefined, scope: Scope): Plan | undefined {
  if (isPlainObject(object)) return declared && scope.plan(declared);
  const prototype = Object.getPrototypeOf(object) as object;
  const isOrdinary = !('toJSON' in object) && scope.handlerFor(prototype) === undefined;
  return scope.planFor(prototype) ?? (isOrdinary ? scope.plan(object.constructor as Class) : undefined);
}

/** What this package's own decorators declare is meant for HAL, whatever class-transformer would do with it. */
function optionAgainst({ key, definition }: PropertyPlan, plan: Plan, options: Withholding): keyof Withholding | false {
  const parts = lineage(plan.target).flatMap(declaredParts);
  if (parts.some(({ properties = {} }) => Object.hasOwn(properties, key))) return false;
  if (options.excludePrefixes?.some((prefix) => key.startsWith(prefix))) return 'excludePrefixes';
  // A class that exposes nothing was not written for these options.
  if (definition.show || !plan.properties.some((other) => other.definition.show)) return false;
  if (options.excludeExtraneousValues) return 'excludeExtraneousValues';
  return options.strategy === 'excludeAll' && plan.definition.exclusionPolicy !== 'none' && 'strategy';
}
