import type { Template } from '../../links/uri-template.js';

// A client resolves `/plots/..` to the root, `/plots/` to the collection and `//x` to another host, and it takes `%2e`
// for a dot. No encoding keeps such a value in its place, so a link that has one is left out.

const DOT_SEGMENT = /^(?:\.|%2e){1,2}$/i;
const SEGMENT_END = /[/?#]|\{[/?#&]|$/;
const WHOLE_HOST = /^(?:[a-z][a-z\d+.-]*:)?\/\/[^/]*\w$/i;

/** Whether text, standing alone between two slashes, fails to name something below them. */
export function isHollow(text: string): boolean {
  return text === '' || text === '.' || text === '..';
}

/** Joins what `fill` gives for each part of a template. Undefined if a value takes the href away from its place. */
export function fillInPlace({ parts }: Template, fill: (part: Template) => string): string | undefined {
  const texts = parts.map((part) => (typeof part === 'string' ? part : fill({ parts: [part], variables: [] })));
  let before = '';
  for (const [index, part] of parts.entries()) {
    const text = texts[index] as string;
    if (typeof part !== 'string' && !/[?#]/.test(before)) {
      if (strays(before, part.operator, text, texts.slice(index + 1).join(''))) return undefined;
    }
    before += text;
  }
  return before;
}

function strays(before: string, operator: string, text: string, after: string): boolean {
  if (text.startsWith('{') || /[?#&]/.test(operator) || (operator === '/' && text === '')) return false;
  if (operator === '' && /^\w/.test(text)) return false;
  // `{+url}` at the start is there to lead anywhere.
  if (operator === '+' && before === '') return false;
  if (operator === '+' && WHOLE_HOST.test(before) && /^[^/?#]/.test(text)) return true;
  if (!before.startsWith('//') && (before + text + after).startsWith('//')) return true;
  const start = before.slice(before.lastIndexOf('/') + 1);
  const [path = ''] = (start + text + after.slice(0, after.search(SEGMENT_END))).split(/[?#]/, 1);
  const segments = path.split('/').slice(operator === '/' ? 1 : 0);
  // A value for `{+path}` brings slashes of its own, and may end in one.
  const isEmpty = operator === '+' ? path === '' : segments.includes('');
  return isEmpty || segments.some((segment) => DOT_SEGMENT.test(segment));
}

/** The same for a URL that a function made of these values, where it is not known which went into the path. */
export function madeAstray(url: string, values: readonly unknown[]): boolean {
  const [path = '', query] = url.replace(/^[a-z][a-z\d+.-]*:\/\/[^/?#]*/i, '').split(/[?#]/, 2);
  const texts = values.filter((value) => typeof value === 'string');
  if (texts.includes('') && query === undefined && /\/\/|.\/$/.test(path)) return true;
  if (url.startsWith('//') && texts.some((text) => text.startsWith('/'))) return true;
  return hasDotSegment(path) && texts.some(hasDotSegment);
}

function hasDotSegment(path: string): boolean {
  return path.split('/').some((segment) => DOT_SEGMENT.test(segment));
}
