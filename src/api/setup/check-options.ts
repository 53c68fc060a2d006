import { isRecord } from '../../data/members.js';
import { DefinitionError } from '../../errors/errors.js';
import { pathTo } from '../../errors/path.js';
import {
  anything,
  callback,
  each,
  flag,
  isText,
  keys,
  must,
  oneOf,
  recordOf,
  text,
  type Rule,
} from '../../metadata/rules.js';
import { isTarget } from '../../plan/type-plan.js';
import type { ApiOptions } from '../options.js';
import { isOrigin } from '../request/cross-origin.js';

const body = must('a class, a shape, listOf(() => either) or null', (value) => {
  const item: unknown = isRecord(value) && value.kind === 'list' ? value.item : undefined;
  return value === null || isTarget(typeof item === 'function' ? item() : value);
});

const headerName = must('the name of a header', (value) => typeof value === 'string' && /^[\w-]+$/.test(value));

const success = must('a status from 200 to 299', (value) => Number.isInteger(value) && /^2\d\d$/.test(String(value)));

const declaredAction = keys({ run: callback, input: body, output: body, status: success, summary: text }, ['run']);

const action: Rule = (value, steps, report) => (isRecord(value) ? declaredAction : callback)(value, steps, report);

// A misspelt `authorize` or `scope` must not leave an API open.
const optionsRule = keys(
  {
    classes: must('a list of classes', (value) => Array.isArray(value) && value.every(Boolean)),
    store: must('a Store', (value) => has(value, 'knows')),
    ...{ context: callback, view: callback, authorize: callback, scope: callback },
    ...{ mapError: callback, onError: callback, errorFormat: callback, debug: flag },
    ...{ serializer: anything, baseUrl: anything, trustProxy: anything, openapi: anything },
    ...{ actions: recordOf(recordOf(action)), page: flag, title: text },
    prefix: must(
      'a path such as /api',
      (value) => typeof value === 'string' && !/[?#\\]|\/\/|(?:^|\/)\.\.?(?:\/|$)/.test(value),
    ),
    trustedOrigins: each(must('an origin such as https://app.example, with no path or wildcard', isOrigin)),
    fieldsHeader: headerName,
    vary: each(headerName),
    generic: must(
      'true, false or a GenericSerializer',
      (value) => typeof value === 'boolean' || has(value, 'deserialize'),
    ),
    representations: each(
      must(
        "a Representation, with 'mediaType' and 'render'",
        (value) => has(value, 'render') && isText(value.mediaType),
      ),
    ),
    unknown: oneOf('ignore', 'error'),
    negotiate: each(oneOf('accept', 'extension', 'query')),
  },
  ['classes', 'store'],
);

export function checkOptions(options: ApiOptions): void {
  const mistakes: string[] = [];
  optionsRule(options, [], (steps, predicate) => {
    mistakes.push(
      `${steps.length > 0 ? `Option ${steps.reduce(pathTo, '')} of createApi` : 'createApi'} ${predicate}.`,
    );
  });
  if (mistakes.length > 0) throw new DefinitionError(mistakes);
}

function has(value: unknown, method: string): value is Record<string, unknown> {
  return isRecord(value) && typeof value[method] === 'function';
}
