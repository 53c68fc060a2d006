import { ValidationError } from '../../errors/errors.js';
import type { Target } from '../../metadata/value-type.js';
import type { Plan, TypePlan } from '../../plan/plan.js';
import { prototypeOf, sampleOf } from '../fields/sample.js';
import { isHref, isNamed, type Identity } from '../identity.js';
import type { Reference } from '../options.js';
import { FAULTY, type ObjectType, type Site } from '../reading.js';
import { remember } from '../resource-of.js';
import { slotsOf } from '../slots.js';
import { hrefOf, type Source } from '../source.js';
import { planOfObject } from '../subtypes.js';
import { readValue } from '../values/read-value.js';
import { readKeyFromLink } from './model-key.js';

// A relation that is not given in full: as an href, an id, a self link or a link in `_links`.

/** Reads an href or an id that stands where an object is declared. */
export function readReference(
  type: ObjectType,
  raw: unknown,
  site: Site,
  old: object | undefined,
  given?: Reference,
): unknown {
  if (typeof raw === 'string' || typeof raw === 'number' || typeof raw === 'bigint') {
    const reference = given ?? (isHref(raw) ? { href: raw } : { id: raw });
    const found = resolve(type.target, reference, site);
    if (found !== undefined) return found;
    const identity = reference.href === undefined ? { id: String(raw) } : { href: reference.href };
    if (isThere(site.scope.plan(type.target), identity, old, site)) return old;
    // A key that is text may have a slash or a colon in it too, but it does not start as a link does.
    if (type.key !== undefined && /^(?:\/|https?:\/\/)/.test(reference.href ?? '')) {
      return readKeyFromLink(site.scope.plan(type.target), type.key, reference.href, site);
    }
    if (type.key !== undefined && given === undefined) return readValue(type.key, raw, site);
  }
  return site.reading.wrongKind('an object', raw);
}

/** What `reference` gives for an object that has a self link, or that is a link itself. Undefined if nothing. */
export function referredTo(type: ObjectType, source: Source, site: Site, old: object | undefined): unknown {
  const { href, body } = source;
  if (href !== undefined) return resolve(type.target, { href, body }, site);
  const link = bareLinkIn(site.scope.plan(type.target), source);
  return link === undefined ? undefined : readReference(type, link, site, old, { href: link });
}

/** The writer leaves only the self link of an embed that repeats an ancestor or lies past `maxDepth`. */
export function readSelfLink(type: ObjectType, source: Source, site: Site, old: object | undefined): unknown {
  const plan = site.scope.plan(type.target);
  const { href } = source;
  if (isThere(plan, { href }, old, site)) return old;
  const prototype = prototypeOf(plan);
  for (let outer = source.parent; outer; outer = outer.parent) {
    const { instance } = outer;
    if (instance && outer.href === href && Object.prototype.isPrototypeOf.call(prototype, instance)) return instance;
  }
  if (type.key !== undefined) return readKeyFromLink(plan, type.key, href, site);
  // A blank instance would be stored as if it were the object.
  if (site.reading.storing)
    return site.reading.fault('invalid_reference', `is a link to no ${plan.name} that is known here`);
  const standIn = sampleOf(plan);
  remember(standIn, source);
  return standIn;
}

/** Reads a relation from `_links`. Undefined, as if it were absent, unless `reference` knows every link. */
export function readLinks(type: TypePlan | undefined, links: unknown, site: Site): unknown {
  const many = type?.kind === 'list' || type?.kind === 'set';
  const item = many ? type.item : type;
  // A single link under the name of a list leads to the collection, not to an item.
  if (item?.kind !== 'object' || many !== Array.isArray(links)) return undefined;
  const follow = (link: unknown): unknown => {
    const href = hrefOf(link);
    return href === undefined ? undefined : resolve(item.target, { href }, site);
  };
  if (!Array.isArray(links)) return follow(links);
  const items = links.map((link, index) => {
    site.reading.enter(index);
    const found = follow(link);
    site.reading.leave();
    return found;
  });
  if (items.includes(FAULTY)) return FAULTY;
  if (items.includes(undefined)) return undefined;
  return type?.kind === 'set' ? new Set(items) : items;
}

/** Asks the option `reference`. */
export function resolve(target: Target, reference: Reference, { reading }: Site): unknown {
  try {
    return reading.settings.reference?.(target, reference, reading.path);
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    reading.issues.adopt(error);
    return FAULTY;
  }
}

/** The href of an object that has nothing else, where its class has no property of that name. */
export function bareLinkIn(plan: Plan, { body }: Source): string | undefined {
  const isBare = Object.keys(body).join() === 'href' && !slotsOf(plan).all.some((slot) => slot.name === 'href');
  return isBare ? hrefOf(body) : undefined;
}

export function isThere(plan: Plan, identity: Identity, old: object | undefined, { reading }: Site): boolean {
  return old !== undefined && isNamed(identity, planOfObject(plan, old), old, reading.settings) === true;
}
