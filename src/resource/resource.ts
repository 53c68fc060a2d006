import { isPlainObject, isRecord, own, setMember, type Members } from '../data/members.js';
import { DefinitionError } from '../errors/errors.js';
import type { Curies } from '../links/curies.js';
import { findLiterally, RelIndex } from '../links/rel-index.js';
import { checkBaseUrl, checkRel, checkState, linkObject } from './arguments.js';
import { settleDigits } from './digits.js';
import { BUILT, DOCUMENT, holdsDocument, type HalDocument, type Traits } from './document.js';
import { refuseDefined } from './instances.js';
import { collectLinks, firstLink, type ResourceLink, type ResourceLinkAttributes } from './link.js';
import { append, curiesIn, embeddedByRel, ITEMS, linksByRel } from './sections.js';
import { shareSpelling } from './share-spelling.js';
import { toJson } from './to-json.js';

type Section = '_links' | '_embedded';

/** In place of an href, tells the constructor that `wrap` supplies the body. */
const WRAPPED = /* @__PURE__ */ Symbol();

/**
 * One HAL document, free of format: state, links and embedded resources. Build one by hand, or get one from
 * `parseHal`. A rel is found by its CURIE or its full URI, and a rel with no colon in any letter case.
 *
 * @example new Resource('/orders/7', { total: 30 }).addLink('customer', '/customers/2').embed('items', [item])
 */
export class Resource {
  // The document stays in the shape of HAL JSON, so reading costs little and what is not edited is written back as is.
  #body!: Members | unknown[];
  #traits: Traits = BUILT;
  /** Split from the body on first use. From then on only the body's two sections count. */
  #state: Members | undefined;
  #parent: Resource | undefined;
  #baseUrl: string | undefined;
  /** Built by the first look-up that needs it. `sorted` has the links by rel, where `_links` is an array. */
  #lookup: { _links?: RelIndex; _embedded?: RelIndex; curies?: Curies; sorted?: Members } | undefined;

  constructor(href?: string | null, state?: object) {
    if ((href as unknown) === WRAPPED) return;
    this.#body = {};
    this.state = state ?? {};
    if (href !== undefined && href !== null) this.addLink('self', href);
  }

