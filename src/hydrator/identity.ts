import { idKeysOf, joinId } from '../metadata/ids.js';
import type { Plan, PropertyPlan } from '../plan/plan.js';
import { findState } from './document/members.js';
import { textOf } from './document/xml-values.js';
import type { HydrateSettings } from './options.js';
import { resourceOf } from './resource-of.js';
import type { Source } from './source.js';

/** What tells one resource from another, as far as it is known. */
export interface Identity {
  readonly id?: string | undefined;
  readonly href?: string | undefined;
}

/** A string with a slash or a scheme is an href. Any other scalar is an id. */
export function isHref(value: unknown): value is string {
  return typeof value === 'string' && /\/|^[a-z][a-z\d+.-]*:/i.test(value);
}

/** The properties that make up the id. None if one is hidden, since a hidden id must not be found by guessing. */
export function idPropertiesOf(plan: Plan): PropertyPlan[] {
  const properties = idKeysOf(plan.definition).map((key) => plan.property(key));
  return properties.every(({ shown }) => shown) ? properties : [];
}

export function identityIn(plan: Plan, source: Source): Identity {
  const parts = idPropertiesOf(plan).map((property) => textOf(findState(property, source), source));
  return { id: spellId(parts), href: source.href };
}

export function idOfObject(plan: Plan, object: object, context: unknown): string | undefined {
  return spellId(idPropertiesOf(plan).map(({ get, key }) => (get ? get(object, context) : Reflect.get(object, key))));
}

export function hrefOfObject(plan: Plan, object: object, { selfHref }: HydrateSettings): string | undefined {
  return selfHref?.(object, plan.target) ?? resourceOf(object)?.href;
}

/** Whether the input names this object. Undefined when the two have nothing to be compared by. */
export function isNamed(given: Identity, plan: Plan, object: object, settings: HydrateSettings): boolean | undefined {
  const id = given.id === undefined ? undefined : idOfObject(plan, object, settings.context);
  if (id !== undefined) return given.id === id;
  const href = given.href === undefined ? undefined : hrefOfObject(plan, object, settings);
  if (given.href === undefined || href === undefined) return undefined;
  // Either may have been written under a base URL.
  const [short, long] = given.href.length < href.length ? [given.href, href] : [href, given.href];
  return short === long || (short.startsWith('/') && long.endsWith(short));
}

/** An id as text. Undefined if a part is missing, or is no value that an id can have. */
export function spellId(parts: readonly unknown[]): string | undefined {
  const isPart = (part: unknown): boolean =>
    part !== undefined && part !== null && (typeof part !== 'object' || hasOwnText(part));
  if (parts.length === 0 || !parts.every(isPart)) return undefined;
  return parts.length === 1 ? String(parts[0]) : joinId(parts);
}

/** True of an ObjectId or a UUID, and of nothing that a document holds. */
function hasOwnText(id: object): boolean {
  return (
    !Array.isArray(id) &&
    !Object.hasOwn(id, 'toString') &&
    id.toString !== Object.prototype.toString &&
    'toString' in id
  );
}
