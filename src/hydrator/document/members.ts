import { isRecord, own } from '../../data/members.js';
import { expandCurie } from '../../links/curies.js';
import { isText } from '../../metadata/rules.js';
import type { PropertyPlan } from '../../plan/plan.js';
import type { Choice, Selection } from '../../plan/selection.js';
import { asList, type Body, type Source } from '../source.js';
import { isMarkupDocument, keyed, textOf, unwrap } from './xml-values.js';

/** Stands for XML that does not have the shape its property declares. */
export const MISSHAPEN: unique symbol = Symbol('misshapen');

/** What `expose` leaves of a property. */
export function choose({ name, embedded, definition }: PropertyPlan, selection: Selection | undefined): Choice {
  if (selection === undefined || definition.inline) return selection;
  return embedded ? selection.embed(name.text) : selection.state(name.text);
}

/** The key of a member that has no XML shape of its own, such as a discriminator. */
export function keyNamed(name: string, { body, traits }: Source): string | undefined {
  if (Object.hasOwn(body, name)) return name;
  return traits.attributes && Object.hasOwn(body, `@${name}`) ? `@${name}` : undefined;
}

export function findNamed(name: string, source: Source): unknown {
  const key = keyNamed(name, source);
  return key === undefined ? undefined : textOf(source.body[key], source);
}

/** The key under which an object of the input has a property, if it has it. */
export function keyOf(
  { name: { text }, definition: { xml } }: PropertyPlan,
  { body, traits, plan }: Pick<Source, 'body' | 'traits' | 'plan'>,
): string | undefined {
  if (!traits.attributes) return Object.hasOwn(body, text) ? text : undefined;
  const uri = xml?.namespace;
  const prefixes =
    uri === undefined ? [] : Object.keys(body).filter((key) => key.startsWith('@xmlns:') && body[key] === uri);
  const qualify = (name: string): string[] => [
    ...prefixes.map((key) => `${key.slice('@xmlns:'.length)}:${name}`),
    name,
  ];
  const elements = qualify(text);
  const attributes = elements.map((name) => `@${name}`);
  const repeated = xml?.list ?? xml?.map;
  const candidates = xml?.attribute ? [...attributes, ...elements] : [...elements, ...attributes];
  if (xml?.value) candidates.push('#text');
  if (repeated?.inline && isMarkupDocument(traits)) candidates.unshift(...qualify(repeated.entry ?? 'entry'));
  // An element may be given as an attribute, unless an attribute map is there to take that.
  const isForMap = (key: string): boolean =>
    !xml?.attribute && attributes.includes(key) && plan?.state.some((one) => one.definition.xml?.attributeMap) === true;
  return candidates.find((key) => Object.hasOwn(body, key) && !isForMap(key));
}

/** What the input has for a property in its state, without the wrapping that its XML shape adds. */
export function findState(property: PropertyPlan, source: Source): unknown {
  // An inline list is all that its owner's element holds, so it has no shape of its own there.
  if (!source.traits.attributes || property.definition.inline) return own(source.body, property.name.text);
  const key = keyOf(property, source);
  const raw = key === undefined ? undefined : source.body[key];
  const { list, map } = property.definition.xml ?? {};
  const shape = list ?? map;
  if (shape === undefined || !isMarkupDocument(source.traits) || raw === undefined) return raw;
  const entry = shape.entry ?? 'entry';
  const inline = shape.inline === true && (key === entry || key?.endsWith(`:${entry}`) === true);
  if (raw === null && !inline) return null;
  const entries = inline ? asList(raw) : unwrap(raw, entry);
  return (entries && map ? keyed(entries, map.keyAttribute ?? '_key') : entries) ?? MISSHAPEN;
}

/** The key under which `_links` or `_embedded` has a rel. Either side may spell it as a CURIE. */
export function relIn(
  section: unknown,
  rel: string,
  source: Source,
  curies: Readonly<Record<string, string>> | undefined,
): string | undefined {
  if (!isRecord(section)) return undefined;
  if (Object.hasOwn(section, rel)) return rel;
  const prefixed = Object.keys(section).filter((key) => key.includes(':'));
  if (prefixed.length === 0) return undefined;
  if (rel.includes(':')) {
    const [ours, theirs] = [Object.entries(curies ?? {}), curiesAt(source)];
    const full = expandCurie(rel, new Map([...theirs, ...ours]));
    const declared = new Map([...ours, ...theirs]);
    return prefixed.find((key) => expandCurie(key, declared) === full);
  }
  // Servers such as Spring put their own prefix before every rel. Two prefixes would make it a guess.
  const [match, ...others] = prefixed.filter((key) => key.slice(key.indexOf(':') + 1) === rel);
  return others.length === 0 ? match : undefined;
}

/** What `_links` or `_embedded` has under a rel. */
export function findRel(
  section: unknown,
  rel: string,
  source: Source,
  curies: Readonly<Record<string, string>> | undefined,
): unknown {
  const key = relIn(section, rel, source, curies);
  return key === undefined ? undefined : (section as Body)[key];
}

/** The outermost come first, so that a nearer one takes their place in a map. */
function curiesAt(source: Source | undefined): [string, string][] {
  if (source === undefined) return [];
  const pairs = asList(own(source.links, 'curies')).map((link) => [own(link, 'name'), own(link, 'href')]);
  return [...curiesAt(source.parent), ...pairs.filter((pair): pair is [string, string] => pair.every(isText))];
}
