import { DefinitionError } from '../errors/errors.js';
import { Fault } from '../errors/fault.js';
import { Name } from '../formats/writer.js';
import { findRoute, noSuchRoute, type Routes, type UrlMaker } from '../links/routes.js';
import type { Variable } from '../links/template-expression.js';
import { bindTemplate, parseTemplate, type Template } from '../links/uri-template.js';
import { dayOf } from '../metadata/dates.js';
import { LINK_ATTRIBUTES, type LinkDefinition } from '../metadata/link-definition.js';
import type { Draft } from './draft.js';
import type { Getter, RelPlan, Reading, LinkInput, HrefPlan, LinkPlan, PlainHref } from './plan.js';
import { condition, planProperty } from './property-plan.js';
import { targetOf } from './type-plan.js';

/** @param declared False for a link from a provider, whose `href` may be data. */
export function planLink(draft: Draft, routes: Routes, link: LinkDefinition, declared: boolean): LinkPlan {
  const { scope } = draft;
  if (link.rel === 'curies' && draft.settings.hasCuries) {
    throw new DefinitionError("has a reserved rel. Add the prefix to the serializer's 'curies'.");
  }
  const [href, inputs] = planHref(draft, routes, link, declared);
  const given = [
    ...LINK_ATTRIBUTES.map((name) => [name, link[name]] as const),
    ...Object.entries(link.attributes ?? {}),
  ];
  const attributes = given
    .filter(([, source]) => source !== undefined)
    .map(([name, source]) => ({
      name: new Name(name, declared),
      get: scope.getter(source),
      text: typeof source === 'string' ? source : undefined,
    }));
  const plain =
    declared && link.absolute === undefined && href.kind === 'template' ? plainHref(href.template, inputs) : undefined;
  return {
    rel: new Name(link.rel, declared),
    definition: link,
    when: condition(link, scope),
    href,
    inputs,
    attributes,
    plain,
  };
}

function planHref(draft: Draft, routes: Routes, link: LinkDefinition, declared: boolean): [HrefPlan, LinkInput[]] {
  const { scope } = draft;
  const params = new Map(Object.entries(link.params ?? {}).map(([name, source]) => [name, scope.getter(source)]));
  if (link.of !== undefined) {
    const get = typeof link.of === 'string' ? fromProperty(draft, link.rel, link.of).get : scope.getter(link.of);
    const declared = typeof link.of === 'string' ? draft.definition.properties?.[link.of]?.type : undefined;
    const type = typeof declared === 'function' ? targetOf(declared) : undefined;
    return [{ kind: 'of', type }, [{ name: 'of', get, needed: true }]];
  }
  const source = link.route === undefined ? link.href : findRoute(routes, link.route);
  if (link.route !== undefined && source === undefined)
    throw new DefinitionError(`${noSuchRoute(routes, link.route)}.`);
  if (link.route !== undefined && typeof source === 'function') {
    const fallback = (name: string): Getter => fromProperty(draft, link.rel, name).get;
    const inputs = [...params].map(([name, get]) => ({ name, get, needed: false }));
    return [{ kind: 'function', route: link.route, make: source as UrlMaker, fallback }, inputs];
  }
  if (typeof source !== 'string' || !(declared || link.route || link.params || link.templated)) {
    return [{ kind: 'url' }, [{ name: 'href', get: scope.getter(source), needed: true }]];
  }
  const template = parseTemplate(source);
  const stray = [...params.keys()].find((name) => !template.variables.includes(name));
  if (stray !== undefined) throw new DefinitionError(`has the parameter '${stray}', which '${source}' does not have.`);
  const filled = [...new Set(template.variables)].filter((name) => !link.templated || params.has(name));
  const inputs = filled.map((name) => {
    const given = params.get(name);
    const { get, direct } = given ? { get: given, direct: undefined } : fromProperty(draft, link.rel, name);
    return { name, get, needed: isInPath(template, name), direct };
  });
  return [{ kind: 'template', template }, inputs];
}

