import { isRecord } from '../data/members.js';
import type { MediaType } from '../formats/media-types/media-type.js';
import {
  anything,
  callback,
  each,
  enforce,
  flag,
  isText,
  isTexts,
  keys,
  must,
  oneOf,
  recordOf,
  text,
  type Rule,
} from '../metadata/rules.js';
import { isTarget } from '../plan/type-plan.js';

const COMMON: Readonly<Record<string, Rule>> = {
  view: must('a view or a list of views', (value) => typeof value === 'string' || isTexts(value)),
  version: must("a string such as '1.2'", isText),
  context: anything,
  baseUrl: must('a string', (value) => typeof value === 'string' || value instanceof URL),
  pretty: flag,
  typed: flag,
  cdata: flag,
  nulls: oneOf('keep', 'omit'),
  maxDepth: must(
    'a whole number, 0 or more',
    (value) => value === Infinity || (Number.isInteger(value) && Number(value) >= 0),
  ),
};

const routes: Rule = (value, steps, report) => {
  if (Array.isArray(value)) return each(routes)(value, steps, report);
  const route = must('a URI template or a function', (one) => typeof one === 'string' || typeof one === 'function');
  if (typeof value !== 'function') recordOf(route)(value, steps, report);
};

const handlerKeys = keys({ type: callback, name: text, wire: anything, serialize: callback, deserialize: callback }, [
  'serialize',
]);
const handler: Rule = (value, steps, report) => {
  handlerKeys(value, steps, report);
  if (isRecord(value) && value.type === undefined && value.name === undefined) report(steps, "needs 'type' or 'name'");
};

const CONSTRUCTOR: Readonly<Record<string, Rule>> = {
  ...COMMON,
  routes,
  naming: anything,
  handlers: each(handler),
  models: each(must('a model adapter', isRecord)),
  curies: recordOf(must('a template with {rel}', (value) => isText(value) && value.includes('{rel}'))),
  functions: recordOf(callback),
  mediaTypes: anything,
  strict: flag,
  compile: flag,
  limits: anything,
};

const paths = must(
  'a list of paths, or paths separated by commas',
  (value) => typeof value === 'string' || Array.isArray(value),
);
const CALL: Readonly<Record<string, Rule>> = {
  ...COMMON,
  type: must('a class or a shape', isTarget),
  fields: paths,
  embed: paths,
  expose: paths,
};

/** Throws a `DefinitionError` that lists every wrong option of a serializer. */
export function checkSerializerOptions(options: unknown, format: Rule): void {
  enforce(keys({ ...CONSTRUCTOR, format }), options);
}

/** The rule for `format`, which may name any of a serializer's media types. */
export function formatRule(mediaTypes: readonly MediaType[]): Rule {
  return oneOf(...mediaTypes.map(({ name }) => name));
}

/** Passing over one of these would leave the caller believing that it applies. */
const MISPLACED: Readonly<Record<string, string>> = {
  ...Object.fromEntries(
    ['naming', 'handlers', 'models', 'mediaTypes', 'curies', 'functions', 'strict', 'compile'].map((key) => [
      key,
      'goes to the constructor, or to extend()',
    ]),
  ),
  views: "is spelled 'view', also for several",
  groups: "is spelled 'view'",
  construct: "goes in the class's definition",
};

/**
 * Checks the values of a call's options. Other keys pass, since the layers above add their own.
 * @param constructed The serializer's options, which a call may repeat.
 */
export function checkCallOptions(options: unknown, constructed: object, format: Rule): void {
  enforce((_, steps, report) => {
    if (!isRecord(options)) return report(steps, 'must be an object');
    for (const key in options) {
      const value: unknown = Reflect.get(options, key);
      if (value === undefined) continue;
      if (key === 'format') format(value, [key], report);
      else if (Object.hasOwn(CALL, key)) CALL[key]?.(value, [key], report);
      else if (Object.hasOwn(MISPLACED, key) && value !== Reflect.get(constructed, key))
        report([key], String(MISPLACED[key]));
    }
  }, options);
}
