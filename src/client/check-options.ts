import { isRecord } from '../data/members.js';
import { anything, callback, keys, must, oneOf, recordOf, text, type Rule } from '../metadata/rules.js';
import type { ClientOptions } from './options.js';
import type { CacheOptions, RequestOptions, RetryOptions } from './transport/options.js';

const atLeast = (least: number): Rule =>
  must(`a number, ${least} or more`, (value) => typeof value === 'number' && value >= least);

const orFalse =
  (rule: Rule): Rule =>
  (value, steps, report) => {
    if (isRecord(value)) rule(value, steps, report);
    else if (value !== false && value !== true) report(steps, 'must be an object or false');
  };

const string = must('a string', (value) => typeof value === 'string');
const basic = keys({ username: string, password: string }, ['username', 'password']);
const bearer = keys(
  { bearer: must('a string or a function', (value) => typeof value === 'string' || typeof value === 'function') },
  ['bearer'],
);
const auth: Rule = (value, steps, report) => {
  if (isRecord(value)) ('bearer' in value ? bearer : basic)(value, steps, report);
  else if (typeof value !== 'function') report(steps, 'must be { username, password }, { bearer } or a function');
};

export const statuses = must(
  'a list of status codes',
  (value) => Array.isArray(value) && value.every(Number.isInteger),
);

const REQUEST: Record<keyof RequestOptions, Rule> = {
  // `Headers` checks them, in all the forms that it takes.
  headers: anything,
  signal: must('an AbortSignal', (value) => value === null || (isRecord(value) && 'aborted' in value)),
  timeout: atLeast(1),
};
const RETRY: Record<keyof RetryOptions, Rule> = {
  limit: atLeast(0),
  delay: atLeast(0),
  maxDelay: atLeast(0),
  statuses,
};
const CACHE: Record<keyof CacheOptions, Rule> = { entries: atLeast(0), bytes: atLeast(0) };

export const CLIENT_OPTIONS: Readonly<Record<keyof ClientOptions, Rule>> = {
  ...REQUEST,
  auth,
  origins: recordOf(keys({ auth, headers: anything })),
  fetch: callback,
  retry: orFalse(keys(RETRY)),
  cache: orFalse(keys(CACHE)),
  // `resolveLimits` checks them.
  limits: anything,
  format: text,
  serializer: must('a HalSerializer', (value) => isRecord(value) && typeof value.extend === 'function'),
  onDeprecation: callback,
  weakTags: oneOf('send', 'compare'),
};

export const requestOptions = keys(REQUEST);
export const itemOptions = keys({ ...REQUEST, rel: text });
export const linkSelector = keys({ rel: string, name: string });
