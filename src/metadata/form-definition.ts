import { isRecord } from '../data/members.js';
import { isCode } from './expression.js';
import { callback, each, isText, isTexts, keys, must, oneOf, recordOf, text, texts, type Rule } from './rules.js';
import type { Target } from './value-type.js';
import type { Visibility } from './visibility/visibility.js';

export const FORM_METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'] as const;

/** The methods a form can have. */
export type FormMethod = (typeof FORM_METHODS)[number];

// prettier-ignore
export const INPUT_TYPES = [
  'text', 'textarea', 'hidden', 'password', 'email', 'url', 'tel', 'search', 'color', 'number', 'range', 'checkbox',
  'date', 'month', 'week', 'time', 'datetime-local', 'file',
] as const;

/** The kinds of control that a field can have: the input types of HTML, and `textarea`. */
export type InputType = (typeof INPUT_TYPES)[number];

/** An action that a class offers in HAL-FORMS and on the page. Plain HAL does not show it. */
export interface FormDefinition<T = unknown> extends Visibility<T> {
  /** Its key in `_templates`. */
  name: string;
  method: FormMethod;
  title?: string;
  /** The rel of the link it is sent to. Default `self`. Where the object has no such link, it has no such form. */
  link?: string;
  /** The class or shape whose settable properties are its fields. Default: this class for PUT and PATCH, else none. */
  input?: () => Target;
  /** Only these fields, by name on the wire. */
  fields?: readonly string[];
  /** The view for the input, in place of the caller's. */
  view?: string | readonly string[];
  /** The media type that it is sent as, such as `multipart/form-data`. Default `application/json`. */
  contentType?: string;
  /** The control for a field, by dotted path of wire names: `{ email: 'email' }`. */
  inputTypes?: Readonly<Record<string, InputType>>;
}

const formKeys = keys(
  {
    name: text,
    method: oneOf(...FORM_METHODS),
    title: text,
    link: text,
    input: callback,
    fields: texts,
    view: must('a view or a list of views', (value) => isText(value) || isTexts(value)),
    contentType: must(
      'a media type such as multipart/form-data',
      (value) => isText(value) && /^[\w.+-]+\/[\w.+*-]+(?:\s*;[ -~]*)?$/.test(value),
    ),
    inputTypes: recordOf(oneOf(...INPUT_TYPES)),
    views: texts,
    since: text,
    until: text,
    when: must('a function or an expression', isCode),
  },
  ['name', 'method'],
);

/** Checks the value of a definition's `forms`. */
export const formsRule: Rule = each((form, steps, report) => {
  formKeys(form, steps, report);
  if (!isRecord(form)) return;
  const hasFields = form.input !== undefined || form.method === 'PUT' || form.method === 'PATCH';
  if (form.view !== undefined && !hasFields)
    report(steps, "has 'view' but no input. To offer the form only in some views, use 'views'");
  if (form.contentType !== undefined && form.method === 'GET')
    report(steps, "has 'contentType', but a GET form sends its values in the URL");
});
