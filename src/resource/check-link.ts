import { isRecord, type Members } from '../data/members.js';
import { DefinitionError } from '../errors/errors.js';
import { parseTemplate } from '../links/uri-template.js';
import { jsonKindOf, type Findings } from './findings.js';

const TEXT_ATTRIBUTES = ['type', 'deprecation', 'name', 'profile', 'title', 'hreflang'];
const NOT_IN_URI = /[^\w.~:/?#[\]@!$&'()*+,;=%-]|%(?![\dA-Fa-f]{2})/u;
// A template's literals may also be any non-ASCII character, which expansion encodes.
const NOT_IN_TEMPLATE = /[^\w.~:/?#[\]@!$&'()*+,;=%{}\u{A0}-\u{10FFFF}-]|%(?![\dA-Fa-f]{2})/u;

/** Checks one link against section 5 of the draft. */
export function checkLink(link: unknown, findings: Findings): void {
  if (!isRecord(link)) return findings.add('MUST', 'invalid_link', `must be a link object, but is ${jsonKindOf(link)}`);
  const wrong = (name: string, predicate: string): void =>
    findings.add('MUST', 'invalid_link_attribute', predicate, [name]);
  checkHref(link, findings);
  if (link.templated !== undefined && typeof link.templated !== 'boolean') {
    wrong('templated', `must be a boolean, but is ${jsonKindOf(link.templated)}`);
  }
  for (const name of TEXT_ATTRIBUTES) {
    const value = link[name];
    if (value === undefined) continue;
    if (typeof value !== 'string') wrong(name, `must be a string, but is ${jsonKindOf(value)}`);
    else if ((name === 'deprecation' || name === 'profile') && NOT_IN_URI.test(value)) wrong(name, 'must be a URI');
  }
}

/** Checks what a link under `curies` needs beyond any other. */
export function checkCurie(link: unknown, findings: Findings): void {
  if (!isRecord(link)) return;
  if (link.name === undefined || link.name === '') {
    findings.add('MUST', 'invalid_curie', 'must have a name, which is the prefix');
  }
  if (typeof link.href === 'string' && !/\{(?:[^{}]*[,+#./;?&])?rel[,*:}]/.test(link.href)) {
    findings.add('MUST', 'invalid_curie', "must be a template with the variable 'rel'", ['href']);
  }
}

function checkHref({ href, templated }: Members, findings: Findings): void {
  if (href === undefined) return findings.add('MUST', 'missing_href', 'must have an href');
  const wrong = (predicate: string): void => findings.add('MUST', 'invalid_href', predicate, ['href']);
  if (typeof href !== 'string') return wrong(`must be a string, but is ${jsonKindOf(href)}`);
  const isTemplate = href.includes('{');
  const stray = (isTemplate ? NOT_IN_TEMPLATE : NOT_IN_URI).exec(href)?.[0];
  if (stray !== undefined) {
    wrong(`must be a URI or a URI template, but holds ${JSON.stringify(stray)}, which needs percent-encoding`);
  } else if (isTemplate && !isValidTemplate(href)) {
    wrong('must be a URI or a URI template, but what it has in braces is not RFC 6570');
  } else if (isTemplate && templated !== true) {
    findings.add('SHOULD', 'missing_templated', 'should have "templated": true, since its href is a template');
  } else if (href === '') {
    findings.add('SHOULD', 'empty_href', 'should not be empty: it is read as a link with no target', ['href']);
  }
}

function isValidTemplate(href: string): boolean {
  try {
    parseTemplate(href);
    return true;
  } catch (error) {
    if (error instanceof DefinitionError) return false;
    throw error;
  }
}
