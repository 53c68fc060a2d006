import { DefinitionError } from '../errors/errors.js';
import { withExpressions } from './code/roles.js';
import { hasMangledName } from './compiled/mangled-name.js';
import type { Definition } from './definition.js';
import { kinOf, resolve } from './extends/resolve.js';
import type { LinkOptions } from './link-definition.js';
import { addDefinition, declaredParts, stampOf } from './parts.js';
import { lineage } from './prototypes.js';
import type { Class, GuardedClass, Target } from './value-type.js';

/** Every part declared with this package that goes into the definition of a target. */
export function partsOf(target: Target): Definition[] {
  return [...new Set([...lineage(target), ...kinOf(target)])].flatMap(declaredParts).map(withExpressions);
}

const resolved = new WeakMap<Target, { stamp: number | undefined; definition: Definition | undefined }>();

/** The definition of a class merged with all that it inherits or takes over, or undefined if there is none. */
export function definitionOf<T>(target: Target<T>): Definition<T> | undefined {
  const stamp = stampOf(target);
  let entry = resolved.get(target);
  if (stamp === undefined || entry?.stamp !== stamp)
    resolved.set(target, (entry = { stamp, definition: resolve(target) }));
  return entry.definition as Definition<T> | undefined;
}

/**
 * The name of a class or shape in errors and schemas: its definition's `name`, or else its own. A class whose name a
 * minifier has mangled is called `Resource`.
 */
export function displayName(target: Target): string {
  return givenName(target) ?? (hasMangledName(target) ? 'Resource' : target.name || 'Object');
}

function givenName(target: Target): string | undefined {
  // Mongoose calls the class of every model `model`, and keeps the real name here.
  const { modelName, base } = target as { modelName?: unknown; base?: unknown };
  return definitionOf(target)?.name ?? (typeof modelName === 'string' && base ? modelName : undefined);
}

/** Refuses a mangled name where clients would come to depend on it, as in a schema or the name of a route. */
export function requireName(target: Target): void {
  if (!hasMangledName(target) || givenName(target) !== undefined) return;
  const keys = Object.keys(definitionOf(target)?.properties ?? {}).slice(0, 3);
  throw new DefinitionError(
    `The class '${target.name}'${keys.length > 0 ? ` (with ${keys.join(', ')})` : ''} has a name that a minifier seems ` +
      "to have mangled, and clients would see it. Declare its name, as in @Define({ name: 'Order' }), or have the " +
      'minifier keep class names.',
  );
}

type InstanceOf<C extends GuardedClass> = C extends Class<infer T> ? T : C['prototype'];

/**
 * Declares how a class is represented, without decorators. A second call adds to the first.
 *
 * @example define(Order, { links: [{ rel: 'self', route: 'order' }], properties: { riskScore: { hide: true } } });
 */
export function define<C extends GuardedClass>(target: C, definition: Definition<InstanceOf<C>>): C {
  if (typeof target !== 'function' || !target.prototype || (target as unknown) === Object) {
    throw new DefinitionError('define() takes a class. For plain rows, use shape().');
  }
  addDefinition(target, definition);
  return target;
}

/** Adds a subtype to the discriminator of a base class, as a plug-in would. */
export function registerSubtype<T>(base: Class<T>, value: string, subtype: Class<T>): void {
  const field = definitionOf(base)?.discriminator?.field;
  if (field === undefined) throw new DefinitionError(`${displayName(base)} has no discriminator to add '${value}' to.`);
  addDefinition(base, { discriminator: { field, map: { [value]: () => subtype } } });
}

/** One row of a metadata map. */
export interface ResourceMapping {
  type: Class;
  /** The route of its self link. */
  route: string;
  params?: LinkOptions['params'];
  /** The rel under which a list of them is embedded. */
  rel?: string;
}

/** Names the route and rel of several classes at once, for classes that cannot be decorated. */
export function mapResources(mappings: readonly ResourceMapping[]): void {
  const stray = mappings.flatMap(Object.keys).find((key) => !['type', 'route', 'params', 'rel'].includes(key));
  if (stray !== undefined) {
    throw new DefinitionError(
      `mapResources() takes type, route, params and rel, but not '${stray}'. Use define() for it.`,
    );
  }
  for (const { type, route, params, rel } of mappings) define(type, { rel, links: [{ rel: 'self', route, params }] });
}
