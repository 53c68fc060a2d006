import { LimitError, SerializationError } from '../errors/errors.js';
import { shareSpelling } from './share-spelling.js';
import { documentOf, isResource, traitsOf, type Origin } from './document.js';
import { refuseDefined, refuseDefinedInJson } from './instances.js';
import { isLiteral } from './literal-keys.js';
import { isPlainObject, setMember, type Members } from './members.js';
import type { Resource } from './resource.js';

/** A deep copy of a Resource in plain objects. Dates and instances with no definition are left as they are. */
export function toJson(resource: Resource): unknown {
  try {
    return copy(resource, 'json', new Set());
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    throw new LimitError('too_deep', 'The Resource is nested more deeply than the call stack allows.', { cause });
  }
}

function copy(value: unknown, origin: Origin, ancestors: Set<unknown>): unknown {
  if (!Array.isArray(value) && !isPlainObject(value) && !isResource(value)) {
    refuseDefinedInJson(value);
    return value;
  }
  if (ancestors.has(value)) {
    const href = isResource(value) ? value.href : undefined;
    if (href !== undefined) return { _links: { self: { href } } };
    throw new SerializationError('cycle', 'The Resource contains itself, and has no self link to stand for it.');
  }
  ancestors.add(value);
  const { body, origin: inner } = isResource(value) ? documentOf(value) : { body: value, origin };
  refuseDefined(body);
  if ('toJSON' in body) refuseDefinedInJson(body);
  const result = Array.isArray(body)
    ? body.map((item) => copy(item, inner, ancestors))
    : copyMembers(body, inner, ancestors);
  ancestors.delete(value);
  return shareSpelling(body, result);
}

function copyMembers(members: Members, origin: Origin, ancestors: Set<unknown>): Members {
  const result: Members = {};
  for (const key of Object.keys(members)) {
    if (members[key] !== undefined)
      setMember(result, jsonKey(members, key, origin), copy(members[key], origin, ancestors));
  }
  return result;
}

/** An XML attribute loses its `@` in JSON, unless the name would then hide another member or pass for a section. */
export function jsonKey(members: Members, key: string, origin: Origin): string {
  if (!traitsOf(origin).attributes || key.length < 2 || !key.startsWith('@') || isLiteral(members, key)) return key;
  const name = key.slice(1);
  return Object.hasOwn(members, name) || name === '_links' || name === '_embedded' ? key : name;
}
