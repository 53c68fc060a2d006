import { isPlainObject, setMember, type Members } from '../data/members.js';
import { LimitError, SerializationError } from '../errors/errors.js';
import { documentOf, holdsDocument, LITERAL, type DocumentHolder, type Traits } from './document.js';
import { refuseDefined, refuseDefinedInJson } from './instances.js';
import { isLiteral } from './literal-keys.js';
import { shareSpelling } from './share-spelling.js';

/** A deep copy of a Resource in plain objects. Dates and instances with no definition are left as they are. */
export function toJson(resource: DocumentHolder): unknown {
  try {
    return copy(resource, LITERAL, new Set());
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    throw new LimitError('too_deep', 'The Resource is nested more deeply than the call stack allows.', { cause });
  }
}

function copy(value: unknown, traits: Traits, ancestors: Set<unknown>): unknown {
  if (!Array.isArray(value) && !isPlainObject(value) && !holdsDocument(value)) {
    refuseDefinedInJson(value);
    return value;
  }
  if (ancestors.has(value)) {
    const href = holdsDocument(value) ? value.href : undefined;
    if (href !== undefined) return { _links: { self: { href } } };
    throw new SerializationError('cycle', 'The Resource contains itself, and has no self link to stand for it.');
  }
  ancestors.add(value);
  const { body, traits: inner } = holdsDocument(value) ? documentOf(value) : { body: value, traits };
  refuseDefined(body);
  if ('toJSON' in body) refuseDefinedInJson(body);
  const result = Array.isArray(body)
    ? body.map((item) => copy(item, inner, ancestors))
    : copyMembers(body, inner, ancestors);
  ancestors.delete(value);
  return shareSpelling(body, result);
}

function copyMembers(members: Members, traits: Traits, ancestors: Set<unknown>): Members {
  const result: Members = {};
  for (const key of Object.keys(members)) {
    if (members[key] !== undefined)
      setMember(result, jsonKey(members, key, traits), copy(members[key], traits, ancestors));
  }
  return result;
}

/** An XML attribute loses its `@` in JSON, unless the name would then hide another member or pass for a section. */
export function jsonKey(members: Members, key: string, traits: Traits): string {
  if (!traits.attributes || key.length < 2 || !key.startsWith('@') || isLiteral(members, key)) return key;
  const name = key.slice(1);
  return Object.hasOwn(members, name) || name === '_links' || name === '_embedded' ? key : name;
}
