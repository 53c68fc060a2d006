import { DefinitionError } from '../errors/errors.js';
import type { TemplateValues } from '../links/template-expression.js';
import { expandTemplate, parseTemplate, type Template } from '../links/uri-template.js';
import type { ResourceLink } from '../resource/link.js';
import { listed, NavigationError, printable } from './errors.js';
import { resolveUrl } from './transport/exchange.js';

/** Sent to a collection in place of one of its rows, these destroy data. */
const DESTRUCTIVE = ['PUT', 'PATCH', 'DELETE'];

const DOT_SEGMENT = /(?<=^|\/)(?:\.|%2e){1,2}(?=\/|$)/gi;

/** The absolute URL to request for a link. */
export function linkUrl(
  link: ResourceLink,
  base: string | undefined,
  values?: TemplateValues,
  method?: string,
): string {
  const template = templateIn(link.href);
  if (template !== undefined) checkValues(link.href, template, values ?? {}, method);
  return resolveUrl(link.expand(values), base);
}

/** Expands a template, unless the values would make it lead elsewhere than it is meant to. */
export function fillTemplate(href: string, values: TemplateValues, method?: string): string {
  const template = parseTemplate(href);
  checkValues(href, template, values, method);
  return expandTemplate(template, values);
}

/** A link's href with its optional variables left out. Undefined if it needs values to lead to its resource. */
export function bareHref(link: ResourceLink, method: string): string | undefined {
  const template = templateIn(link.href);
  try {
    if (template !== undefined) checkValues(link.href, template, {}, method);
  } catch (error) {
    if (error instanceof NavigationError) return undefined;
    throw error;
  }
  return link.expand();
}

/** Undefined for a plain URL, in which braces that make no template are only text. */
export function templateIn(href: string): Template | undefined {
  try {
    return href.includes('{') ? parseTemplate(href) : undefined;
  } catch (error) {
    if (error instanceof DefinitionError) return undefined;
    throw error;
  }
}

/** RFC 6570 leaves out what has no value, and URLs drop `.` and `..`. Either turns a row's URL into its parent's. */
export function checkValues(href: string, template: Template, values: TemplateValues, method = 'GET'): void {
  const refuse = (names: readonly string[], predicate: string): never => {
    // Only the variables of the query are shown, since it may hold a key.
    const shown = printable(href.replace(/(?<!\{)\?[^{]*/, '?'));
    const message = `The template '${shown}' ${predicate} for '${names.join("' or '")}', so the request would go elsewhere.`;
    throw new NavigationError('missing_variable', `${message} Given: ${listed(Object.keys(values))}.`);
  };
  const expand = (part: Template['parts'][number]): string => expandTemplate({ ...template, parts: [part] }, values);
  // `{+path}` lets `?` and `#` through, and what follows them is no longer the path.
  const inPath = (part: Template['parts'][number]): string => expand(part).replace(/[?#].*/s, '');
  const filled: { names: string[]; start: number; end: number }[] = [];
  let path = '';
  for (const part of template.parts) {
    if (/[?#]/.test(path) || (typeof part !== 'string' && /[?#&]/.test(part.operator))) break;
    const start = path.length;
    if (typeof part !== 'string') {
      const { operator, variables } = part;
      const empty = variables.filter((variable) => /^$|\/$/.test(inPath({ operator, variables: [variable] })));
      const names = empty.map(({ name }) => name);
      const startsSegment = path.endsWith('/');
      const isSuffix = operator === '' && !startsSegment && filled.at(-1)?.end === start;
      // `/orders{/id}` and `/files/{+path}` are how APIs offer a collection and its rows in one link.
      const matters = (operator === '' && startsSegment) || (DESTRUCTIVE.includes(method) && !isSuffix);
      const isMissing =
        operator === '/' ? names.length > 0 : /^\/*$/.test(inPath(part)) || (!operator && names.length > 0);
      // `{.format}` and `{;option}` only add to a segment, unless they are all of it.
      if (matters && isMissing && (startsSegment || !/[.;]/.test(operator))) refuse(names, 'needs a value');
    }
    path += expand(part);
    if (typeof part !== 'string' && path.length > start)
      filled.push({ names: part.variables.map(({ name }) => name), start, end: path.length });
  }
  for (const { index, 0: dots } of path.replace(/[?#].*/s, '').matchAll(DOT_SEGMENT)) {
    const source = filled.find(({ start, end }) => start < index + dots.length && end > index);
    if (source) refuse(source.names, "cannot take '.' or '..'");
  }
  // `DELETE /plots{?slug}` with a value that went astray would remove every plot. `?slug={slug}` is never optional.
  const isExpected =
    Object.keys(values).length > 0 || template.parts.some((part) => typeof part !== 'string' && part.operator === '');
  const isAstray = isExpected && expandTemplate(template, values) === expandTemplate(template);
  if (method === 'DELETE' && isAstray && template.variables.length > 0) refuse(template.variables, 'needs a value');
}
