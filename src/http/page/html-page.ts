import { isCollection } from '../../builder/collection.js';
import { own } from '../../data/members.js';
import type { Actions, Subject } from '../../describe/action.js';
import { linkOf } from '../../describe/form-values.js';
import { labelOf } from '../../describe/form.js';
import { formsDocument, repeatable } from '../../describe/with-forms.js';
import { SerializationError } from '../../errors/errors.js';
import { LITERAL } from '../../resource/document.js';
import { wrapDocument } from '../../resource/resource.js';
import { scopeOf } from '../../serializer/serializer.js';
import { stringifyHal } from '../../serializer/stringify-hal.js';
import type { RespondOptions } from '../options.js';
import type { Problem } from '../problems/problem.js';
import { quoteTag } from '../response/etag.js';
import type { FormsOptions } from '../response/forms.js';
import type { Rendered, RenderInput, Representation } from '../response/representation.js';
import { formsView } from './form-view.js';
import { framed, siteOf, type Site } from './frame.js';
import { linksView, PAGE_RELS, PAGE_STATE, pagerView } from './links-view.js';
import { element, type Content } from './markup.js';
import { embedsOf, entriesOf, linksOf, nameOf, stateOf } from './parts.js';
import { embedsView, stateView } from './state-view.js';

/** Options of `htmlPage`. */
export interface HtmlPageOptions extends FormsOptions {
  /** Names the site on every page. Default `API`. */
  title?: string | undefined;
  /** The href of the site's root. Default: the base URL, or `/`. */
  home?: string | undefined;
}

/**
 * The representation `text/html`: the resource as a page to read, follow and edit.
 *
 * @example respond(hal, request, order, { representations: [htmlPage({ title: 'Shop' })] })
 */
export function htmlPage({ title = 'API', home, actions }: HtmlPageOptions = {}): Representation {
  const site = ({ request, options }: RenderInput): Site =>
    siteOf(request, title, home ?? options.baseUrl ?? request.prefix);
  return {
    mediaType: 'text/html',
    name: 'html',
    render: (input) => resourcePage(input, site(input), actions),
    renderProblem: (input) => problemPage(input.value, site(input)),
  };
}

async function resourcePage(input: RenderInput, site: Site, actions: Actions | undefined): Promise<Rendered> {
  const { serializer, options } = input;
  const value = await repeatable(input.value);
  let type: Subject['type'];
  const noting: Actions = (subject) => {
    type = subject.type;
    return actions?.(subject);
  };
  const document = await formsDocument(serializer, value, { ...options, actions: noting }, false);
  const plan = type && scopeOf(serializer, options).plan(type);

  const paged = isCollection(value) || PAGE_RELS.some((rel) => linkOf(document, rel) !== undefined);
  const counts = stateOf(document).filter(
    ([name, count]) => paged && PAGE_STATE.includes(name) && typeof count === 'number',
  );
  const state = stateOf(document).filter(([name]) => !counts.some(([counted]) => counted === name));
  const links = linksOf(document).filter(([rel, link]) => link.templated === true || !PAGE_RELS.includes(rel));
  const linksCard = card('Links', linksView(links, document));
  // With nothing else to show, as at the root of an API, the links are the content.
  const ownName = nameOf(document);
  const onlyLinks = embedsOf(document).length === 0 && state.every(([, shown]) => shown === ownName);
  const side = [...formsView(document), !onlyLinks && linksCard].filter(Boolean);
  const main = [
    !(onlyLinks && linksCard) && card(undefined, stateView(state)),
    Array.isArray(document) ? embedsView({ _embedded: { items: document } }, true) : embedsView(document, true),
    (counts.length > 0 || links.length < linksOf(document).length) && pagerView(document),
    onlyLinks && linksCard,
  ];

  const plain = Array.isArray(document)
    ? document
    : Object.fromEntries(entriesOf(document).filter(([name]) => name !== '_templates'));
  const json = stringifyHal(wrapDocument(plain, LITERAL), { pretty: true });
  const { etag, formats } = options as RespondOptions;
  // The first media type is the one that the page itself was made from.
  const others = serializer.mediaTypes.slice(1).filter(({ name }) => formats?.includes(name) !== false);
  const raw = [rawView('JSON', json)];
  for (const { name } of others) raw.push(rawView(name.toUpperCase(), await writtenAs(name, { ...input, value })));

  const step = site.trail.at(-1)?.label;
  const typeName = plan && `${plan.definition.title ?? labelOf(plan.name)} ${String(own(document, 'id') ?? '')}`.trim();
  const heading = ownName ?? typeName ?? (step === undefined ? site.title : labelOf(step));
  const data = {
    'data-etag': typeof etag === 'string' && quoteTag(etag),
    'data-up': linkOf(document, 'collection') ?? linkOf(document, 'up') ?? site.trail.at(-2)?.href ?? site.home,
  };
  return framed(
    site,
    { heading, description: plan?.definition.description, data },
    element('div', {}, main),
    side.length > 0 && element('div', { class: 'side' }, side),
    element('div', {}, raw),
  );
}

function problemPage({ status, title, ...problem }: Problem, site: Site): Promise<Rendered> {
  const state = Object.entries(problem).filter(([name, value]) => name !== 'type' || value !== 'about:blank');
  return framed(site, { heading: `${status} ${title}` }, element('div', {}, card(undefined, stateView(state))));
}

/** Written from the objects, since only their definitions know what is an attribute. */
async function writtenAs(format: string, { serializer, value, options }: RenderInput): Promise<string> {
  try {
    const bytes = await serializer.toBytesAsync(value, { ...options, format, pretty: true });
    const text = new TextDecoder().decode(bytes);
    return new TextEncoder().encode(text).length === bytes.length && !text.includes('\0')
      ? text
      : `${bytes.length} bytes that are not text.`;
  } catch (error) {
    if (error instanceof SerializationError)
      return `This resource cannot be written as ${format.toUpperCase()} (${error.code}).`;
    throw error;
  }
}

function card(title: string | undefined, content: Content): Content {
  return content && element('section', { class: 'card' }, title !== undefined && element('h2', {}, title), content);
}

function rawView(format: string, text: string): Content {
  const summary = element('summary', {}, element('h2', {}, `Raw ${format}`));
  return element('details', { class: 'card' }, summary, element('pre', { tabindex: 0 }, text));
}
