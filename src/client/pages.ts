import type { Resource } from '../resource/resource.js';
import { load, missingRel, placeOf, select, titleOf, urlOf, type Place } from './place.js';
import { listed, NavigationError } from './errors.js';
import type { Errand, Session } from './session.js';
import { describeCall } from './transport/exchange.js';

const PAGE_RELS = ['self', 'first', 'prev', 'previous', 'next', 'last'];

/** A page and those after it. Each is requested only when it is asked for. */
export async function* pagesFrom(session: Session, start: Place, errand: Errand): AsyncGenerator<Resource> {
  const seen = new Set<string | undefined>();
  const visit = (url: string | undefined): void => {
    if (url !== undefined && seen.has(url)) {
      const message = describeCall({ method: "The 'next' links lead back to a page of", url });
      throw new NavigationError('paging_loop', `${message} that has been read.`);
    }
    seen.add(url);
  };
  for (let place: Place | undefined = start; place !== undefined;) {
    // An embedded page may hold only some of its items, and lack its `next` link.
    if (place.partial && place.url) place = { url: place.url };
    const url = place.url && urlOf(place);
    visit(url);
    const page: Resource = await load(session, place, errand);
    if (place.document === undefined && page.baseUrl !== url) visit(page.baseUrl);
    yield page;
    place = page.link('next') && select(session, page, { rel: 'next' })?.[0]?.();
  }
}

/** The rel under which a page embeds its items, or undefined if it embeds none. */
export function itemsRel(page: Resource, preferred?: string): string | undefined {
  const rels = page.embeddedRels().filter((rel) => !PAGE_RELS.includes(rel));
  const known = [preferred, 'items', 'item'].find((rel) => rel !== undefined && rels.includes(rel));
  if (known !== undefined || rels.length <= 1) return known ?? rels[0];
  const message = `${titleOf(page)} embeds several rels: ${listed(rels)}. Say which holds the items with 'rel'.`;
  throw new NavigationError('ambiguous_rel', message);
}

/** The items of a page: its embeds, or else what it links as `item`. Servers leave the rel out of an empty page. */
export function itemsOn(
  session: Session,
  page: Resource,
  rel: string | undefined,
  preferred?: string,
): (() => Place)[] {
  const embeddedAs = rel ?? itemsRel(page, preferred);
  const embeds = embeddedAs === undefined ? [] : page.embedded(embeddedAs);
  // One link beside the embeds leads to the collection or is a template for it. Several are the items.
  if (embeds.length > 0 && page.links(embeddedAs).length <= embeds.length) {
    return embeds.map((embed) => () => placeOf(embed, true, session.entry));
  }
  if (embeds.length === 0 && embeddedAs !== undefined && page.embeddedRels().includes(embeddedAs)) return [];
  const found = select(session, page, { rel: embeddedAs ?? 'item' });
  if (found === undefined && rel !== undefined && page.embedded().length > 0) throw missingRel(page, rel);
  return found ?? [];
}
