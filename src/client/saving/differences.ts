import { isRecord } from '../../data/members.js';
import type { Resource } from '../../resource/resource.js';
import { resolveUrl } from '../transport/exchange.js';

/** What a resource was last known to hold, and what is about to be written over it. */
export interface Known {
  readonly read: Resource;
  readonly sent: Resource | undefined;
  readonly answer: Resource | undefined;
  /** Undefined when the write sends every member. */
  readonly writing: Resource | undefined;
  /** The write also removes the members that it leaves out. */
  readonly replaces: boolean;
}

const INSTANT = /^\d{4}-\d\d-\d\dT[\d:.]+(?:Z|[+-]\d\d:\d\d)$/;

/** The members and rels that someone else has changed, for a resource whose ETag cannot tell. */
export function differences({ read, sent, answer, writing, replaces }: Known, present: Resource): string[] {
  const [before, answered, now] = [contentsOf(read), contentsOf(answer), contentsOf(present)];
  const expected = new Map([...before, ...contentsOf(sent), ...answered]);
  // A member that was read and is not written is the server's own, such as `updatedAt`. A new one may be anyone's.
  const isNew = (name: string): boolean => !before.has(name) && (expected.get(name) ?? null) === null;
  const added = replaces ? [...now.keys()].filter(isNew) : [];
  const names = new Set(writing ? [...contentsOf(writing).keys(), ...added] : [...expected.keys(), ...now.keys()]);
  return [...names].filter((name) => {
    // Links come and go with the state, and a write-only member is never shown.
    const isComparable = name.startsWith('_links.')
      ? now.has(name) && expected.has(name)
      : now.has(name) || before.has(name) || answered.has(name);
    return isComparable && !isAlike(expected.get(name), now.get(name));
  });
}

/** The state, and for each rel the URLs that it leads to. */
function contentsOf(resource: Resource | undefined): Map<string, unknown> {
  if (resource === undefined) return new Map();
  const members = new Map(Object.entries(resource.state).filter(([name]) => name !== '_templates'));
  for (const rel of new Set([...resource.linkRels(), ...resource.embeddedRels()])) {
    const links = resource.links(rel).map(({ href }) => href);
    const targets = links.length > 0 ? links : resource.embedded(rel).map((embed) => embed.href ?? embed.state);
    const absolute = targets.map((target) => (isRelative(target) ? resolveUrl(target, resource.baseUrl) : target));
    if (rel !== 'self' && rel !== 'curies') members.set(`_links.${rel}`, absolute);
  }
  return members;
}

function isRelative(target: unknown): target is string {
  return typeof target === 'string' && /^\/(?![/\\])/.test(target);
}

/** Equal but for spelling: XML has only text, servers leave out nulls, and one instant can be written in many ways. */
function isAlike(a: unknown, b: unknown): boolean {
  if (Array.isArray(a) || Array.isArray(b)) {
    const [left, right] = [[a ?? []].flat(), [b ?? []].flat()];
    return left.length === right.length && left.every((item, index) => isAlike(item, right[index]));
  }
  if (isRecord(a) && isRecord(b)) return Object.keys({ ...a, ...b }).every((key) => isAlike(a[key], b[key]));
  if (typeof (a ?? null) === 'object' || typeof (b ?? null) === 'object') return (a ?? null) === (b ?? null);
  const [left, right] = [String(a), String(b)];
  return left === right || (INSTANT.test(left) && INSTANT.test(right) && Date.parse(left) === Date.parse(right));
}
