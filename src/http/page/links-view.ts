import { own } from '../../data/members.js';
import { linkOf } from '../../describe/form-values.js';
import { RepresentError } from '../../errors/errors.js';
import { expandTemplate, parseTemplate, type Template } from '../../links/uri-template.js';
import { anchor, element, isWeb, type Content } from './markup.js';
import { decoded, linksOf, templatesIn, type LinkObject } from './parts.js';

const PAGE_LABELS = { first: '« First', prev: '‹ Previous', next: 'Next ›', last: 'Last »' };

export const PAGE_RELS: readonly string[] = Object.keys(PAGE_LABELS);
export const PAGE_STATE: readonly string[] = ['page', 'pages', 'offset', 'limit', 'total'];

/** @param document Where CURIEs and forms are looked up. */
export function linksView(links: readonly [string, LinkObject][], document: unknown): Content {
  const [curies, commands] = [curiesOf(document), commandsOf(document)];
  const items = links
    .filter(([rel]) => rel !== 'curies')
    .map(([rel, link]) =>
      element('li', {}, linkView(rel, link, manualOf(rel, curies), rel !== 'self' && commands.has(link.href))),
    );
  return items.length > 0 && element('ul', { class: 'links' }, items);
}

/** The counts and page links of a collection. */
export function pagerView(document: unknown): Content {
  const count = (name: string): string | false =>
    typeof own(document, name) === 'number' && String(own(document, name));
  const words = [
    count('page') && `Page ${count('page')}${own(document, 'pages') ? ` of ${count('pages')}` : ''}`,
    count('offset') && `Offset ${count('offset')}`,
    count('total') && `${count('total')} in all`,
    count('limit') && `${count('limit')} per page`,
  ].filter(Boolean);
  const steps = Object.entries(PAGE_LABELS).map(([rel, label]) => anchor(linkOf(document, rel), { rel }, label));
  const paged = PAGE_RELS.some((rel) => linkOf(document, rel) !== undefined);
  return element(
    'nav',
    { class: 'pager', 'aria-label': 'Pages' },
    element('p', { class: 'note' }, words.join(' · ')),
    paged && element('div', {}, steps),
  );
}

function linkView(rel: string, link: LinkObject, manual: string | undefined, isCommand: boolean): Content {
  const template = link.templated === true ? templateOf(link.href) : undefined;
  const inQuery = template?.parts.every((part) => typeof part === 'string' || /^[?&]$/.test(part.operator));
  // A template whose variables are all in the query leads somewhere as it is.
  const href = link.templated === true ? (template && inQuery ? expandTemplate(template, {}) : undefined) : link.href;
  const notes = [
    String(link.title).toLowerCase() !== rel && link.title,
    link.name,
    link.deprecation !== undefined && 'deprecated',
  ].filter((note) => typeof note === 'string');
  const needed = new Set(template && pathVariablesOf(template));
  const inputs = template?.variables.map((name) =>
    element('label', {}, decoded(name), element('input', { name, required: needed.has(name), autocomplete: 'off' })),
  );
  return [
    anchor(isCommand ? undefined : href, {}, rel),
    element(
      'div',
      {},
      element('code', {}, link.href),
      notes.length > 0 && element('span', { class: 'note' }, notes.join(' · ')),
      manual !== undefined && anchor(manual, { class: 'note' }, 'docs'),
    ),
    template &&
      isWeb(expandTemplate(template, {})) &&
      element(
        'details',
        { open: !inQuery },
        element('summary', {}, 'Parameters'),
        element(
          'form',
          { 'data-template': JSON.stringify(template.parts), 'aria-label': rel },
          inputs,
          element('button', {}, 'Go'),
        ),
      ),
  ];
}

/** The variables that begin a segment. Without them the link would lead to a parent. */
function pathVariablesOf({ parts }: Template): string[] {
  return parts.flatMap((part, at) =>
    typeof part !== 'string' && part.operator === '' && /^[^?#]*\/$/.test(String(parts[at - 1]))
      ? part.variables.map(({ name }) => name)
      : [],
  );
}

/** A link such as `cancel` is there to be posted to, which its form does. Following it would give 405. */
function commandsOf(document: unknown): Set<string | undefined> {
  const bare = templatesIn(document).filter(([, { method, properties }]) => method === 'POST' && !properties?.length);
  return new Set(bare.map(([, { target }]) => target));
}

/** By prefix. Of two with one prefix, the first counts. */
function curiesOf(document: unknown): Map<string, Template | undefined> {
  const curies = linksOf(document).filter(([rel]) => rel === 'curies');
  return new Map(curies.reverse().map(([, { name, href }]) => [String(name), templateOf(href)]));
}

/** The documentation of a rel that is a CURIE. */
function manualOf(rel: string, curies: ReadonlyMap<string, Template | undefined>): string | undefined {
  const colon = rel.indexOf(':');
  const template = colon < 0 ? undefined : curies.get(rel.slice(0, colon));
  return template && expandTemplate(template, { rel: rel.slice(colon + 1) });
}

function templateOf(href: string): Template | undefined {
  try {
    return parseTemplate(href);
  } catch (error) {
    // A document from elsewhere may hold a broken template, which is shown as text.
    if (error instanceof RepresentError) return undefined;
    throw error;
  }
}
