import { isRecord } from '../../data/members.js';
import { count, each, flag, isText, isTexts, keys, must, oneOf, recordOf, text, texts, type Rule } from '../rules.js';
import { parsePattern } from './route-pattern.js';

export const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'] as const;

function isFields(value: unknown): boolean {
  const isField = (field: unknown): boolean =>
    isText(field) || (isRecord(field) && Object.values(field).every(isFields));
  return Array.isArray(value) && value.every(isField);
}

function isRegExp(value: unknown): boolean {
  try {
    return value instanceof RegExp || (isText(value) && Boolean(new RegExp(value)));
  } catch {
    return false;
  }
}

const pattern: Rule = (value, steps, report) => {
  const parsed = isText(value) ? parsePattern(value) : 'must be a path such as /users/:id';
  if (typeof parsed === 'string') report(steps, parsed);
};

const byMethod = keys(Object.fromEntries(['POST', 'PUT', 'PATCH'].map((method) => [method, text])));

const shared: Record<string, Rule> = {
  name: text,
  title: text,
  methods: each(oneOf(...METHODS, 'OPTIONS')),
  match: recordOf(must('a regular expression', isRegExp)),
  params: recordOf(text),
  formats: (value, steps, report) =>
    Array.isArray(value) && value.length === 0 ? report(steps, 'must name a format') : each(text)(value, steps, report),
  view: must('a name or a list of names', (value) => isText(value) || isTexts(value)),
  expose: must('a list of names and of objects that hold such lists', isFields),
  filters: texts,
  sort: texts,
  load: texts,
  limit: (value, steps, report) => (value === 0 ? report(steps, 'must be 1 or more') : count(value, steps, report)),
  count: flag,
  handler: (value, steps, report) => (isRecord(value) ? byMethod : text)(value, steps, report),
};

const single = keys({ pattern, collection: flag, ...shared }, ['name', 'pattern']);
const usual = keys({ crud: pattern, elementName: text, ...shared });

/** Checks the value of a definition's `routes`. */
export const routesRule: Rule = each((route, steps, report) => {
  (isRecord(route) && 'crud' in route ? usual : single)(route, steps, report);
});
