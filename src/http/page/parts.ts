import { isRecord, own } from '../../data/members.js';
import { linkOf } from '../../describe/form-values.js';
import type { Form } from '../../describe/form.js';
import { asList } from '../../hydrator/source.js';
import { isText } from '../../metadata/rules.js';

/** A link as a document has it. */
export type LinkObject = Readonly<Record<string, unknown>> & { readonly href: string };

const RESERVED = new Set(['_links', '_embedded', '_templates']);
const NAMES = ['title', 'name', 'label'];

export function stateOf(document: unknown): [string, unknown][] {
  return entriesOf(document).filter(([name]) => !RESERVED.has(name));
}

export function embedsOf(document: unknown): [string, unknown][] {
  return entriesOf(own(document, '_embedded')).filter(([, value]) => value !== null);
}

export function linksOf(document: unknown): [string, LinkObject][] {
  return entriesOf(own(document, '_links')).flatMap(([rel, links]) =>
    asList(links).flatMap((link): [string, LinkObject][] =>
      typeof own(link, 'href') === 'string' ? [[rel, link as LinkObject]] : [],
    ),
  );
}

/** The templates that can be shown. A ready document may bring any. */
export function templatesIn(document: unknown): [string, Partial<Form>][] {
  return entriesOf(own(document, '_templates')).filter((entry): entry is [string, Partial<Form>] => {
    const fields = own(entry[1], 'properties') ?? [];
    return isRecord(entry[1]) && Array.isArray(fields) && fields.every((field) => isText(own(field, 'name')));
  });
}

/** What a resource calls itself, if anything. */
export function nameOf(document: unknown): string | undefined {
  const self = linksOf(document).find(([rel]) => rel === 'self')?.[1];
  const names = [self?.title, ...NAMES.map((name) => own(document, name))];
  return names.find((name): name is string => typeof name === 'string' && name.trim() !== '');
}

/** A resource's name, or else its address. */
export function captionOf(document: unknown): string | undefined {
  return nameOf(document) ?? linkOf(document, 'self')?.replace(/^https?:\/\/[^/]+(?=\/)/, '');
}

export function entriesOf(value: unknown): [string, unknown][] {
  return isRecord(value) ? Object.entries(value) : [];
}

/** A part of a URL as a person would write it. */
export function decoded(step: string): string {
  try {
    return decodeURIComponent(step);
  } catch {
    return step;
  }
}
