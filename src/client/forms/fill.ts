import { ValidationError, type Issue } from '../../errors/errors.js';
import { templateIn } from '../link-url.js';
import type { Form } from './form.js';

/** The part of an instant in UTC that a field of each type holds. */
const DATE_PARTS: ReadonlyMap<string, [number, number]> = new Map([
  ['date', [0, 10]],
  ['month', [0, 7]],
  ['time', [11, 19]],
]);

/** The form's own values with the caller's over them. Only what a server would pass over in silence is checked here. */
export function fill(form: Form, given: Readonly<Record<string, unknown>>): Record<string, unknown> {
  const issues: Issue[] = [];
  const report = (path: string, code: string, predicate: string): void => {
    issues.push({ path, code, message: `Field '${path}' of form '${form.name}' ${predicate}.` });
  };
  const variables = templateIn(form.target ?? '')?.variables ?? [];
  const names = new Set([...form.properties.map((field) => field.name), ...variables]);
  const known = `Known fields: ${[...names].join(', ') || 'none'}`;
  const values = new Map(Object.entries(given).filter(([, value]) => value !== undefined));
  for (const name of values.keys()) if (!names.has(name)) report(name, 'unknown_property', `does not exist. ${known}`);
  // A PATCH that repeated the other values would undo what someone else has changed since.
  const isPatch = form.method === 'PATCH';
  const entries = form.properties.flatMap(({ name, required, readOnly, type, value: preset }) => {
    const value = values.has(name) ? values.get(name) : isPatch && !required && !readOnly ? undefined : preset;
    // Servers mark a field as both and give it no value. Held to both, the form could never be sent.
    const isOpen = readOnly && required && (preset ?? '') === '';
    if (readOnly && !isOpen && String(value) !== String(preset)) report(name, 'read_only', 'is read-only');
    if (required && !isOpen && (value ?? '') === '') report(name, 'required', 'is required');
    return value === undefined ? [] : [[name, asTyped(value, type)] as const];
  });
  if (issues.length > 0) throw new ValidationError(issues);
  return Object.fromEntries(entries);
}

function asTyped(value: unknown, type: string): unknown {
  const part = DATE_PARTS.get(type);
  return part && value instanceof Date && !Number.isNaN(value.getTime()) ? value.toISOString().slice(...part) : value;
}
