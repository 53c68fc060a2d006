import { isPlainObject, type Members } from '../data/members.js';
import { DefinitionError } from '../errors/errors.js';
import { refuseDefined } from './instances.js';
import type { ResourceLinkAttributes } from './link.js';

export function checkRel(rel: unknown): void {
  if (typeof rel !== 'string' || rel === '') throw new DefinitionError('A rel must be a string that is not empty.');
}

/** A copy of an instance would have no class, and so would show what the class hides. */
export function checkState(state: unknown): asserts state is Members {
  if (!isPlainObject(state)) {
    throw new DefinitionError('The state of a Resource must be a plain object. For an instance, use toResource.');
  }
  for (const key of ['_links', '_embedded']) {
    if (!Object.hasOwn(state, key)) continue;
    throw new DefinitionError(`The state of a Resource cannot hold '${key}'. Use addLink and embed, or parseHal.`);
  }
}

export function checkBaseUrl(baseUrl: string | URL | undefined): string | undefined {
  if (baseUrl === undefined) return undefined;
  if (!URL.canParse(baseUrl)) throw new DefinitionError(`baseUrl must be an absolute URL, and '${baseUrl}' is not.`);
  return String(baseUrl);
}

/** The object that stands for a link in `_links`. */
export function linkObject(rel: string, href: unknown, attributes: ResourceLinkAttributes = {}): Members {
  if (typeof href !== 'string') throw new DefinitionError(`The href of link '${rel}' must be a string.`);
  refuseDefined(attributes);
  const given = Object.entries(attributes).filter(([key, value]) => key !== 'href' && key !== 'rel' && value != null);
  return { href, ...Object.fromEntries(given) };
}
