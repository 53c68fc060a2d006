import { isPlainObject, setMember, type Members } from '../data/members.js';
import { settleDigits } from '../resource/digits.js';
import { documentOf } from '../resource/document.js';
import { isResource, wrapDocument } from '../resource/resource.js';
import { shareSpelling } from '../resource/share-spelling.js';
import { tooDeep } from './read-limits.js';

/** Copies a value that the caller parsed, so that edits never reach it, and checks its nesting on the way. */
export function copyValue(value: unknown, maxDepth: number, depth = 0): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (depth >= maxDepth) throw tooDeep(maxDepth);
  if (depth === 0) settleDigits(value);
  if (Array.isArray(value))
    return shareSpelling(
      value,
      value.map((item) => copyValue(item, maxDepth, depth + 1)),
    );
  if (isResource(value)) {
    const { body, traits } = documentOf(value);
    return wrapDocument(copyValue(body, maxDepth, depth) as object, traits);
  }
  if (!isPlainObject(value)) return value;
  const copy: Members = {};
  for (const key of Object.keys(value)) setMember(copy, key, copyValue(value[key], maxDepth, depth + 1));
  return shareSpelling(value, copy);
}
