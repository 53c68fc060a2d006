import { isRecord } from '../data/members.js';
import { DefinitionError } from '../errors/errors.js';
import { pathTo, type Step } from '../errors/path.js';

/** Takes one mistake: where in the definition it is, and the rest of a sentence that starts with that place. */
export type Report = (steps: readonly Step[], predicate: string) => void;

/** Checks one value of a definition. */
export type Rule = (value: unknown, steps: readonly Step[], report: Report) => void;

/** An object whose entries are its members, as those of a Map or a promise are not. */
export function isTable(value: unknown): value is Record<string, unknown> {
  return isRecord(value) && !(value instanceof Map || value instanceof Set || value instanceof Promise);
}

/** Throws a `DefinitionError` that lists every way in which an argument of this name breaks a rule. */
export function enforce(rule: Rule, value: unknown, name: string = 'options'): void {
  const mistakes: string[] = [];
  rule(value, [], (steps, predicate) => mistakes.push(`${steps.reduce(pathTo, name)} ${predicate}.`));
  if (mistakes.length > 0) throw new DefinitionError(mistakes);
}

/** A rule from a test and the words for what passes it. */
export function must(expected: string, test: (value: unknown) => boolean): Rule {
  return (value, steps, report) => {
    if (!test(value)) report(steps, `must be ${expected}`);
  };
}

export const isText = (value: unknown): value is string => typeof value === 'string' && value !== '';
export const isTexts = (value: unknown): value is string[] => Array.isArray(value) && value.every(isText);

export const text: Rule = must('a non-empty string', isText);
export const texts: Rule = must('a list of strings', isTexts);
export const flag: Rule = must('true or false', (value) => typeof value === 'boolean');
export const count: Rule = must('a whole number, 0 or more', (value) => Number.isInteger(value) && Number(value) >= 0);
export const callback: Rule = must('a function', (value) => typeof value === 'function');
export const anything: Rule = () => undefined;

export function oneOf(...choices: readonly string[]): Rule {
  return must(`one of: ${choices.join(', ')}`, (value) => choices.includes(value as string));
}

/** An object with only these keys. */
export function keys(rules: Readonly<Record<string, Rule>>, required: readonly string[] = []): Rule {
  return (value, steps, report) => {
    if (!isTable(value)) return report(steps, 'must be an object');
    for (const key of required) if (value[key] === undefined) report(steps, `needs '${key}'`);
    for (const [key, member] of Object.entries(value)) {
      const rule = Object.hasOwn(rules, key) ? rules[key] : undefined;
      if (!rule) report([...steps, key], `is an unknown key. Valid keys: ${Object.keys(rules).join(', ')}`);
      else if (member !== undefined) rule(member, [...steps, key], report);
    }
  };
}

/** An object with any keys, whose values all follow one rule. */
export function recordOf(rule: Rule): Rule {
  return (value, steps, report) => {
    if (!isTable(value)) return report(steps, 'must be an object');
    for (const [key, member] of Object.entries(value)) rule(member, [...steps, key], report);
  };
}

/** A list whose items all follow one rule. */
export function each(rule: Rule): Rule {
  return (value, steps, report) => {
    if (!Array.isArray(value)) return report(steps, 'must be a list');
    value.forEach((item, index) => rule(item, [...steps, index], report));
  };
}
