import { all, Complaint, controlOf, fieldsIn, fileIn, isTouched, type Control } from './fields.js';

const quote = JSON.stringify;

/** The chosen files as base64, by field. */
type Files = ReadonlyMap<HTMLElement, string>;

/** A form's values as JSON text, which keeps every digit of a big integer. A file is base64, unless files are left out. */
export async function readJson(form: HTMLElement, changesOnly: boolean, withFiles: boolean): Promise<string> {
  const files = new Map<HTMLElement, string>();
  for (const field of all('[data-kind=file]', form)) {
    const file = fileIn(field);
    if (file && (withFiles || field.parentElement !== form)) files.set(field, await base64Of(file));
  }
  return objectIn(form, files, changesOnly);
}

/** Undefined for a field with no value. One that nobody touched goes back exactly as it came. */
function valueIn(field: HTMLElement, files: Files, changesOnly = false): string | undefined {
  const { kind, json, name } = field.dataset;
  if (!isTouched(field) && (json || kind !== 'object' || name)) return json;
  if (kind === 'list')
    return `[${fieldsIn(field)
      .map((item) => valueIn(item, files) ?? 'null')
      .join()}]`;
  if (kind === 'object') return objectIn(field, files, changesOnly);
  if (kind === 'file') return files.has(field) ? quote(files.get(field)) : json;
  const { value: text, validity } = controlOf(field) as Control;
  if (validity.badInput) throw new Complaint(field, 'This value is incomplete or not valid.');
  if (text === '') return json && 'null';
  if (kind === 'datetime') return quote(new Date(`${text}Z`));
  if (kind === 'number') return /^-?(0|[1-9]\d*)$/.test(text) ? text : quote(Number(text));
  if (kind === 'text') return quote(text);
  try {
    JSON.parse(text);
  } catch {
    throw new Complaint(field, 'This is not valid JSON.');
  }
  return changesOnly ? withRemovals(text.trim(), json) : text;
}

function objectIn(group: HTMLElement, files: Files, changesOnly: boolean): string {
  const members = fieldsIn(group).flatMap((member) => {
    const value = !changesOnly || isTouched(member) || member.hidden ? valueIn(member, files, changesOnly) : undefined;
    return value === undefined ? [] : `${quote(member.dataset.name)}:${value}`;
  });
  return `{${members.join()}}`;
}

/** A merge patch keeps the members that it does not name, so those that were deleted are sent as null. */
function withRemovals(text: string, before = ''): string {
  if (!text.startsWith('{') || !before.startsWith('{')) return text;
  const kept: object = JSON.parse(text);
  const removed = Object.keys(JSON.parse(before)).filter((name) => !Object.hasOwn(kept, name));
  return `{${[text.slice(1, -1).trim(), ...removed.map((name) => `${quote(name)}:null`)].filter(Boolean).join()}}`;
}

async function base64Of(file: File): Promise<string> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}
