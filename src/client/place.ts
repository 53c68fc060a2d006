import type { TemplateValues } from '../links/template-expression.js';
import { enforce } from '../metadata/rules.js';
import type { ResourceLink } from '../resource/link.js';
import type { Resource } from '../resource/resource.js';
import { linkSelector } from './check-options.js';
import { listed, NavigationError } from './errors.js';
import { linkUrl } from './link-url.js';
import type { Errand, Session } from './session.js';
import { describeCall, resolveUrl } from './transport/exchange.js';

/** Where a navigation has got to. It has a URL, a document at hand, or both. */
export interface Place {
  /** Lazy, since an embed can be read even when its self link cannot be requested. */
  readonly url: ((method?: string) => string) | undefined;
  /** The media type that the link announces. */
  readonly type?: string | undefined;
  readonly document?: Resource | undefined;
  /** The document is an embed, and so may be only a part of the resource. */
  readonly partial?: boolean;
}

/** A rel, CURIE or link name; or a rel and the name of one of its links. */
export type LinkSelector = string | { readonly rel?: string; readonly name?: string };

export function placeAt(url: string): Place {
  return { url: () => url };
}

/** The place of a document that is at hand. */
export function placeOf(document: Resource, partial: boolean, base: string): Place {
  const self = document.link('self');
  return { url: self && ((method) => linkUrl(self, document.baseUrl ?? base, undefined, method)), document, partial };
}

export function urlOf({ url }: Place, method?: string): string {
  if (url !== undefined) return url(method);
  throw new NavigationError('missing_url', 'This resource is embedded with no self link, so it cannot be requested.');
}

/** The document at a place: the one at hand if it will do, or else the server's. */
export async function load(session: Session, place: Place, errand: Errand): Promise<Resource> {
  errand.signal?.throwIfAborted();
  return atHand(session, place) ?? fetchAt(session, place, errand);
}

export async function fetchAt(session: Session, place: Place, errand: Errand, revalidate = false): Promise<Resource> {
  return session.read(await session.send({ ...errand, method: 'GET', url: urlOf(place), revalidate }));
}

/** Every place that a selector leads to. An embed that lacks the rel may only have left it out, so it is fetched. */
export async function step(
  session: Session,
  place: Place,
  selector: LinkSelector,
  values: TemplateValues | undefined,
  errand: Errand,
): Promise<(() => Place)[]> {
  if (typeof selector !== 'string') enforce(linkSelector, selector, 'link');
  let resource = await load(session, place, errand);
  let found = select(session, resource, selector, values);
  if (found === undefined && place.partial && place.url && resource === place.document) {
    resource = await fetchAt(session, place, errand);
    found = select(session, resource, selector, values);
  }
  if (found === undefined) throw missingRel(resource, selector);
  return found;
}

/** Undefined when the resource does not have the rel at all. A place is a function: to call it is to follow the link. */
export function select(
  session: Session,
  resource: Resource,
  selector: LinkSelector,
  values?: TemplateValues,
): (() => Place)[] | undefined {
  const base = resource.baseUrl ?? session.entry;
  const { rel, name } = typeof selector === 'string' ? { rel: selector, name: undefined } : selector;
  const links = resource.links(rel).filter((link) => link.rel !== 'curies' && (name ?? link.name) === link.name);
  const embeds = resource.embedded(rel).map((embed) => placeOf(embed, true, base));
  const named = name === undefined ? embeds : embeds.filter(({ document }) => document?.link('self')?.name === name);
  if (links.length + named.length === 0) {
    if (name === undefined && resource.embeddedRels().includes(rel ?? '')) return [];
    return typeof selector === 'string' ? select(session, resource, { name: selector }, values) : undefined;
  }

  const embedsByUrl = new Map(embeds.map((embed) => [urlIfValid(embed.url), embed]));
  const linked = new Set<Place | undefined>();
  const places = links.map((link) => {
    const url = (method?: string): string => linkUrl(link, base, values, method);
    const key = urlIfValid(url);
    const embed = key === undefined ? undefined : embedsByUrl.get(key);
    linked.add(embed);
    return () => followed(session, link, { ...embed, url, type: link.type });
  });
  // Values ask for something particular, which an embed that no link leads to is not.
  if (links.length > 0 && Object.keys(values ?? {}).length > 0) return places;
  return [...places, ...named.filter((embed) => !linked.has(embed)).map((embed) => () => embed)];
}

export function missingRel(resource: Resource, selector: LinkSelector): NavigationError {
  const { rel, name } = typeof selector === 'string' ? { rel: selector, name: undefined } : selector;
  const usable = resource.links().filter((link) => link.rel !== 'curies');
  const embedded = resource.embeddedRels().filter((key) => resource.embedded(key).length > 0);
  const rels = new Set([...usable.map((link) => link.rel), ...embedded]);
  const names = new Set(usable.flatMap((link) => link.name ?? []));
  const wanted = [rel && `rel '${rel}'`, name && `name '${name}'`].filter(Boolean).join(' and ');
  const known = `Known rels: ${listed(rels)}.${names.size > 0 ? ` Known names: ${listed(names)}.` : ''}`;
  return new NavigationError('missing_rel', `${titleOf(resource)} has no link or embed with ${wanted}. ${known}`);
}

/** Names a resource at the start of a sentence. */
export function titleOf(resource: Resource): string {
  const url = urlIfValid(() => resolveUrl(resource.link('self')?.expand() ?? '', resource.baseUrl));
  return url === undefined ? 'The resource' : describeCall({ method: 'The resource at', url });
}

function atHand(session: Session, { url, document, partial }: Place): Resource | undefined {
  const href = partial ? urlIfValid(url) : undefined;
  if (document === undefined || href === undefined) return document;
  // An embed that repeats an ancestor, or lies too deep, is written as its self link alone.
  const members = Object.keys(document.state).length + document.linkRels().length + document.embeddedRels().length;
  return members === 1 || session.hasFetched(href) ? undefined : document;
}

function followed(session: Session, link: ResourceLink, place: Place): Place {
  if (link.deprecation) session.options.onDeprecation?.(link);
  return place;
}

/** For comparing only: a link that cannot be requested fails when it is, and not when its neighbour is. */
export function urlIfValid(url: (() => string) | undefined): string | undefined {
  try {
    return url?.();
  } catch {
    return undefined;
  }
}
