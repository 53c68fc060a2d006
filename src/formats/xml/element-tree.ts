import type { Limits } from '../../errors/limits.js';
import { fitted } from '../read-limits.js';
import { booleanOf, Element, type Attribute, type Binding } from './element.js';
import { parseNodes, RUN_OF_TEXT, SHIELD, type Node } from './parse-nodes.js';
import { resolveReferences } from './references.js';
import { MARKED_TYPES, MARKER_URI, XML_URI, XMLNS_URI, XSI_URI } from './vocabulary.js';
import { malformed } from './well-formed.js';

const NOT_SPACE = /[^ \t\n]/;
const LINE_SPACE = /[\t\n]/g;

/** Parses a document into its root element. */
export function parseElements(text: string, limits: Limits): Element {
  const { nodes, starts } = parseNodes(text, limits);
  const root = nodes.find((node) => node['#text'] === undefined) as Node;
  return new TreeBuilder(text, starts).element(root, nameOf(root), '');
}

class TreeBuilder {
  private count: number = 0;
  private readonly scope: Map<string, Binding | undefined> = new Map([
    ['xml', { prefix: 'xml', uri: XML_URI, usedInRel: false }],
  ]);
  /** The prefix given to each pair of written prefix and URI. */
  private readonly aliases: Map<string, string> = new Map();
  private readonly given: Set<string> = new Set();

  constructor(
    private readonly text: string,
    private readonly starts: readonly number[],
  ) {}

  element(node: Node, name: string, outerNamespace: string): Element {
    const element = new Element(this.starts[this.count++] as number);
    const attributes = node[':@'];
    const shadowed = attributes && this.declare(element, attributes, outerNamespace);
    const colon = name.indexOf(':');
    if (colon > 0) element.binding = this.bindingOf(name.slice(0, colon), element);
    element.name = colon > 0 ? name.slice(colon + 1) : name.endsWith(SHIELD) ? name.slice(0, -1) : name;
    element.uri = element.binding?.uri ?? element.namespace ?? outerNamespace;
    if (attributes) this.readAttributes(element, attributes);
    this.readContent(element, node[name] as Node[], element.namespace ?? outerNamespace);
    shadowed?.forEach((binding, prefix) => this.scope.set(prefix, binding));
    return element;
  }

  private readContent(element: Element, nodes: readonly Node[], namespace: string): void {
    let children: Element[] | undefined;
    let allText = '';
    let realText = '';
    for (const node of nodes) {
      const name = nameOf(node);
      if (name !== '#text' && name !== '#cdata') {
        (children ??= []).push(this.element(node, name, namespace));
        continue;
      }
      const raw = (name === '#text' ? node : ((node[name] as Node[])[0] as Node))['#text'] as string;
      const run = name === '#text' ? raw : raw.startsWith(RUN_OF_TEXT) ? raw.slice(1) : undefined;
      const text = run === undefined ? raw : resolveReferences(run);
      allText += text;
      if (run !== undefined && !NOT_SPACE.test(run)) continue;
      realText += text;
      element.hasText = true;
    }
    element.text = children === undefined ? allText : realText;
    if (children !== undefined) element.children = fitted(children);
  }

  /** Gives the bindings that the element's declarations hide. */
  private declare(
    element: Element,
    attributes: Record<string, string>,
    outerNamespace: string,
  ): Map<string, Binding | undefined> | undefined {
    let shadowed: Map<string, Binding | undefined> | undefined;
    for (const key in attributes) {
      if (key !== '@xmlns' && !key.startsWith('@xmlns:')) continue;
      const prefix = key.slice('@xmlns:'.length);
      const uri = valueOf(attributes[key] as string);
      const isReserved = prefix === 'xmlns' || uri === XMLNS_URI || (prefix === 'xml') !== (uri === XML_URI);
      if (isReserved || (uri === '' && prefix !== '')) this.fail(element, `${key.slice(1)} cannot have that value`);
      if (prefix === '') {
        if (uri !== outerNamespace) element.namespace = uri;
        continue;
      }
      const binding = { prefix: this.aliasOf(prefix, uri), uri, usedInRel: false };
      (shadowed ??= new Map()).set(prefix, this.scope.get(prefix));
      (element.declared ??= new Map()).set(prefix, binding);
      this.scope.set(prefix, binding);
    }
    return shadowed;
  }

  /** Keys keep their prefix, so a prefix that is bound to a second URI has to become another. */
  private aliasOf(prefix: string, uri: string): string {
    const pair = `${prefix} ${uri}`;
    let alias = this.aliases.get(pair);
    if (alias !== undefined) return alias;
    alias = prefix;
    for (let number = this.given.size + 1; this.given.has(alias); number++) alias = `${prefix}${number}`;
    this.aliases.set(pair, alias);
    this.given.add(alias);
    return alias;
  }

  private readAttributes(element: Element, given: Record<string, string>): void {
    const attributes: Attribute[] = [];
    let seen: Set<string> | undefined;
    for (const key in given) {
      const raw = given[key] as string;
      const value = valueOf(raw);
      const colon = key.indexOf(':');
      if (colon < 0) {
        if (key === '@rel') element.rels = this.relsOf(raw);
        if (key !== '@xmlns') attributes.push({ name: key.slice(1), binding: undefined, value });
      } else if (!key.startsWith('@xmlns:')) {
        const binding = this.bindingOf(key.slice(1, colon), element);
        const name = key.slice(colon + 1);
        const expanded = `${name} ${binding.uri}`;
        if (seen?.has(expanded)) this.fail(element, `The attribute '${name}' is repeated under another prefix`);
        (seen ??= new Set()).add(expanded);
        const isXsi = binding.uri === XSI_URI;
        if (binding.uri === MARKER_URI) this.mark(element, name, value);
        else if (isXsi && name === 'nil') element.isNil = booleanOf(value) === true;
        else attributes.push({ name, binding, value, valueBinding: isXsi ? this.bindingIn(value) : undefined });
      }
    }
    element.attributes = fitted(attributes);
  }

  /** Split before references are resolved, so that `&#32;` is a space within one rel. */
  private relsOf(raw: string): string[] {
    const written = /[ \t\n]/.test(raw) ? [...new Set(raw.match(/[^ \t\n]+/g) ?? [''])] : [raw];
    return written.map((token) => {
      const rel = resolveReferences(token);
      const binding = this.bindingIn(rel);
      if (binding !== undefined) binding.usedInRel = true;
      return rel;
    });
  }

  private mark(element: Element, name: string, value: string): void {
    const type = MARKED_TYPES.find((known) => known === value);
    if (name === 'type' && type !== undefined) element.type = type;
    else if (name === 'item' && value === 'true') element.isItem = true;
    else if (name === 'typed' && value === 'true') element.isTyped = true;
    else this.fail(element, `The marker '${name}' is not known, or not with that value`);
  }

  private bindingIn(value: string): Binding | undefined {
    const colon = value.indexOf(':');
    return colon > 0 ? this.scope.get(value.slice(0, colon)) : undefined;
  }

  private bindingOf(prefix: string, element: Element): Binding {
    return this.scope.get(prefix) ?? this.fail(element, `The prefix '${prefix}' is not declared`);
  }

  private fail(element: Element, cause: string): never {
    throw malformed(this.text, element.start, cause);
  }
}

function nameOf(node: Node): string {
  for (const name in node) return name;
  return '';
}

function valueOf(raw: string): string {
  return resolveReferences(raw.replace(LINE_SPACE, ' '));
}
