import { isRecord, own } from '../../data/members.js';
import { isHref } from '../../hydrator/identity.js';
import { joinId } from '../../metadata/ids.js';
import type { Target } from '../../metadata/value-type.js';
import { documentOf } from '../../resource/document.js';
import { wrapDocument, type Resource } from '../../resource/resource.js';
import type { Relation } from '../../store/store.js';
import { resolveUrl } from '../transport/exchange.js';
import type { Remote } from './remote.js';

/** One related row as a document gives it. A `collection` is a link to all the rows of a to-many relation. */
export type Reference =
  { readonly embed: Resource } | { readonly id: unknown } | { readonly url: string; readonly collection?: boolean };

/** What a document says of a relation: in `_embedded`, in state or in `_links`. Undefined when it says nothing. */
export function referencesIn(
  remote: Remote,
  owner: Target,
  document: Resource,
  relation: Relation,
): Reference[] | undefined {
  const name = remote.plan(owner).property(relation.property).name.text;
  const embeds = document.embedded(name);
  const links = document.links(name);
  const urls = (): string[] => links.map((link) => resolveUrl(link.expand(), document.baseUrl));
  if (embeds.length > 0 && embeds.length >= links.length) return embeds.map((embed) => ({ embed }));

  const stated = own(document.state, name) ?? own(document.state, `@${name}`);
  if (stated !== undefined) {
    const { traits } = documentOf(document);
    const endpoint = remote.endpoint(relation.target);
    return [stated].flat().flatMap((value): Reference | [] => {
      if (value === null || value === '') return [];
      const href = isRecord(value) && Object.keys(value).join() === 'href' ? value.href : value;
      if (isRecord(href)) return { embed: wrapDocument(href, traits, document) };
      // An id may have a slash too, as `X/9` does.
      if (!isHref(href) || !/^(?:\.*\/|https?:)/i.test(href)) return { id: href };
      const url = resolveUrl(href, document.baseUrl);
      return { url, collection: relation.many && !Array.isArray(stated) && endpoint.idIn(url) === undefined };
    });
  }
  if (links.length === 0)
    return own(document.state, name) === null || document.embeddedRels().includes(name) ? [] : undefined;
  const { body } = documentOf(document);
  const isSingle = links.length === 1 && !(isRecord(body) && isRecord(body._links) && Array.isArray(body._links[name]));
  return urls().map((url) => ({
    url,
    collection: relation.many && isSingle && remote.endpoint(relation.target).idIn(url) === undefined,
  }));
}

/** The id of a row as the wire has it: in its state, or else in its self link. */
export function wireIdOf(remote: Remote, target: Target, document: Resource): unknown {
  const parts = remote.idNames(target).map((name) => own(document.state, name) ?? own(document.state, `@${name}`));
  const url = selfOf(document);
  return (parts.length === 1 ? parts[0] : joinId(parts)) ?? (url && remote.endpoint(target).idIn(url));
}

export function selfOf(document: Resource): string | undefined {
  const self = document.link('self');
  return self && resolveUrl(self.expand(), document.baseUrl);
}
