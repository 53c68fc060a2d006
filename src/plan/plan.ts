import type { Name, XmlElement } from '../formats/writer.js';
import type { UrlMaker } from '../links/routes.js';
import type { Template } from '../links/uri-template.js';
import type { Definition, Handler, HookName, PropertyDefinition } from '../metadata/definition.js';
import type { LinkDefinition } from '../metadata/link-definition.js';
import type { Class, ScalarType, Target, ValueType } from '../metadata/value-type.js';
import type { Model } from '../models/model.js';

/** A function of an object and the caller's context. */
export type Getter = (object: object, context: unknown) => unknown;

/** A declared type with its classes and handlers looked up. A `loose` one is of the value or of each of its items. */
export type TypePlan = ExactType & { readonly loose?: true };

type ExactType =
  | { readonly kind: ScalarType }
  | { readonly kind: 'enum'; readonly values: readonly (string | number)[] }
  | { readonly kind: 'list' | 'set'; readonly item: TypePlan }
  | { readonly kind: 'map'; readonly key: TypePlan; readonly value: TypePlan }
  | ObjectType
  | HandledType;

interface ObjectType {
  readonly kind: 'object';
  readonly target: Target;
  /** Set for a relation of a model, which may stand as the other row's key, of this type. */
  readonly key?: TypePlan | undefined;
}

interface HandledType {
  readonly kind: 'handler';
  readonly handler: Handler;
  readonly wire: TypePlan | undefined;
  /** The handler reads more forms than `wire`, so it gets the input as it is. */
  readonly lenient?: true;
  /** More keywords for the JSON Schema of `wire`. */
  readonly schema?: Readonly<Record<string, string>> | undefined;
  /** Set where the type is `Array`, `Set`, `Map` or a subclass, and says nothing of what it holds. */
  readonly container?: Class | undefined;
}

/** One property, as it is in one view and version. */
export interface PropertyPlan {
  /** The property's name on the object. */
  readonly key: string;
  /** Its name on the wire, which for an embed is its rel. */
  readonly name: Name;
  /** Empty for a property that nothing declares. */
  readonly definition: PropertyDefinition;
  readonly declared: boolean;
  /** Whether output has it, subject to `when`. */
  readonly shown: boolean;
  /** Whether input may set it, subject to `when`. */
  readonly settable: boolean;
  /** Always false for a generic serializer. */
  readonly embedded: boolean;
  readonly type: TypePlan | undefined;
  readonly when: ((object: object, context: unknown) => boolean) | undefined;
  /** Undefined when `object[key]` does it. */
  readonly get: Getter | undefined;
  readonly set: ((object: object, value: unknown, context: unknown) => void) | undefined;
  /** Gives the plans for the value. It differs from the owner's when the property names a view. */
  readonly scope: Scope;
  /** Whether the value is transformed, skipped when empty or cut at a depth. */
  readonly adjusted: boolean;
  /** Shown state that is read straight from the object and written as it is, with no condition or transform. */
  readonly simple: boolean;
}

/** How a value is taken from an object. */
export interface Reading {
  readonly get: Getter;
  /** Set where `get` gives `object[key]`, or `orElse(object)` if that is undefined. */
  readonly direct?: { readonly key: string; readonly orElse: (object: object) => unknown } | undefined;
}

/** A value that a link needs. */
export interface LinkInput extends Reading {
  readonly name: string;
  /** Whether null drops the link, as it does in a path and does not in a query. */
  readonly needed: boolean;
}

/** Where a link's href comes from. For `url` and `of`, the first input gives the URL or the other object. */
export type HrefPlan =
  | { readonly kind: 'template'; readonly template: Template }
  | {
      readonly kind: 'function';
      readonly route: string;
      readonly make: UrlMaker;
      readonly fallback: (name: string) => Getter;
    }
  | { readonly kind: 'of'; readonly type: Target | undefined }
  | { readonly kind: 'url' };

/** One link, with its template parsed and its inputs compiled. */
export interface LinkPlan {
  readonly rel: Name;
  readonly definition: LinkDefinition;
  readonly when: PropertyPlan['when'];
  readonly href: HrefPlan;
  readonly inputs: readonly LinkInput[];
  readonly attributes: readonly LinkAttribute[];
  /** Set when plain values only have to be put between pieces of constant text, as for most hrefs. */
  readonly plain: PlainHref | undefined;
}

export interface LinkAttribute {
  readonly name: Name;
  readonly get: Getter;
  /** Set where it is the same text for every object. */
  readonly text: string | undefined;
}

