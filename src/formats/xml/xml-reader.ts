import { isRecord, own, setMember, type Members } from '../../data/members.js';
import { LimitError } from '../../errors/errors.js';
import type { Limits } from '../../errors/limits.js';
import { LITERAL, MARKUP, type ReadDocument } from '../../resource/document.js';
import { keepLiteral } from '../../resource/literal-keys.js';
import { toBigInt } from '../json/json-number.js';
import { parseElements } from './element-tree.js';
import { booleanOf, type Attribute, type Binding, type Element } from './element.js';
import { Gathering, keepExact } from './gathering.js';
import { disguise, unescapeName } from './names.js';
import { HAL_URI, type Role } from './vocabulary.js';
import { malformed } from './well-formed.js';

const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?$/;
const INTEGER = /^-?\d+$/;
/** How many times its own size a document may grow to. */
const MOST_GROWTH = 32;

/** Reads XML into the shape of HAL JSON. With `generic`, `link`, `resource` and `href` mean nothing special. */
export function readXml(text: string, { limits, generic }: { limits: Limits; generic: boolean }): ReadDocument {
  const root = parseElements(text, limits);
  const body = new BodyReader(text, root).value(root, generic ? 'state' : 'embed');
  return { body, traits: root.isTyped ? LITERAL : MARKUP, namespace: root.uri || undefined };
}

class BodyReader {
  /** An element is read once for each of its rels, and nesting multiplies that, so the total has a bound. */
  private allowance: number;

  constructor(
    private readonly text: string,
    private readonly root: Element,
  ) {
    this.allowance = 2 ** 16 + text.length * MOST_GROWTH;
  }

  value(element: Element, role: Role): unknown {
    this.spend(element.name.length + element.text.length + 4);
    const content = this.content(element, role);
    const isRoot = element === this.root;
    const hasAttributes = element.attributes.length > (role !== 'state' && element.rels && !isRoot ? 1 : 0);
    const keepsNamespace = role === 'state' && element.namespace !== undefined && !isRoot;
    const isObject = hasAttributes || keepsNamespace || (isRoot && role === 'embed' && !element.isTyped);
    if (content !== undefined && !isObject) return content;
    const state = new Gathering();
    if (keepsNamespace) state.add('@xmlns', element.namespace);
    const isResource = role === 'embed' || element.type === 'resource';
    const href = this.attributes(element, role, isResource, state);
    const children = element.type === 'list' ? [] : element.children;
    const text = content === undefined ? textBesideMembers(element) : content;
    if (text !== undefined && (text !== '' || element.hasText)) state.add('#text', text, element);
    if (isResource) return this.resource(element, children, href, state);
    for (const child of children) this.member(child, state);
    return state.members;
  }

  /** The value of an element apart from its attributes, or undefined if that is an object. */
  private content(element: Element, role: Role): unknown {
    const { type, text, children } = element;
    if (type === 'list') return this.items(element, role);
    if (type === 'object' || type === 'resource') return undefined;
    if (type !== undefined) return this.scalar(element);
    if (children.length > 0) return undefined;
    if (element.hasText) return text;
    return element.isNil ? null : role === 'state' ? text : undefined;
  }

  private scalar(element: Element): unknown {
    const { type, text } = element;
    const token = text.trim();
    if (element.children.length === 0) {
      if (type === 'string') return text;
      if (type === 'number' && NUMBER.test(token)) return Number(token);
      if (type === 'bigint' && INTEGER.test(token)) return toBigInt(token);
      if (type === 'boolean' && booleanOf(token) !== undefined) return booleanOf(token);
    }
    throw malformed(this.text, element.start, `<${element.name}> is marked as a ${type} but does not hold one`);
  }

  private items(element: Element, role: Role): unknown[] {
    if (element.hasText)
      throw malformed(this.text, element.start, `<${element.name}> is marked as a list but holds text`);
    const items: unknown[] = [];
    for (const child of element.children) {
      keepExact(items, items.length, child);
      items.push(this.value(child, role));
    }
    return items;
  }

  /** Gives the href of a resource. A link's attributes are its members as they are, and all others get an `@`. */
  private attributes(element: Element, role: Role, isResource: boolean, state: Gathering): string | undefined {
    let href: string | undefined;
    const sign = role === 'link' ? '' : '@';
    for (const attribute of element.attributes) {
      const { name, binding, value } = attribute;
      const bare = binding === undefined ? name : '';
      if (bare === 'rel' && role !== 'state' && (element !== this.root || value === 'self')) continue;
      this.spend(name.length + value.length + 4);
      if (bare === 'href' && isResource) href = value;
      else if (bare === 'templated' && role === 'link') state.add(name, booleanOf(value) ?? value);
      else state.add(sign + this.keyOf(attribute, state, sign), value);
      if (attribute.valueBinding !== undefined) this.keepBinding(attribute.valueBinding, state, sign);
    }
    return href;
  }

  private member(element: Element, state: Gathering): void {
    const key = this.keyOf(element, state, '@');
    if (key.startsWith('@')) keepLiteral(state.members, key);
    state.add(key, this.value(element, 'state'), element);
  }

