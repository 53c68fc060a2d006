import type { Members } from '../data/members.js';
import type { PropertyDefinition } from '../metadata/definition.js';
import { describe } from '../metadata/prototypes.js';
import type { Target } from '../metadata/value-type.js';
import { capitalize } from './naming.js';
import type { Getter, PropertyPlan, Scope } from './plan.js';

/** How a property is reached. `get` and `set` are undefined where `object[key]` does it. */
export interface Access extends Pick<PropertyPlan, 'get' | 'set'> {
  /** False for a method, or a getter with no setter. */
  readonly writable: boolean;
  /** True for a getter with no setter, whose value only a constructor can take. */
  readonly constructed: boolean;
  /** The key without the `#` of a private field or the `get` of a method. */
  readonly label: string;
}

export function accessOf(
  target: Target,
  key: string,
  property: PropertyDefinition,
  byMethod: boolean,
  scope: Pick<Scope, 'getter'>,
): Access {
  const member = describe(target, key);
  const isMethod = typeof member?.value === 'function';
  const bare = key.replace(/^#/, '');
  const label = isMethod ? bare.replace(/^get(\p{Lu})/u, (_, first: string) => first.toLowerCase()) : bare;
  const conventional = (prefixes: readonly string[]): string | undefined =>
    byMethod && !isMethod
      ? prefixes.map((prefix) => prefix + capitalize(bare.replace(/^_/, ''))).find((name) => hasMethod(target, name))
      : undefined;
  const getter = property.getter ?? (isMethod ? key : conventional(['get', 'is', 'has']));
  const direct = property.fieldOnly && !property.show && !property.embedded && !member ? ownField(key) : undefined;
  const setter = property.setter ?? conventional(['set']);
  return {
    get: typeof getter === 'string' ? caller(getter, key) : getter === undefined ? direct : scope.getter(getter),
    set: typeof setter === 'string' ? (object, value) => callMethod(object, setter, value) : setter,
    // A getter of the user's own marks a computed value, unless a setter says how to store it.
    writable:
      setter !== undefined ||
      (getter === undefined && (!member || member.set !== undefined || (!member.get && !isMethod))),
    constructed: property.getter === undefined && member?.get !== undefined,
    label,
  };
}

function ownField(key: string): Getter {
  return (object) => (Object.prototype.propertyIsEnumerable.call(object, key) ? (object as Members)[key] : undefined);
}

/** A plain row that stands in for the class has the value where an instance has the method. */
function caller(method: string, key: string): Getter {
  return (object) => {
    const member = (object as Members)[method];
    return typeof member === 'function' ? (member.call(object) as unknown) : (member ?? (object as Members)[key]);
  };
}

export function callMethod(object: object, method: string, argument: unknown): unknown {
  return ((object as Members)[method] as (argument: unknown) => unknown).call(object, argument);
}

export function hasMethod(target: Target, name: string): boolean {
  return typeof describe(target, name)?.value === 'function';
}
