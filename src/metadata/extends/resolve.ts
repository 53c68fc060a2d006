import { DefinitionError } from '../../errors/errors.js';
import { annotatedFields } from '../compiled/annotations.js';
import type { Definition } from '../definition.js';
import { addUp, inherit } from '../merge.js';
import { DEFINITIONS, declaredParts, partsFor } from '../parts.js';
import { lineage } from '../prototypes.js';
import type { Target } from '../value-type.js';
import { mappedTypeOf, type MappedType } from './mapped-type.js';
import { sideBySide, type Side } from './side-by-side.js';
import { narrow, onlyRestrictions, takeOver } from './take-over.js';

/**
 * Merges all that is declared for a target: on itself, on its ancestors and on the classes whose rules it takes over.
 *
 * @param named What `extends` names further out.
 * @param within The targets that led here.
 */
export function resolve(
  target: Target,
  named: readonly Target[] = [],
  within: readonly Target[] = [],
): Definition | undefined {
  const path = [...within, target];
  if (within.includes(target)) {
    throw new DefinitionError(`'extends' goes round in a circle: ${path.map(({ name }) => name).join(', ')}.`);
  }
  const family = lineage(target);
  const [eldest = target] = family;
  const mapped = mappedTypeOf(eldest);
  const wanted = [...named, ...family.flatMap(extendedBy)];
  let merged = mapped && fromMapped(eldest, mapped, wanted, path);
  const covered = mapped?.complete === false ? wanted : withOrigins(eldest, originsOf);
  for (const one of family) {
    const others = extendedBy(one).filter(
      (other) => !covered.includes(other) && !lineage(one).slice(0, -1).includes(other),
    );
    const taken = others.map((other) => takeOver(other, resolve(other, [], path) ?? {}));
    if (taken.length > 0)
      merged = sideBySide([merged ?? [], taken].flat().map((definition) => ({ definition, fields: [] })));
    const parts = partsFor(one, target);
    if (merged) merged = inherit(merged, addUp(parts));
    else if (parts.length > 0) merged = addUp(parts);
  }
  return merged;
}

/** A mapped type has all rules of a source that `extends` names, and only the restricting ones of any other. */
function fromMapped(
  target: Target,
  mapped: MappedType,
  named: readonly Target[],
  path: readonly Target[],
): Definition | undefined {
  if (!mapped.complete && named.length === 0) return { untraced: target.name };
  const sources = new Set([
    ...mapped.sources.keys(),
    ...(mapped.complete ? [] : named.filter((one) => !path.includes(one))),
  ]);
  const sides = [...sources].map((source) => {
    const fields = [...(mapped.sources.get(source) ?? []), ...annotatedFields(source)];
    const declared = resolve(source, named, path);
    const whole = declared && takeOver(source, declared, fields);
    const isNamed = withOrigins(source, originsOf).some((one) => named.includes(one));
    return { definition: whole && (isNamed ? whole : onlyRestrictions(whole)), fields };
  });
  if (sides.every(({ definition }) => definition === undefined)) return undefined;
  return narrow(sideBySide(sides.map(({ definition = {}, fields }): Side => ({ definition, fields }))), mapped);
}

/** A target and every class or shape that it has rules from. */
export function kinOf(target: Target): Target[] {
  return withOrigins(target, (one) => [...originsOf(one), ...extendedBy(one)]);
}

/** Those of its kin that a target has a property from. The source of a mapped type that leaves it out is none. */
export function kinWith(target: Target, key: string): Target[] {
  return withOrigins(target, (one) => {
    if (mappedTypeOf(one)?.omits([key]).length) return [];
    const origins = withOrigins(one, originsOf);
    return [...originsOf(one), ...extendedBy(one).filter((other) => !origins.includes(other))];
  });
}

function originsOf(target: Target): Target[] {
  return [...lineage(target), ...(mappedTypeOf(target)?.sources.keys() ?? [])];
}

function withOrigins(target: Target, next: (one: Target) => Target[]): Target[] {
  const found = new Set([target]);
  for (const one of found) for (const origin of next(one)) found.add(origin);
  return [...found];
}

function extendedBy(target: Target): Target[] {
  return declaredParts(target).flatMap((part) => {
    if (!('extends' in Object(part))) return [];
    return [part.extends].flat().map((given): Target => {
      const found: unknown = isLazy(given) ? given() : given;
      if (typeof found === 'function' ? found.prototype : DEFINITIONS in Object(found)) return found as Target;
      throw new DefinitionError(
        `${target.name}: extends must be a class or shape, or a list of them. In an import cycle, write () => Class.`,
      );
    });
  });
}

/** Below ES2015 an arrow function is compiled to an anonymous one, which has a prototype as a class does. */
function isLazy(given: unknown): given is () => unknown {
  return typeof given === 'function' && (!given.prototype || /^function\s*\(\)\s*\{\s*return\b/.test(String(given)));
}
