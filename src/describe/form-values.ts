import { isRecord, own } from '../data/members.js';
import { asList, hrefOf } from '../hydrator/source.js';
import type { FormProperty } from './form.js';

/** Gives fields the values of a written resource. Reading the document, not the object, cannot reveal anything. */
export function filled(fields: readonly FormProperty[], document: unknown): FormProperty[] {
  return fields.map((field) => {
    const value = memberOf(field, document);
    return value === undefined || value === null ? field : { ...field, value };
  });
}

/** Where the first link of a rel leads. */
export function linkOf(document: unknown, rel: string): string | undefined {
  return hrefOf(asList(own(own(document, '_links'), rel))[0]);
}

function memberOf(field: FormProperty, document: unknown): unknown {
  const value = own(document, field.name) ?? own(own(document, '_embedded'), field.name);
  if (value !== undefined || !field.options) return valueOf(field, value);
  const link = own(own(document, '_links'), field.name);
  return Array.isArray(link) ? link.map(hrefOf) : hrefOf(link);
}

function valueOf(field: FormProperty, value: unknown): unknown {
  const { item, options, properties } = field;
  if (Array.isArray(value) && (item || options)) return value.map((entry) => valueOf(item ?? field, entry));
  if (!isRecord(value)) return value;
  if (options) return linkOf(value, 'self') ?? own(value, 'id');
  if (!properties) return value;
  const members = properties.map((inner) => [inner.name, memberOf(inner, value)]);
  return Object.fromEntries(members.filter(([, member]) => member !== undefined));
}
