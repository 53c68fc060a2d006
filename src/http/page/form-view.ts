import { own } from '../../data/members.js';
import { labelOf, type FormProperty } from '../../describe/form.js';
import { controlView, encodingOf, jsonOf } from './control-view.js';
import { element, isWeb, type Markup } from './markup.js';
import { templatesIn } from './parts.js';

/**
 * A fold for each of a document's templates. The script reads a form by its `data-kind` elements, and `data-json` is
 * the value a field had, so that one nobody touched goes back exactly as it came.
 */
export function formsView(document: unknown): Markup[] {
  const reads = templatesIn(document).filter(([, { method = 'GET' }]) => method === 'GET');
  const writes = templatesIn(document).filter(([, { method = 'GET' }]) => method !== 'GET');
  return [...reads, ...writes].map(
    ([name, { title = labelOf(name), method = 'GET', target = '', contentType, properties = [] }]) => {
      const inUse = method === 'GET' && properties.some(({ value }) => value !== undefined);
      const open = inUse || name === (writes[0] ?? reads[0])?.[0];
      const danger = method === 'DELETE';
      const form = element(
        'form',
        {
          'data-method': method,
          'data-target': isWeb(target) && target,
          'data-content-type': contentType,
          'data-kind': 'object',
          'aria-label': title,
          novalidate: true,
        },
        properties.map((field) => fieldView(field, field.value)),
        danger && element('p', { class: 'note' }, 'This cannot be undone.'),
        element('p', { class: 'error', role: 'alert', hidden: true }),
        element(
          'button',
          { class: danger ? 'danger' : 'primary' },
          properties.length > 0 && /^P(UT|ATCH)$/.test(method) ? 'Save' : title,
        ),
      );
      const summary = element('summary', {}, element('h2', {}, title), element('span', { class: 'method' }, method));
      // Opening the fold is the first of the two steps that a deletion takes.
      return element('details', { class: 'card', open: open && !danger }, summary, form);
    },
  );
}

/** @param listed An item of a list has no name or label of its own. */
function fieldView(field: FormProperty, value: unknown, listed = false): Markup {
  const { name, prompt = labelOf(name), required, placeholder, properties } = field;
  const item = itemOf(field);
  const kind = properties ? 'object' : item ? 'list' : encodingOf(field);
  const json = value === undefined ? undefined : jsonOf(value);
  const data = { class: 'field', 'data-kind': kind, 'data-name': !listed && name, 'data-json': json };
  if (field.type === 'hidden') return element('div', { ...data, hidden: true });
  const unit = field.type === 'datetime-local' ? ' (UTC)' : field.json && ' (JSON)';
  const label = [prompt, unit, required && element('span', { class: 'note', 'aria-hidden': 'true' }, ' *')];
  const hint = placeholder !== undefined && element('p', { class: 'note' }, placeholder);
  const error = element('p', { class: 'error', hidden: true });
  if (properties) {
    const inner = properties.map((member) => fieldView(member, own(value, member.name) ?? member.value));
    return element('fieldset', data, !listed && element('legend', {}, label), hint, inner, error);
  }
  if (item) {
    const row = (entry?: unknown): Markup =>
      element(
        'li',
        {},
        fieldView(item, entry, true),
        element('button', { type: 'button', 'data-remove': true, 'aria-label': `Remove from ${prompt}` }, '×'),
      );
    const add = element('button', { type: 'button', 'data-add': true, 'aria-label': `Add to ${prompt}` }, '+ Add');
    const rows = element('ol', {}, Array.isArray(value) && value.map(row));
    return element(
      'fieldset',
      data,
      element('legend', {}, label),
      hint,
      rows,
      element('template', {}, row()),
      add,
      error,
    );
  }
  const control = controlView(field, value, { name, required, 'aria-label': listed && prompt });
  return element('div', data, element('label', {}, !listed && element('span', {}, label), control), hint, error);
}

/** Several choices are rows too, which unlike a menu of many keeps their order and shows all that are chosen. */
function itemOf({ name, prompt, item, options }: FormProperty): FormProperty | undefined {
  if (!options || options.maxItems === 1) return item;
  return { name, prompt, type: 'text', options: { ...options, maxItems: 1 } };
}