export function isInPath({ parts }: Template, name: string): boolean {
  for (const part of parts) {
    if (typeof part === 'string' ? /[?#]/.test(part) : /[?&#]/.test(part.operator)) return false;
    if (typeof part !== 'string' && part.variables.some((variable) => variable.name === name)) return true;
  }
  return false;
}

/** What goes before the first value of an expression and before each later one, and whether values are named. */
const PLAIN_OPERATORS: Readonly<Record<string, readonly [string, string, boolean]>> = {
  '': ['', ',', false],
  '/': ['/', '/', false],
  '?': ['?', '&', true],
  '&': ['&', '&', true],
};

function plainHref({ parts }: Template, inputs: readonly LinkInput[]): PlainHref | undefined {
  const isFilled = ({ name }: Variable): boolean => inputs.some((input) => input.name === name);
  const texts = [''];
  const append = (text: string): void => void texts.push(`${texts.pop()}${text}`);
  for (const part of parts) {
    if (typeof part === 'string') append(part);
    else if (!part.variables.some(isFilled)) append(bindTemplate({ parts: [part], variables: [] }, {}));
    else {
      const operator = PLAIN_OPERATORS[part.operator];
      if (!operator || part.variables.some((one) => one.prefix || !isFilled(one))) return undefined;
      const [first, later, isNamed] = operator;
      for (const [index, { name }] of part.variables.entries()) {
        append((index === 0 ? first : later) + (isNamed ? `${name}=` : ''));
        texts.push('');
      }
    }
  }
  const [start = ''] = texts;
  const takesBase = /^\/(?!\/)/.test(start);
  if (inputs.length !== texts.length - 1 || !(takesBase || /^https?:\/\/[^/]+\//.test(start))) return undefined;
  const isTemplate = texts.some((text) => text.includes('{'));
  return { start, takesBase, isTemplate, base: '', parts: texts.map((text) => new Name(text, true)) };
}

/** Reads the property that has this key or, failing that, this name on the wire. */
function fromProperty(draft: Draft, rel: string, name: string): Reading {
  const declared = draft.definition.properties ?? {};
  const keys = Object.keys(declared);
  const wireKey = keys.find((key) => key === `#${name}` || (declared[key]?.name ?? draft.settings.name(key)) === name);
  // Using a string as a key once gives the engine's own copy of it, by which a property is quicker to find.
  const [key = name] = Object.keys({ [keys.includes(name) ? name : (wireKey ?? name)]: true });
  const isDeclared = keys.includes(key);
  const { get, type } = planProperty(draft, key, isDeclared ? declared[key] : undefined);
  const orElse = (object: object): unknown => {
    if (isDeclared || key in object) return undefined;
    const renamed = Object.keys(object).find((own) => draft.settings.name(own) === name);
    if (renamed !== undefined) return (object as Record<string, unknown>)[renamed];
    throw new Fault('missing_variable', `has no property '${name}' for link '${rel}'. Add it, or give it in 'params'`);
  };
  const read: Getter =
    get ??
    ((object) => {
      const value = (object as Record<string, unknown>)[key];
      return value === undefined ? orElse(object) : value;
    });
  if (type?.kind !== 'date') return { get: read, direct: get ? undefined : { key, orElse } };
  return {
    get: (object, context) => {
      const value = read(object, context);
      return value instanceof Date && !Number.isNaN(value.getTime()) ? dayOf(value) : value;
    },
  };
}

/** Groups links by rel. One or many follows the declaration, whichever of them a given object ends up with. */
export function byRel(links: readonly LinkPlan[]): RelPlan[] {
  const groups = new Map<string, { name: Name; many: boolean; links: LinkPlan[] }>();
  for (const link of links) {
    const group = groups.get(link.rel.text);
    if (group === undefined)
      groups.set(link.rel.text, { name: link.rel, many: link.definition.array === true, links: [link] });
    else group.many = group.links.push(link) > 1;
  }
  return [...groups.values()];
}
