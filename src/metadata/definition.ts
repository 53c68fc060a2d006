import type { Callback } from './callback.js';
import type { EmbedProvider } from './embed-definition.js';
import type { Expression } from './expression.js';
import type { FormDefinition, InputType } from './form-definition.js';
import type { LinkDefinition, LinkProvider } from './link-definition.js';
import type { RouteDefinition } from './routes/route-options.js';
import type { Target, ValueType } from './value-type.js';
import type { Visibility } from './visibility/visibility.js';

export type { Visibility };
export type { Handler } from './value-type.js';

/** `whiteList` means `none` and `blackList` means `all`, as in the PHP library Represent. */
export type Policy = 'none' | 'all' | 'whiteList' | 'blackList';

/** What `deserialize` enforces and schemas and forms describe. */
export interface Constraints {
  title?: string;
  description?: string;
  /** Input must have it, unless it updates an object, and it must not be null. */
  required?: boolean;
  minimum?: number;
  maximum?: number;
  /** Of a string in code points, or of a list in items. */
  minLength?: number;
  maxLength?: number;
  pattern?: string | RegExp;
}

/** How a property looks in XML. */
export interface PropertyXml {
  attribute?: boolean;
  /** The entries of its map are attributes of its object's element. */
  attributeMap?: boolean;
  value?: boolean;
  cdata?: boolean;
  list?: { inline?: boolean; entry?: string };
  map?: { inline?: boolean; entry?: string; keyAttribute?: string };
  /** The URI of its namespace. */
  namespace?: string;
}

/** Everything that can be said about one property. */
export interface PropertyDefinition<T = unknown> extends Visibility<T>, Constraints {
  /** The name on the wire. The naming strategy does not change it. */
  name?: string;
  type?: ValueType;
  hide?: boolean;
  /** True shows it under any policy. False hides it. */
  show?: boolean;
  /** Goes in `_embedded`, under its own name or the rel given. */
  embedded?: boolean | string;
  /** The view for the objects it holds, in place of the caller's. To restrict the property itself, use `views`. */
  view?: string | readonly string[];
  /** A method's name, a function or an expression. With one, the property need not exist on the object. */
  getter?: string | Callback<[object: T, context: unknown], unknown> | Expression;
  setter?: string | Callback<[object: T, value: unknown, context: unknown], unknown>;
  access?: 'property' | 'method';
  /** The value's own properties stand in its place. */
  inline?: boolean;
  readOnly?: boolean;
  writeOnly?: boolean;
  /**
   * Left out when null, an empty string, or a list, map or plain object with nothing in it. With `written`, also when
   * it is an object of which nothing would be written.
   */
  skipWhenEmpty?: boolean | 'written';
  /** How many levels of embeds are written in full from here, this one included. */
  maxDepth?: number;
  /** Changes the value on its way out, before `type` applies. Not called for null or undefined. */
  serialize?: Callback<[value: unknown, object: T, context: unknown], unknown>;
  /** Changes the value on its way in, after `type` applied. Not called for null. */
  deserialize?: Callback<[value: unknown, context: unknown], unknown>;
  /** The kind of control that forms offer for it, such as `password`. Default: by its `type`. */
  inputType?: InputType;
  xml?: PropertyXml;
  /** @internal Other properties are embedded under the same rel, which is therefore a list. */
  sharesRel?: true;
  // The rest is for what another library's metadata means and the keys above cannot say.
  /** @internal Adjusts the merged rules for one view and version. */
  scoped?: (property: PropertyDefinition, views: readonly string[], version: string | undefined) => PropertyDefinition;
  /** @internal More names under which input may have it. */
  aliases?: readonly string[];
  /** @internal Unless it has `show`, it is written only as an own enumerable field. */
  fieldOnly?: true;
  /** @internal An instance of a subclass shows no more than the class that `type` names. */
  bounded?: true;
  /** @internal Tells apart the classes that this property alone may hold. */
  subtypes?: DiscriminatorDefinition;
  /** @internal Changes the input before `type` applies. */
  prepare?: (raw: unknown) => unknown;
  /** @internal Runs in place of `deserialize`, also on null, and sees the whole object in the input. */
  fromInput?: { transform(value: unknown, input: unknown): unknown; whenAbsent: boolean };
}

/** Tells subtypes apart by one member of the document. */
export interface DiscriminatorDefinition {
  /** The member's name on the wire. */
  field: string;
  map: Readonly<Record<string, () => Target>>;
  /** The class for a value that `map` does not have. */
  fallback?: () => Target;
  /** With `attribute`, XML has it as an attribute and not as an element. */
  xml?: { attribute?: boolean };
  /** @internal The keys of `map` that spell a number are written as numbers. */
  numbers?: true;
}

/** A method's name, or a function of the object and the caller's context. */
export type Hook<T = unknown> = string | Callback<[object: T, context: unknown], unknown>;

export const HOOK_NAMES = ['preSerialize', 'postSerialize', 'postDeserialize'] as const;
export type HookName = (typeof HOOK_NAMES)[number];

/** The part of the Standard Schema interface that is used here. Zod, Valibot and ArkType have it. */
export interface StandardSchema {
  readonly '~standard': { readonly validate: (value: unknown) => unknown };
}

/** All that is declared about a class or shape. Decorators, `define` and files all produce this. */
export interface Definition<T = unknown> {
  /** Takes over the rules of classes or shapes that are no ancestors, such as the source of Nest's `PartialType`. */
  extends?: Target | (() => Target) | readonly (Target | (() => Target))[];
  /** The name used in errors and schemas. Default: the class's name. Not inherited. */
  name?: string;
  title?: string;
  description?: string;
  /** The rel under which a list of these is embedded. Default `items`. */
  rel?: string;
  /** The property that identifies a row in a store, or the properties of a composite id. Default `id`. */
  id?: string | readonly string[];
  exclusionPolicy?: Policy;
  /** Its instances are never written or read, wherever they appear. */
  hide?: boolean;
  /** Input sets none of its properties, except those that say `readOnly: false` or `writeOnly`. */
  readOnly?: boolean;
  access?: 'property' | 'method';
  /** By name on the wire, or the properties that come first. */
  order?: 'alphabetical' | readonly string[];
  properties?: Readonly<Record<string, PropertyDefinition<T>>>;
  links?: readonly (LinkDefinition<T> | LinkProvider<T>)[];
  /** Functions that compute more embeds at run time. */
  embeds?: readonly EmbedProvider<T>[];
  discriminator?: DiscriminatorDefinition;
  hooks?: { readonly [Name in HookName]?: Hook<T> | readonly Hook<T>[] };
  /** Makes the instance for `deserialize`, from the converted values by property. */
  construct?: Callback<[values: Partial<T>, context: unknown], T>;
  /** Checks the converted values, by property, during `deserialize`. */
  schema?: StandardSchema;
  xml?: { root?: string; namespaces?: Readonly<Record<string, string>> };
  routes?: readonly RouteDefinition<T>[];
  forms?: readonly FormDefinition<T>[];
  /** @internal Input is a server's answer, which may have members that the class knows nothing of. */
  fromServer?: true;
  /** @internal Restricted properties that a mapped type leaves out. An object may have them all the same. */
  unwritten?: readonly string[];
  /** @internal The name of a mapped type among its origins whose source is not known. */
  untraced?: string;
}
