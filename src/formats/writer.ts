/** How a member looks in XML. Other formats ignore it. */
export interface XmlShape {
  /** An attribute of its parent, not an element. */
  attribute?: boolean;
  /** A map whose entries are attributes of its parent. */
  attributeMap?: boolean;
  /** The text of its parent, not an element. */
  value?: boolean;
  /** Strings, also those in its list or map, are CDATA sections. */
  cdata?: boolean;
  /** A list's items are `entry` elements, in a wrapper named after the member unless `inline`. */
  list?: { inline?: boolean; entry?: string };
  /** A map's values are `entry` elements that hold their key in `keyAttribute`, wrapped unless `inline`. */
  map?: { inline?: boolean; entry?: string; keyAttribute?: string };
  /** The URI of the member's namespace. */
  namespace?: string;
}

/** What a class says about its own element. */
export interface XmlElement {
  /** The element's name when the object is the root of the document. */
  root?: string;
  /** Prefix to URI. The prefix `''` is the default namespace. */
  namespaces?: Readonly<Record<string, string>>;
}

/** The element of a class that is nothing but a list, and the name of its items. */
export type XmlListElement = XmlElement & { entry?: string | undefined };

/** The name of a member or rel. Names that come from a plan live as long as it does, so a writer encodes them once. */
export class Name {
  /** @internal Where the JSON and the XML writer keep their encodings of this name. */
  jsonCache: unknown = undefined;
  /** @internal */
  xmlCache: unknown = undefined;

  /**
   * @param lasting False for a key found in data, which is not worth encoding ahead.
   * @param key The name in a format that has no attributes. It differs when an attribute shares an element's name.
   */
  constructor(
    readonly text: string,
    readonly lasting: boolean = false,
    readonly xml: XmlShape | undefined = undefined,
    readonly key: string = text,
  ) {}
}

/** What varies in an href. A number is a safe integer. */
export type HrefValues = readonly (string | number)[];

/** The href of a `link` call, as text. */
export function hrefFrom(parts: readonly Name[], values: HrefValues): string {
  let href = '';
  for (let index = 0; index < parts.length; index++) href += (parts[index] as Name).text + (values[index] ?? '');
  return href;
}

/** What a resource stands for. A collection or a ready document has none. */
export interface ResourceInfo {
  /** The display name of its class or shape. */
  readonly type: string | undefined;
  /** Its id as the document shows it, or a list of those for a composite id. Undefined if it is not shown. */
  readonly id: unknown;
}

/** The two reserved members of a resource. */
export type Section = '_links' | '_embedded';

/**
 * Receives one document as a series of calls. `name` is undefined at the root and for the items of a list.
 *
 * A resource holds state members and up to two sections, whose members are named by rel. In `_links` a member is a
 * `link`, an object (a link with attributes) or a list of those; in `_embedded` it is a resource or a list of
 * resources. A document that was parsed may hold any other value there too.
 */
export interface Writer {
  /** Whether a resource's links come before its state. Its embeds always come last. */
  readonly linksFirst: boolean;
  string(name: Name | undefined, value: string): void;
  /** The value is finite, unless `digits` has the text of a parsed number that a double cannot hold. */
  number(name: Name | undefined, value: number, digits?: string): void;
  bigint(name: Name | undefined, value: bigint): void;
  boolean(name: Name | undefined, value: boolean): void;
  /** The date is valid. */
  date(name: Name | undefined, value: Date): void;
  null(name: Name | undefined): void;
  /** `xml` comes only at the root, with an object that is written as its inline list. */
  beginList(name: Name | undefined, xml?: XmlListElement): void;
  endList(): void;
  beginObject(name: Name | undefined, xml?: XmlElement): void;
  endObject(): void;
  /** A resource is the root, an embed, or an object with links that sits in ordinary state. */
  beginResource(name: Name | undefined, xml?: XmlElement, info?: ResourceInfo): void;
  endResource(): void;
  /** A section that ends with no member is left out. */
  beginSection(section: Section): void;
  endSection(): void;
  /** A link that has only an href. As in a tagged template, `values` go between the constant `parts`. */
  link(name: Name | undefined, parts: readonly Name[], values: HrefValues): void;
  /**
   * Comes at most once, just before the root resource ends, when it is known which CURIEs the document used.
   * `write` makes the calls for one more member of the root's `_links`, and the writer puts it in its place.
   */
  lateLinks(write: () => void): void;
  /** A serializer calls it when the document of a media type is complete. A builder on its own does not. */
  end?(): void;
}

/** What the JSON and XML writers are made with. */
export interface ByteWriterOptions {
  pretty: boolean;
  /** XML only: add the markers that make JSON to XML to JSON exact. */
  typed: boolean;
  /** XML only: every string in state is a CDATA section. */
  cdata?: boolean | undefined;
  /** XML only: a plain representation, with root `result` and lists of `entry`, and not HAL. */
  generic: boolean;
}
