import { isRecord, setMember, type Members } from '../data/members.js';
import { DefinitionError, ParseError } from '../errors/errors.js';
import type { TemplateValues } from '../links/template-expression.js';
import { expandTemplate } from '../links/uri-template.js';

/** What a link may have beside its target. Other members are kept too. */
export interface ResourceLinkAttributes {
  templated?: boolean;
  type?: string;
  deprecation?: string;
  name?: string;
  profile?: string;
  title?: string;
  hreflang?: string;
  [attribute: string]: unknown;
}

/** A link of a `Resource`. It is a copy: changing it leaves the document as it is. */
export class ResourceLink {
  /** The key under which the document has the link. */
  declare readonly rel: string;
  /** The target as it is written: it may be relative, or a template. */
  declare readonly href: string;
  declare readonly templated?: boolean;
  declare readonly type?: string;
  declare readonly deprecation?: string;
  declare readonly name?: string;
  declare readonly profile?: string;
  declare readonly title?: string;
  declare readonly hreflang?: string;
  readonly [attribute: string]: unknown;
  readonly #baseUrl: string | undefined;

  /** @internal */
  constructor(rel: string, href: string, baseUrl: string | undefined) {
    this.rel = rel;
    this.href = href;
    this.#baseUrl = baseUrl;
  }

  /** The URL to request: the template filled with `values`, and resolved if the resource has a `baseUrl`. */
  expand(values?: TemplateValues): string {
    const url = this.#fill(values);
    if (this.#baseUrl === undefined) return url;
    try {
      return new URL(url, this.#baseUrl).href;
    } catch (cause) {
      throw new ParseError('invalid_href', `Link '${this.rel}' leads to '${url}', which is not a URL.`, { cause });
    }
  }

  // Servers forget `templated`, so braces decide. Without the flag, braces that make no template are only text.
  #fill(values: TemplateValues | undefined): string {
    if (!this.href.includes('{')) return this.href;
    try {
      return expandTemplate(this.href, values);
    } catch (error) {
      if (error instanceof DefinitionError && this.templated !== true) return this.href;
      throw error;
    }
  }
}

/** Adds the links in one member of `_links`. */
export function collectLinks(value: unknown, rel: string, baseUrl: string | undefined, links: ResourceLink[]): void {
  if (Array.isArray(value)) {
    for (const item of value) collectLinks(item, rel, baseUrl, links);
    return;
  }
  const link = toLink(value, rel, baseUrl);
  if (link) links.push(link);
}

/** The first link in one member of `_links`, or the first with that name. */
export function firstLink(
  value: unknown,
  rel: string,
  baseUrl: string | undefined,
  name?: string,
): ResourceLink | undefined {
  if (!Array.isArray(value)) {
    return name === undefined || (isRecord(value) && value.name === name) ? toLink(value, rel, baseUrl) : undefined;
  }
  for (const item of value) {
    const link = firstLink(item, rel, baseUrl, name);
    if (link) return link;
  }
  return undefined;
}

/** Undefined for a null link and for a link with no target. A bare string is an href. */
function toLink(value: unknown, rel: string, baseUrl: string | undefined): ResourceLink | undefined {
  const href = isRecord(value) ? value.href : value;
  if (typeof href !== 'string' || href === '') return undefined;
  const link = new ResourceLink(rel, href, baseUrl);
  if (value === href) return link;
  for (const key in value as Members) {
    if (key !== 'href' && key !== 'rel' && key !== 'expand') setMember(link, key, (value as Members)[key]);
  }
  return link;
}
