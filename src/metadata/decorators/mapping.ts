import {
  callPrivate,
  argumentOf,
  optionsOf,
  takesNothing,
  classDecorator,
  decorator,
  propertyDecorator,
  classOrPropertyDecorator,
  type OnClass,
  type OnMember,
} from './decorate.js';
import type { Definition, DiscriminatorDefinition, Hook, HookName, Policy, PropertyDefinition } from '../definition.js';
import type { EmbedProvider } from '../embed-definition.js';
import type { LinkDefinition, LinkOptions, LinkProvider } from '../link-definition.js';

/** Anything `define` takes, as a decorator: `name`, `title`, `construct`, `schema` and so on. */
export function Define<T>(definition: Definition<T>): OnClass<T> {
  return classDecorator(definition);
}

/** With `all`, only properties that have `@Show` are written. The default is `none`. */
export function ExclusionPolicy(policy: Policy): OnClass {
  return classDecorator({ exclusionPolicy: argumentOf('ExclusionPolicy', policy) });
}

/** The property is never written, set or described. On a class, that holds for its instances wherever they appear. */
export function Hide(): OnClass & OnMember;
export function Hide(...given: unknown[]): OnClass & OnMember {
  takesNothing('Hide', given);
  return classOrPropertyDecorator({ hide: true });
}

/** The property is written, under any policy. With `when`, only while that holds. */
export function Show<T = Loose>(options: Pick<PropertyDefinition<T>, 'when'> = {}): OnMember {
  return propertyDecorator({ show: true, ...optionsOf('Show', options) });
}

/** Sets the name, type, constraints or transforms of a property. */
export function Property<T = Loose>(options: PropertyDefinition<T> = {}): OnMember {
  return propertyDecorator(optionsOf('Property', options));
}

/** The property shows only in these views. */
export function View(...names: string[]): OnMember {
  return propertyDecorator({ views: names });
}

/** The first version that has the property. */
export function Since(version: string): OnMember {
  return propertyDecorator({ since: argumentOf('Since', version) });
}

/** The last version that has the property. */
export function Until(version: string): OnMember {
  return propertyDecorator({ until: argumentOf('Until', version) });
}

/**
 * Declares a link, by URI template or by options.
 *
 * @example @Link('cancel', { href: '/orders/{id}/cancel', when: (order) => order.status === 'open' })
 */
export function Link<T = Loose>(rel: string, target: string | LinkOptions<T>): OnClass<T> {
  return classDecorator({ links: [typeof target === 'string' ? { rel, href: target } : { ...target, rel }] });
}

/** Declares several links, or a function that computes links at run time. */
export function LinkCollection<T = Loose>(
  links: readonly (LinkDefinition<T> | LinkProvider<T>)[] | LinkProvider<T>,
): OnClass<T> {
  return classDecorator({ links: typeof links === 'function' ? [links] : links });
}

/** The value goes in `_embedded`, under the property's name or the rel given. */
export function Embedded<T = Loose>(options: string | (PropertyDefinition<T> & { rel?: string }) = {}): OnMember {
  const { rel, ...property } = typeof options === 'string' ? { rel: options } : options;
  return propertyDecorator({ ...property, embedded: rel ?? true });
}

/**
 * Declares a function that computes embeds at run time.
 *
 * @example @EmbeddedCollection((order) => order.parcels.map((value) => ({ rel: value.carrier, value })))
 */
export function EmbeddedCollection<T = Loose>(provider: EmbedProvider<T>): OnClass<T> {
  return classDecorator({ embeds: [provider] });
}

/** Reads and sets the property through these methods or functions. */
export function Accessor<T = Loose>(options: Pick<PropertyDefinition<T>, 'getter' | 'setter'>): OnMember {
  return propertyDecorator(options);
}

/** With `method`, properties are read by `getX`, `isX` or `hasX` and set by `setX`. On a class or a property. */
export function AccessType(access: 'property' | 'method'): OnClass & OnMember {
  return classOrPropertyDecorator({ access });
}

/** Orders properties by their name on the wire, or puts the listed ones first. */
export function AccessorOrder(order: 'alphabetical' | readonly string[]): OnClass {
  return classDecorator({ order });
}

/** The value's own properties stand in its place. */
export function Inline(): OnMember {
  return propertyDecorator({ inline: true });
}

/** The property is written but never set from input. On a class, that holds for all its properties. */
export function ReadOnly(): OnClass & OnMember;
export function ReadOnly(...given: unknown[]): OnClass & OnMember {
  takesNothing('ReadOnly', given);
  return classOrPropertyDecorator({ readOnly: true });
}

/** The property is set from input but never written. */
export function WriteOnly(): OnMember;
export function WriteOnly(...given: unknown[]): OnMember {
  takesNothing('WriteOnly', given);
  return propertyDecorator({ writeOnly: true });
}

/**
 * The property is left out when it is null, an empty string, or an empty list, map or plain object. With `written`,
 * also when it is an object of which nothing would be written.
 */
export function SkipWhenEmpty(judged?: 'written'): OnMember {
  return propertyDecorator({ skipWhenEmpty: judged ?? true });
}

/** Writes this many levels in full from the property on. Objects at the next level hold only their self link. */
export function MaxDepth(levels: number): OnMember {
  return propertyDecorator({ maxDepth: levels });
}

/** Tells the subclasses of this class apart by one member of the document. */
export function Discriminator(options: DiscriminatorDefinition): OnClass {
  return classDecorator({ discriminator: options });
}

/** The method is called with the caller's context before the object is written. */
export function PreSerialize(): OnMember {
  return hook('preSerialize');
}

/** The method is called with the caller's context after the object is written. */
export function PostSerialize(): OnMember {
  return hook('postSerialize');
}

/** The method is called with the caller's context once `deserialize` has filled the object. */
export function PostDeserialize(): OnMember {
  return hook('postDeserialize');
}

function hook(name: HookName): OnMember {
  return decorator(undefined, (member) => {
    const call: Hook = member.access ? (object, context) => callPrivate(member, object, context) : member.key;
    return { hooks: { [name]: call } };
  });
}

/**
 * The object's type in a callback that does not annotate it. TypeScript cannot pass the decorated class to a
 * decorator's arguments, so this is as loose as parsed JSON.
 */
type Loose = ReturnType<typeof JSON.parse>;
