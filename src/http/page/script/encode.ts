import { Complaint, fieldsIn, fileIn } from './fields.js';
import { readJson } from './read-json.js';

/** A request's body. Without a type, the browser gives it its own. */
export interface Encoded {
  readonly body: BodyInit;
  readonly type?: string;
}

type Pair = readonly [name: string, value: string | File];

/** A form's values in the first of its content types that can carry them. */
export async function encode(form: HTMLElement): Promise<Encoded> {
  const { method, contentType = 'application/json' } = form.dataset;
  const changesOnly = method === 'PATCH';
  for (const type of contentType.split(',').map((one) => one.trim())) {
    if (/[/+]json\b/i.test(type)) return { type, body: await readJson(form, changesOnly, true) };
    if (/[/+]xml\b/i.test(type)) return { type, body: xmlOf(parsed(await readJson(form, changesOnly, true))) };
    const pairs = await pairsIn(form, changesOnly);
    if (/^application\/x-www-form-urlencoded/i.test(type)) return { body: queryOf(form, pairs) };
    if (/^multipart\/form-data/i.test(type)) {
      const body = new FormData();
      for (const [name, value] of pairs) body.append(name, value);
      return { body };
    }
    if (/^text\/uri-list/i.test(type))
      return { type, body: [...queryOf(form, pairs).values()].filter(Boolean).join('\r\n') };
    // Any other type is that of the one value itself, such as a photo or a text.
    const [only, ...others] = pairs;
    if (only && others.length === 0) return type.includes('*') ? { body: only[1] } : { type, body: only[1] };
  }
  throw new Complaint(form, `This form is sent as ${contentType}, which takes exactly one value.`);
}

/** The values as a plain HTML form would send them: a list repeats its name, and null is empty. */
export async function pairsIn(form: HTMLElement, changesOnly: boolean): Promise<Pair[]> {
  const values = new Map(Object.entries(parsed(await readJson(form, changesOnly, false))));
  return fieldsIn(form).flatMap((field): Pair[] => {
    const { name = '', kind } = field.dataset;
    const inputs = kind === 'file' ? [field] : kind === 'list' ? fieldsIn(field) : [];
    const files = inputs.flatMap((input) => (input.dataset.kind === 'file' && fileIn(input)) || []);
    if (files.length > 0) return files.map((file) => [name, file]);
    return (values.has(name) ? [values.get(name)].flat() : []).map((item) => {
      if (typeof item === 'object' && item !== null) throw new Complaint(field, 'This form cannot send nested values.');
      return [name, String(item ?? '')];
    });
  });
}

export function queryOf(form: HTMLElement, pairs: readonly Pair[]): URLSearchParams {
  const query = new URLSearchParams();
  for (const [name, value] of pairs) {
    if (typeof value !== 'string') throw new Complaint(form, 'This form cannot send files.');
    query.append(name, value);
  }
  return query;
}

/** Numbers come out as the text that they were written with. */
function parsed(json: string): object {
  return JSON.parse(
    json.replace(/"(?:[^"\\]|\\.)*"|(-?\d[\d.eE+-]*)/g, (found, number) => (number ? `"${found}"` : found)),
  );
}

/** Plain data as HAL XML has it: a list repeats its element, and null is `xsi:nil`. */
function xmlOf(values: object): string {
  const xml = document.implementation.createDocument(null, null);
  const elementOf = (name: string, value: unknown): Element => {
    const element = xml.createElementNS(null, name);
    if (value === null) element.setAttributeNS('http://www.w3.org/2001/XMLSchema-instance', 'xsi:nil', 'true');
    else if (typeof value !== 'object') element.textContent = String(value);
    else if (Array.isArray(value)) element.append(...value.map((item) => elementOf('entry', item)));
    else
      for (const [key, member] of Object.entries(value))
        element.append(...[member].flat().map((item) => elementOf(key, item)));
    return element;
  };
  return new XMLSerializer().serializeToString(elementOf('resource', values));
}
