import { isRecord } from '../../data/members.js';
import type { Choice, FormProperty } from '../../describe/form.js';
import { INPUT_TYPES } from '../../metadata/form-definition.js';
import { element, type Attributes, type Markup } from './markup.js';

const BOOLEANS: readonly Choice[] = [
  { prompt: 'Yes', value: 'true' },
  { prompt: 'No', value: 'false' },
];

/** How the script turns the text of a field's control into JSON. */
export function encodingOf({ type, json, options }: FormProperty): string {
  if (options) return 'text';
  if (json || type === 'checkbox') return 'json';
  if (type === 'number' || type === 'range') return 'number';
  return type === 'datetime-local' ? 'datetime' : type === 'file' ? 'file' : 'text';
}

/** The input, text area or menu for one value. */
export function controlView(field: FormProperty, value: unknown, common: Attributes): Markup {
  const { options, min, max, step } = field;
  // A ready document may name any type, and `submit` or `image` would make a button.
  const type = INPUT_TYPES.includes(field.type) ? field.type : 'text';
  const text = textOf(field, value);
  // A box cannot tell false from absent, and an absent value keeps the class's default.
  if (type === 'checkbox') return selectView(common, text, BOOLEANS);
  if (options && 'link' in options) return selectView({ ...common, 'data-choices': options.link.href }, text, []);
  if (options) {
    const choices = (options.inline ?? []).map((choice) =>
      typeof choice === 'object' ? choice : { prompt: choice, value: choice },
    );
    return selectView(common, text, choices);
  }
  if (type === 'file') return element('input', { ...common, type });
  if (type === 'password') return element('input', { ...common, type, value: text, autocomplete: 'new-password' });
  // The parser drops one line break after the opening tag.
  if (type === 'textarea' || /[\r\n]/.test(text)) return element('textarea', { ...common, rows: 2 }, '\n', text);
  if (type === 'datetime-local') return element('input', { ...common, type, step: 1, value: text.slice(0, 19) });
  if (type === 'date') return element('input', { ...common, type, value: text.slice(0, 10) });
  const steps = type === 'number' || type === 'range' ? (step ?? 'any') : undefined;
  return element('input', { ...common, type, value: text, min, max, step: steps, autocomplete: 'off' });
}

function textOf({ json }: FormProperty, value: unknown): string {
  if (value === undefined || value === null) return '';
  return json || typeof value === 'object' ? jsonOf(value) : String(value);
}

function selectView(attributes: Attributes, selected: string, choices: readonly Choice[]): Markup {
  const all = [{ prompt: '–', value: '' }, ...choices];
  if (!all.some(({ value }) => value === selected)) all.push({ prompt: selected, value: selected });
  const options = all.map(({ prompt, value }) => element('option', { value, selected: value === selected }, prompt));
  return element('select', attributes, options);
}

/** `JSON.stringify` refuses a bigint. */
export function jsonOf(value: unknown): string {
  if (typeof value === 'bigint') return String(value);
  if (Array.isArray(value)) return `[${value.map(jsonOf).join(',')}]`;
  if (!isRecord(value)) return JSON.stringify(value ?? null);
  return `{${Object.entries(value)
    .map(([name, member]) => `${JSON.stringify(name)}:${jsonOf(member)}`)
    .join(',')}}`;
}
