import { isRecord, own, setMember, type Members } from '../data/members.js';
import type { Curies } from '../links/curies.js';

/** The rel of embeds that come as a bare list: a root array, or an array in place of `_embedded`. */
export const ITEMS = 'items';

/** `_embedded` by rel, whatever a server put there. */
export function embeddedByRel(section: unknown): Members | undefined {
  if (Array.isArray(section)) return section.length === 0 ? undefined : { [ITEMS]: section };
  return isRecord(section) ? section : undefined;
}

/** `_links` by rel, whatever a server put there. In an array each link names its own rel. */
export function linksByRel(section: unknown): Members | undefined {
  if (!Array.isArray(section)) return isRecord(section) ? section : undefined;
  const byRel: Members = {};
  for (const link of section) append(byRel, isRecord(link) && typeof link.rel === 'string' ? link.rel : ITEMS, link);
  return byRel;
}

/** Puts one value or a list under a rel. What is there already stays in front, and makes the rel a list. */
export function append(section: Members, rel: string, value: unknown): void {
  const present = own(section, rel);
  if (present === undefined || present === null) return setMember(section, rel, value);
  const list: unknown[] = Array.isArray(present) ? present : [present];
  for (const item of Array.isArray(value) ? value : [value]) list.push(item);
  setMember(section, rel, list);
}

/** The CURIEs that `_links` declares. Of two with one prefix the later counts. */
export function curiesIn(links: Members | undefined): Curies {
  const curies = new Map<string, string>();
  for (const curie of [links?.curies].flat()) {
    if (isRecord(curie) && typeof curie.name === 'string' && typeof curie.href === 'string')
      curies.set(curie.name, curie.href);
  }
  return curies;
}
