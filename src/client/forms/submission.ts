import { NavigationError, printable } from '../errors.js';
import { fillTemplate, templateIn } from '../link-url.js';
import { resolveUrl } from '../transport/exchange.js';
import { fill } from './fill.js';
import type { Form } from './form.js';

type Values = Readonly<Record<string, unknown>>;

interface Payload {
  readonly body: unknown;
  /** Left out where the body brings its own. */
  readonly type?: string;
}

/**
 * What to request, for a form and the caller's values.
 * @param writes Whether the client has a format in which to write data as this media type.
 */
export async function submission(
  form: Form,
  given: Values,
  base: string,
  writes: (type: string) => boolean,
): Promise<Payload & { url: string }> {
  const values = fill(form, given);
  const { target = '', method } = form;
  const variables = new Set(templateIn(target)?.variables);
  const defined = Object.entries({ ...given, ...values }).filter(([name]) => variables.has(name));
  const presets = form.properties.filter(({ name }) => variables.has(name)).map(({ name, value }) => [name, value]);
  const filling = Object.fromEntries([...presets, ...defined.filter(([, value]) => value !== undefined)]);
  const url = resolveUrl(variables.size > 0 ? fillTemplate(target, filling, method) : target, base);
  if (method === 'GET' || method === 'DELETE') {
    const pairs = pairsOf(values).filter(([name]) => !variables.has(name));
    return { url: withQuery(url, pairs), body: undefined };
  }
  // A server may list all the types that it takes.
  for (const type of form.contentType.split(',')) {
    const content = await contentAs(type.trim(), values, writes);
    if (content !== undefined) return { url, ...content };
  }
  const message = `Form '${printable(form.name)}' asks for ${printable(form.contentType)}, which its fields cannot be sent as.`;
  throw new NavigationError('unsupported_form', `${message} Such a form needs one value: text, bytes or a Blob.`);
}

async function contentAs(
  type: string,
  values: Values,
  writes: (type: string) => boolean,
): Promise<Payload | undefined> {
  if (/^application\/x-www-form-urlencoded/i.test(type)) return { body: queryOf(pairsOf(values)) };
  if (/^multipart\/form-data/i.test(type)) {
    const body = new FormData();
    for (const [name, value] of pairsOf(values)) body.append(name, value);
    return { body };
  }
  if (/^text\/uri-list/i.test(type)) {
    const urls = pairsOf(values).map(([name, value]) => textOf(name, value));
    return { type, body: urls.filter((url) => url !== '').join('\r\n') };
  }
  if (writes(type)) {
    const entries = Object.entries(values).map(async ([name, value]) => [name, await withBase64(value)]);
    return { type, body: Object.fromEntries(await Promise.all(entries)) };
  }
  // Any other type is that of the one value itself, such as a photo or a text.
  const [[, only] = [], ...others] = pairsOf(values);
  if (only === undefined || others.length > 0) return undefined;
  return type.includes('*') ? { body: only } : { type, body: only };
}

/** A format for data has no files, so each goes as base64. */
async function withBase64(value: unknown): Promise<unknown> {
  if (Array.isArray(value)) return Promise.all(value.map(withBase64));
  if (!(value instanceof Blob)) return value;
  return btoa(Array.from(new Uint8Array(await value.arrayBuffer()), (byte) => String.fromCharCode(byte)).join(''));
}

/** The values as an HTML form would send them: a list repeats its name, and null is empty. */
function pairsOf(values: Values): [string, string | Blob][] {
  return Object.entries(values).flatMap(([name, value]) =>
    [value].flat().map((item): [string, string | Blob] => [name, partOf(name, item)]),
  );
}

function partOf(name: string, item: unknown): string | Blob {
  if (item instanceof Blob) return item;
  if (item instanceof ArrayBuffer || ArrayBuffer.isView(item)) return new Blob([item as BlobPart]);
  if (item instanceof Date) return item.toISOString();
  if (
    typeof item === 'object' &&
    item !== null &&
    (item.toString ?? Object.prototype.toString) === Object.prototype.toString
  )
    throw unfit(name, 'an object');
  return String(item ?? '');
}

function textOf(name: string, value: string | Blob): string {
  if (typeof value !== 'string') throw unfit(name, 'a file');
  return value;
}

function queryOf(pairs: readonly [string, string | Blob][]): URLSearchParams {
  return new URLSearchParams(pairs.map(([name, value]) => [name, textOf(name, value)]));
}

function withQuery(target: string, pairs: readonly [string, string | Blob][]): string {
  if (pairs.length === 0) return target;
  const url = new URL(target);
  const names = new Set(pairs.map(([name]) => name));
  url.search = String(queryOf([...[...url.searchParams].filter(([name]) => !names.has(name)), ...pairs]));
  return url.href;
}

function unfit(name: string, what: string): NavigationError {
  const message = `Field '${printable(name)}' holds ${what}, which the form's method and content type cannot carry.`;
  return new NavigationError('unsupported_form', message, { path: name });
}