  /** @internal */
  static wrap(body: Members | unknown[], traits: Traits, parent?: Resource): Resource {
    if (parent === undefined) settleDigits(body);
    const resource = new Resource(WRAPPED as never);
    resource.#body = body;
    resource.#traits = traits;
    if (parent !== undefined && #parent in parent) resource.#parent = parent;
    return resource;
  }

  /** The target of the self link, as it is written. Setting it keeps the link's attributes. */
  get href(): string | undefined {
    return this.link('self')?.href;
  }

  set href(href: string) {
    const rel = this.link('self')?.rel ?? 'self';
    const links = this.#writable('_links', rel);
    const present = own(links, rel);
    const first: unknown = Array.isArray(present) ? present[0] : present;
    const link = linkObject(rel, href, isRecord(first) ? first : {});
    setMember(links, rel, Array.isArray(present) ? [link, ...present.slice(1)] : link);
  }

  /** The properties: all but `_links` and `_embedded`. Changes show when the resource, or its parent, is written. */
  get state(): Record<string, unknown> {
    if (this.#state !== undefined) return this.#state;
    const state: Members = {};
    const body = this.#body;
    if (Array.isArray(body)) return (this.#state = state);
    refuseDefined(body);
    for (const key of Object.keys(body)) if (key !== '_links' && key !== '_embedded') setMember(state, key, body[key]);
    return (this.#state = shareSpelling(body, state));
  }

  set state(state: object) {
    checkState(state);
    this.#state = shareSpelling(this.#state ?? this.#body, { ...state });
  }

  /** The absolute URL against which a link's `expand` resolves a relative href. Embeds inherit it. */
  get baseUrl(): string | undefined {
    return this.#baseUrl ?? this.#parent?.baseUrl;
  }

  set baseUrl(baseUrl: string | URL | undefined) {
    this.#baseUrl = checkBaseUrl(baseUrl);
  }

  /** The first link of a rel, or the one with that `name`. */
  link(rel: string, name?: string): ResourceLink | undefined {
    const section = this.#section('_links');
    for (const key of section ? this.#keys('_links', section, rel) : []) {
      const link = firstLink(section?.[key], key, this.baseUrl, name);
      if (link) return link;
    }
    return undefined;
  }

  /** The links of a rel, or all links. Null links and links with no target are left out. */
  links(rel?: string): ResourceLink[] {
    const links: ResourceLink[] = [];
    const section = this.#section('_links');
    if (section === undefined) return links;
    const { baseUrl } = this;
    for (const key of this.#keys('_links', section, rel)) collectLinks(section[key], key, baseUrl, links);
    return links;
  }

  /** The resources embedded under a rel, or all of them. What is not an object is left out. */
  embedded(rel?: string): Resource[] {
    const resources: Resource[] = [];
    const section = this.#section('_embedded');
    if (section === undefined) return resources;
    for (const key of this.#keys('_embedded', section, rel)) this.#collect(section, key, resources);
    return resources;
  }

  /** The keys of `_links`, as they are written. */
  linkRels(): string[] {
    return Object.keys(this.#section('_links') ?? {});
  }

  /** The keys of `_embedded`, as they are written. */
  embeddedRels(): string[] {
    return Object.keys(this.#section('_embedded') ?? {});
  }

  /** Adds a link. A second link of the same rel makes the rel an array. */
  addLink(rel: string, href: string, attributes?: ResourceLinkAttributes): this {
    const link = linkObject(rel, href, attributes);
    append(this.#writable('_links', rel), rel, rel === 'curies' ? [link] : link);
    return this;
  }

  /** Adds links to a rel that is written as an array, however many it has. */
  addLinks(rel: string, links: readonly (string | ({ href: string } & ResourceLinkAttributes))[]): this {
    if (!Array.isArray(links))
      throw new DefinitionError(`The links of '${rel}' must be an array. For one, use addLink.`);
    const objects = links.map((link) => (isRecord(link) ? linkObject(rel, link.href, link) : linkObject(rel, link)));
    append(this.#writable('_links', rel), rel, objects);
    return this;
  }

  /** Declares a CURIE prefix. `href` is a template with `{rel}`. */
  addCurie(name: string, href: string): this {
    return this.addLink('curies', href, { name, templated: true });
  }

  /** Embeds a resource or an array of them. An array stays an array, and a second call appends. */
  embed(rel: string, resources: Resource | readonly Resource[] | null | undefined): this {
    if (resources === null || resources === undefined) return this;
    const adopt = (child: unknown): unknown => this.#adopt(rel, child);
    const value = Array.isArray(resources) ? resources.map(adopt) : adopt(resources);
    if (Array.isArray(this.#body) && rel === ITEMS) append({ [ITEMS]: this.#body }, ITEMS, value);
    else append(this.#writable('_embedded', rel), rel, value);
    return this;
  }

  /** The plain HAL object, as a copy. It is an array for a document that was one. */
  toJSON(): Record<string, unknown> {
    return toJson(this) as Members;
  }

  /** @internal */
  [DOCUMENT](): HalDocument {
    const state = this.#state;
    const traits = this.#traits;
    if (state === undefined || (Array.isArray(this.#body) && Object.keys(state).length === 0)) {
      refuseDefined(this.#body);
      return { body: this.#body, traits };
    }
    checkState(state);
    const { _links, _embedded } = this.#members();
    const body: Members = shareSpelling(state, { ...state });
    if (_links !== undefined) body._links = _links;
    if (_embedded !== undefined) body._embedded = _embedded;
    return { body, traits };
  }

  #members(): Members {
    return Array.isArray(this.#body) ? { _embedded: { [ITEMS]: this.#body } } : this.#body;
  }

  #section(name: Section): Members | undefined {
    const section = this.#members()[name];
    if (name === '_embedded') return embeddedByRel(section);
    return Array.isArray(section) ? ((this.#lookup ??= {}).sorted ??= linksByRel(section)) : linksByRel(section);
  }

  /** The section as an object that is part of the body, ready to take `rel`. */
  #writable(name: Section, rel: string): Members {
    checkRel(rel);
    const section = this.#section(name) ?? {};
    const body = this.#members();
    body[name] = section;
    this.#body = body;
    if (rel === 'curies') this.#lookup = undefined;
    else if (!Object.hasOwn(section, rel)) this.#lookup?.[name]?.add(rel);
    return section;
  }

  #keys(name: Section, section: Members, rel: string | undefined): string[] {
    if (rel === undefined) return Object.keys(section);
    if (typeof rel !== 'string') checkRel(rel);
    let index = this.#lookup?.[name];
    const found = index ? undefined : findLiterally(Object.keys(section), rel);
    if (found !== undefined) return found;
    const scope = this.#lineage().map((resource) => resource.#curies());
    if (!index?.fits(scope)) index = (this.#lookup ??= {})[name] = new RelIndex(Object.keys(section), scope);
    return index.find(rel);
  }

  #curies(): Curies {
    return ((this.#lookup ??= {}).curies ??= curiesIn(this.#section('_links')));
  }

  /** This resource and its ancestors, nearest first. */
  #lineage(): Resource[] {
    const lineage: Resource[] = [this];
    for (let above = this.#parent; above; above = above.#parent) lineage.push(above);
    return lineage;
  }

  /** An embed's Resource takes the place of its object, so it is made once and its edits are part of this document. */
  #collect(holder: Members | unknown[], key: string | number, resources: Resource[]): void {
    const value = (holder as Members)[key];
    if (typeof value !== 'object' || value === null) return;
    if (Array.isArray(value)) for (let index = 0; index < value.length; index++) this.#collect(value, index, resources);
    else if (isResource(value)) resources.push(value);
    else resources.push(((holder as Members)[key] = Resource.wrap(value as Members, this.#traits, this)));
  }

  #adopt(rel: string, child: unknown): unknown {
    if (!isResource(child)) {
      const advice = isPlainObject(child) ? 'Pass it to parseHal or new Resource.' : 'For an instance, use toResource.';
      throw new DefinitionError(`What is embedded as '${rel}' must be a Resource. ${advice}`);
    }
    // One that was read from another document keeps the CURIEs and the base it had there. Embeds may form a cycle,
    // but parents must not.
    const isAncestor = child === this || (child.embeddedRels().length > 0 && this.#lineage().includes(child));
    if (#parent in child && !isAncestor) child.#parent ??= this;
    return child;
  }
}

/** Makes a Resource of a document, which it takes over. An embed's `parent` lends its CURIEs and base URL. */
export function wrapDocument(body: object, traits: Traits, parent?: Resource): Resource {
  return isResource(body) ? body : Resource.wrap(body as Members, traits, parent);
}

export function isResource(value: unknown): value is Resource {
  return holdsDocument(value);
}