/** The constant text around the inputs of `/orders/{id}/cancel`. `parts` start with the base that was last used. */
export interface PlainHref {
  readonly start: string;
  /** False for an href that has an origin of its own. */
  readonly takesBase: boolean;
  /** Whether it leaves variables to the client. */
  readonly isTemplate: boolean;
  base: string;
  parts: readonly Name[];
}

/** The links of one rel. */
export interface RelPlan {
  readonly name: Name;
  readonly many: boolean;
  readonly links: readonly LinkPlan[];
}

/** How the subtypes of a class are told apart. */
export interface DiscriminatorPlan {
  readonly name: Name;
  /** What this class is written as. Undefined for a base class or fallback that the map does not have. */
  readonly value: string | undefined;
  /** The same as it goes on the wire, which is a number where the class has one in that field. */
  readonly written: string | number | undefined;
  /** This class and its subclasses, by value. */
  readonly subtypes: ReadonlyMap<string, Target>;
  readonly fallback: Target | undefined;
}

/** A definition resolved for one view, version and naming. Visibility is decided here and nowhere else. */
export interface Plan {
  readonly target: Target;
  /** The display name. */
  readonly name: string;
  /** Merged over the class and its ancestors. Empty if none of them has one. */
  readonly definition: Definition;
  readonly scope: Scope;
  /** Whether properties that nothing declares are shown and set. */
  readonly open: boolean;
  /** The declared properties that are shown or settable, in order. */
  readonly properties: readonly PropertyPlan[];
  /** The shown ones among them, split by where they go. */
  readonly state: readonly PropertyPlan[];
  readonly embeds: readonly PropertyPlan[];
  /** The plan for any property of an object, declared or not. A hidden one is neither shown nor settable. */
  property(key: string): PropertyPlan;
  /** Compares properties when the definition has an `order`. */
  readonly compare: ((a: PropertyPlan, b: PropertyPlan) => number) | undefined;
  /** Whether members must be gathered before any is written, to sort them or to flatten inline ones. */
  readonly gathered: boolean;
  /** Empty for a generic serializer, as is `providers`. */
  readonly rels: readonly RelPlan[];
  readonly providers: readonly Getter[];
  /** Plans a link that a provider gave. Undefined if this view or version does not have it. */
  planLink(link: LinkDefinition): LinkPlan | undefined;
  readonly discriminator: DiscriminatorPlan | undefined;
  readonly hooks: { readonly [Hook in HookName]: readonly Getter[] };
  readonly xml: XmlElement | undefined;
  /** Set for the model of an ORM, whose members are gathered for each object. */
  readonly model: ModelPlan | undefined;
  /** Where the builder keeps what it has worked out for this plan. */
  memo: unknown;
}

/** How a model is written. The plan that has it serves for reading and for schemas. */
export interface ModelPlan extends Model {
  /** The plan that the application's rules give alone. It is applied to what the model's own `toJSON` shows. */
  readonly output: Plan;
  /** The columns that its `toJSON` is known to remove. */
  readonly removed: ReadonlySet<string>;
}

/** The plans of one serializer for one view and version. */
export interface Scope {
  readonly views: readonly string[];
  readonly version: string | undefined;
  /** False for a generic serializer. */
  readonly hal: boolean;
  /** Throws a `DefinitionError` with every mistake in the definition. */
  plan(target: Target): Plan;
  /** The plan for instances with this prototype, or undefined if their class has no definition. */
  planFor(prototype: object): Plan | undefined;
  /** The same for an object. Objects at one `depth` of a document are mostly of one class, which saves the look-up. */
  planOf(object: object, depth: number): Plan | undefined;
  /** The plan for a value that is declared as `target`. What the value's own class hides stays hidden. */
  planAs(target: Target, value: object): Plan;
  /** What an adapter says of instances with this prototype, whether or not their class has a definition. */
  modelOf(prototype: object): Model | undefined;
  /** The same serializer and version in another view. */
  inView(view: string | readonly string[]): Scope;
  /** The handler for instances with this prototype. */
  handlerFor(prototype: object): Handler | undefined;
  /** Looks up the classes and handlers of a declared type. */
  typeOf(type: ValueType): TypePlan;
  /** The type of what a handler writes. */
  wireOf(handler: Handler): TypePlan | undefined;
  /** Whether this view and version have something with these `views`, `since` and `until`. */
  includes(subject: { views?: readonly string[]; since?: string; until?: string }): boolean;
  /** Turns a literal, function or expression into a function. */
  getter(source: unknown): Getter;
}