  private keyOf({ name, binding }: Element | Attribute, state: Gathering, sign: string): string {
    if (binding === undefined || binding.uri === HAL_URI) return unescapeName(name);
    this.keepBinding(binding, state, sign);
    return `${binding.prefix}:${unescapeName(name)}`;
  }

  /** Each object declares the prefixes of its own keys, so that it can be written apart from its ancestors. */
  private keepBinding({ prefix, uri }: Binding, state: Gathering, sign: string): void {
    const key = `${sign}xmlns:${prefix}`;
    if (prefix === 'xml' || Object.hasOwn(state.members, key)) return;
    this.spend(uri.length);
    state.add(key, uri);
  }

  private resource(
    element: Element,
    children: readonly Element[],
    href: string | undefined,
    state: Gathering,
  ): Members {
    const links: Element[] = [];
    const embeds: Element[] = [];
    for (const child of children) {
      const isHal = child.rels !== undefined && this.isHal(child, element);
      if (isHal && child.name === 'link') links.push(child);
      else if (isHal && child.name === 'resource') embeds.push(child);
      else this.member(child, state);
    }
    const { members } = state;
    const curies = this.root.isTyped ? undefined : curiesOf(element);
    if (href !== undefined || curies !== undefined || links.length > 0) {
      addSection(members, '_links', this.links(links, href, curies));
    }
    if (embeds.length > 0) addSection(members, '_embedded', this.embeds(embeds));
    return members;
  }

  /** HAL's elements are in its own namespace, or in that of the resource around them, under whatever prefix. */
  private isHal({ binding, name, declared }: Element, parent: Element): boolean {
    if (binding === undefined || binding.uri === HAL_URI) return true;
    // An embed may be in the namespace of its own class.
    const isOwn = parent.binding !== undefined || declared?.has(binding.prefix) === true;
    return binding.uri === parent.uri || (name === 'resource' && isOwn);
  }

  private links(elements: Element[], href: string | undefined, curies: Members[] | undefined): Members {
    const links = new Gathering();
    // A self link that has attributes is written as an element too.
    if (href !== undefined && !elements.some((link) => isSelfLink(link, href))) links.add('self', { href });
    for (const link of elements) {
      for (const rel of link.rels ?? []) this.relate(links, rel, link, 'link');
    }
    if (this.root.isTyped) return links.members;
    const written = own(links.members, 'curies');
    if (curies === undefined && !isRecord(written)) return links.members;
    const all = written === undefined ? [] : [written].flat();
    const names = new Set(all.map((curie) => (isRecord(curie) ? curie['name'] : undefined)));
    links.members['curies'] = all.concat(curies?.filter(({ name }) => !names.has(name)) ?? []);
    return links.members;
  }

  private embeds(elements: Element[]): Members {
    const embeds = new Gathering();
    const bare: string[] = [];
    for (const embed of elements) {
      for (const rel of embed.rels ?? []) {
        this.relate(embeds, rel, embed, 'embed');
        if (isBare(embed)) bare.push(rel);
      }
    }
    // A rel with one element that holds nothing is an empty list.
    for (const rel of bare) if (!Array.isArray(embeds.members[rel])) setMember(embeds.members, rel, []);
    return embeds.members;
  }

  private relate(section: Gathering, rel: string, element: Element, role: Role): void {
    this.spend(rel.length);
    section.add(rel, this.value(element, role), element);
  }

  private spend(size: number): void {
    if ((this.allowance -= size) >= 0) return;
    const cause = `its repeated rels or prefixes make it more than ${MOST_GROWTH} times larger`;
    throw new LimitError('too_large', `The document is refused because ${cause}.`);
  }
}

function textBesideMembers({ hasText, isNil, text }: Element): string | null | undefined {
  return hasText ? text : isNil ? null : undefined;
}

function isSelfLink({ rels, attributes }: Element, href: string): boolean {
  return rels?.includes('self') === true && attributes.some(({ name, value }) => name === 'href' && value === href);
}

function isBare({ attributes, children, hasText, isNil, type }: Element): boolean {
  return attributes.length === 1 && children.length === 0 && !hasText && !isNil && type === undefined;
}

/** A namespace declaration is a CURIE if it has `{rel}` in it or a rel uses its prefix. */
function curiesOf({ declared }: Element): Members[] | undefined {
  if (declared === undefined) return undefined;
  const curies: Members[] = [];
  for (const [name, { uri, usedInRel }] of declared) {
    const isTemplate = uri.includes('{rel}');
    if (isTemplate || usedInRel) curies.push({ name, href: isTemplate ? uri : `${uri}{rel}`, templated: true });
  }
  return curies.length > 0 ? curies : undefined;
}

/** An element that is itself named `_links` or `_embedded` makes way, but is not lost. */
function addSection(members: Members, section: string, value: Members): void {
  if (Object.hasOwn(members, section)) members[disguise(section)] = members[section];
  members[section] = value;
}
