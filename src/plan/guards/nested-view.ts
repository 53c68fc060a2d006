import { DefinitionError } from '../../errors/errors.js';
import { pathTo } from '../../errors/path.js';
import type { PropertyDefinition } from '../../metadata/definition.js';
import { targetIn } from '../nested/value-scope.js';
import type { Scope, TypePlan } from '../plan.js';

const MISTAKE =
  "has 'view', which chooses the view of the objects it holds, but it holds none that has a definition. " +
  "To show the property only in some views, use 'views'.";

/** `view` is one letter from `views`. Where it can have no effect, the property was meant to be restricted. */
export function guardView(
  owner: string,
  key: string,
  property: PropertyDefinition,
  type: TypePlan | undefined,
  scope: Scope,
): PropertyDefinition {
  if (!isUnsure(property) || targetIn(type?.kind === 'handler' ? type.wire : type)) return property;
  if (type !== undefined && type.kind !== 'handler') throw new DefinitionError(MISTAKE);
  const { serialize } = property;
  return {
    ...property,
    serialize: (found, object, context) => {
      const value = serialize ? serialize(found, object, context) : found;
      checkView(owner, key, property, value, scope);
      return value;
    },
  };
}

/** Refuses a value on which the property's `view` has no effect. */
export function checkView(
  owner: string,
  key: string,
  property: PropertyDefinition,
  value: unknown,
  scope: Scope,
): void {
  if (isUnsure(property) && isBareData(value, scope)) {
    throw new DefinitionError(`${pathTo(owner, key)} ${MISTAKE}`, { path: owner });
  }
}

function isUnsure({ view, embedded, views }: PropertyDefinition): boolean {
  return view !== undefined && !embedded && !views?.length;
}

/** Whether a value has data in it, and nothing that has a definition or may turn into something that has. */
function isBareData(root: unknown, scope: Scope): boolean {
  const values = new Set([root]);
  let hasData = false;
  for (const value of values) {
    if (value === null || value === undefined) continue;
    if (typeof value !== 'object' || value instanceof Date || ArrayBuffer.isView(value)) hasData = true;
    else if (Array.isArray(value) || value instanceof Set || value instanceof Map) {
      if (scope.planOf(value, 0)) return false;
      for (const item of value.values()) values.add(item);
    } else if (
      scope.planOf(value, 0) ||
      ['then', 'toJSON', Symbol.iterator, Symbol.asyncIterator].some((key) => key in value)
    ) {
      return false;
    } else for (const member of Object.values(value)) values.add(member);
  }
  return hasData;
}
