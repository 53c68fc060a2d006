import { isRecord } from '../../data/members.js';
import type { Resource } from '../../resource/resource.js';
import { bareHref, templateIn } from '../link-url.js';

/** One field of a form. Members of HAL-FORMS that are not named here, such as `regex` or `options`, are kept as sent. */
export interface FormField {
  readonly name: string;
  readonly required: boolean;
  readonly readOnly: boolean;
  /** An HTML input type. Default `text`. */
  readonly type: string;
  readonly prompt: string;
  /** What is sent unless the caller gives another value. */
  readonly value: unknown;
  readonly [member: string]: unknown;
}

/** One of a resource's HAL-FORMS `_templates`, with the defaults filled in. */
export interface Form {
  /** Its key in `_templates`. */
  readonly name: string;
  readonly title: string;
  /** In upper case. */
  readonly method: string;
  /** Absolute when the resource has a `baseUrl`. It may be a template. Default: the resource itself. */
  readonly target: string | undefined;
  readonly contentType: string;
  readonly properties: readonly FormField[];
}

const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'];

/** Reads the HAL-FORMS templates of a resource. */
export function formsOf(resource: Resource): Form[] {
  const { _templates: templates } = resource.state;
  const { baseUrl } = resource;
  const self = resource.link('self');
  return Object.entries(isRecord(templates) ? templates : {}).flatMap(([name, template]) => {
    if (!isRecord(template)) return [];
    const method = textOf(template.method)?.toUpperCase() ?? '';
    const href = textOf(template.target) ?? (self && (bareHref(self, method) ?? self.href)) ?? baseUrl;
    return {
      name,
      title: textOf(template.title) ?? name,
      // HAL-FORMS has a client take any method it does not understand as GET.
      method: METHODS.includes(method) ? method : 'GET',
      target: href && absolute(href, baseUrl),
      contentType: textOf(template.contentType) ?? 'application/json',
      properties: [template.properties].flat().filter(isRecord).flatMap(fieldOf),
    };
  });
}

/** Resolves a target, and keeps the expressions of a template, whose braces a URL would encode. */
function absolute(href: string, base: string | undefined): string {
  const at = templateIn(href) === undefined ? href.length : href.indexOf('{');
  // The letter stands for the rest, so that what comes before it is not taken for a whole segment or an empty query.
  const start = at === href.length ? href : `${href.slice(0, at)}x`;
  if (at === 0 || !URL.canParse(start, base)) return href;
  const url = new URL(start, base).href;
  return at === href.length ? url : url.endsWith('x') ? url.slice(0, -1) + href.slice(at) : href;
}

function fieldOf(property: Record<string, unknown>): FormField[] {
  const name = textOf(property.name);
  if (name === undefined) return [];
  const type = textOf(property.type) ?? 'text';
  const [required, readOnly] = [String(property.required) === 'true', String(property.readOnly) === 'true'];
  const prompt = textOf(property.prompt) ?? name;
  return [{ ...property, name, required, readOnly, type, prompt, value: presetOf(property, type) }];
}

/** HAL-FORMS writes every value as text, and no value as the empty string. */
function presetOf({ value, options }: Record<string, unknown>, type: string): unknown {
  if (isRecord(options) && Array.isArray(options.selectedValues) && options.selectedValues.length > 0) {
    return options.maxItems === 1 ? options.selectedValues[0] : options.selectedValues;
  }
  if (typeof value !== 'string') return value;
  if (type === 'checkbox' && (value === 'true' || value === 'false')) return value === 'true';
  if ((type === 'number' || type === 'range') && String(Number(value)) === value) return Number(value);
  return textOf(value);
}

function textOf(value: unknown): string | undefined {
  return typeof value === 'string' && value !== '' ? value : undefined;
}
