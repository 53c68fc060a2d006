import type { ResourceLink } from '../../resource/link.js';
import { headerParameter, uriText } from './header-text.js';

const ATTRIBUTES = ['title', 'type', 'hreflang', 'name', 'profile'] as const;

/** Links as a `Link` header (RFC 8288), which has no place for templates. */
export function linkHeaderOf(all: readonly ResourceLink[], rels: true | readonly string[]): string | undefined {
  const links = all.filter((link) => !link.templated && (rels === true || rels.includes(link.rel)));
  const entries = links.map((link) => {
    const attributes = ATTRIBUTES.flatMap((name) => (link[name] ? headerParameter(name, String(link[name])) : []));
    return [`<${uriText(link.href)}>`, `rel="${uriText(link.rel)}"`, ...attributes].join('; ');
  });
  return entries.join(', ') || undefined;
}
