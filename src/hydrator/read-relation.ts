import { ValidationError } from '../errors/errors.js';
import { isRecord } from '../metadata/rules.js';
import type { Target } from '../metadata/value-type.js';
import type { Plan, TypePlan } from '../plan/plan.js';
import { identityIn, identityOf, isHref, sameIdentity, type Identity } from './identity.js';
import type { Reference } from './options.js';
import { createObject, standIn, updateObject } from './read-object.js';
import { wrongKind, type Place } from './read-value.js';
import { FAULTY } from './reading.js';
import { sameValue } from './same-value.js';
import { isImmutable, prototypeOf, slotsOf } from './slots.js';
import { hrefOf, type Source } from './source.js';
import { planIn, planOfObject } from './subtypes.js';
import { bodyOf } from './xml-values.js';

/** Reads a value whose type is a class or shape. It may be given in full, as a self link, or as an href or id. */
export function readRelation(target: Target, raw: unknown, place: Place, old: unknown): unknown {
  const { reading } = place;
  const declared = place.scope.plan(target);
  const body = bodyOf(raw, declared, place.source);
  if (body === undefined) return readReference(declared, raw, place, old);
  const source = place.source.child(body);
  if (reading.settings.reference) {
    const { href } = source;
    const link = href === undefined && isBareLink(declared, source) ? hrefOf(source.body) : undefined;
    if (link !== undefined) return readReference(declared, link, place, old, { href: link });
    const found = href === undefined ? undefined : resolve(target, { href, body: source.body }, place);
    if (found !== undefined) return found;
  }
  if (isOnlyLink(source)) return readSelfLink(declared, source, place, old);
  if (!isRecord(old)) return readNew(declared, source, place);

  const own = planOfObject(declared, old);
  const same = sameIdentity(identityIn(own, source), identityOf(own, old, place));
  const inPlace = same ?? reading.merging;
  const plan = planIn(declared, source, reading, inPlace ? own : undefined);
  if (plan === FAULTY) return plan;
  if (inPlace && plan === own && !isImmutable(plan, old))
    return updateObject(plan, source, reading, place.selection, old);
  const fresh = createObject(plan, source, reading, place.selection, inPlace && plan === own ? old : undefined);
  return same !== false && plan === own && sameValue(fresh, old, place.scope, reading) ? old : fresh;
}

/** Reads a relation from `_links`. Undefined, as if it were absent, unless `reference` knows every link. */
export function readLinks(type: TypePlan | undefined, links: unknown, place: Place): unknown {
  const many = type?.kind === 'list' || type?.kind === 'set';
  const item = many ? type.item : type;
  // A single link under the name of a list leads to the collection, not to an item.
  if (item?.kind !== 'object' || many !== Array.isArray(links)) return undefined;
  const follow = (link: unknown): unknown => {
    const href = hrefOf(link);
    return href === undefined ? undefined : resolve(item.target, { href }, place);
  };
  if (!Array.isArray(links)) return follow(links);
  const items = links.map((link, index) => {
    place.reading.enter(index);
    const found = follow(link);
    place.reading.leave();
    return found;
  });
  if (items.includes(FAULTY)) return FAULTY;
  if (items.includes(undefined)) return undefined;
  return type?.kind === 'set' ? new Set(items) : items;
}

function readNew(declared: Plan, source: Source, { reading, selection }: Place): unknown {
  const plan = planIn(declared, source, reading);
  return plan === FAULTY ? plan : createObject(plan, source, reading, selection);
}

function readReference(plan: Plan, raw: unknown, place: Place, old: unknown, given?: Reference): unknown {
  if (typeof raw === 'string' || typeof raw === 'number' || typeof raw === 'bigint') {
    const reference = given ?? (isHref(raw) ? { href: raw } : { id: raw });
    const found = resolve(plan.target, reference, place);
    if (found !== undefined) return found;
    if (isThere(plan, reference.href === undefined ? { id: String(raw) } : { href: reference.href }, old, place))
      return old;
  }
  return wrongKind('an object', raw, place.reading);
}

/** The writer leaves only the self link of an embed that repeats an ancestor or lies past `maxDepth`. */
function readSelfLink(plan: Plan, source: Source, place: Place, old: unknown): unknown {
  const { href } = source;
  if (isThere(plan, { href }, old, place)) return old;
  const prototype = prototypeOf(plan);
  for (let outer = source.parent; outer; outer = outer.parent) {
    const { instance } = outer;
    if (instance && outer.href === href && Object.prototype.isPrototypeOf.call(prototype, instance)) return instance;
  }
  return standIn(plan, source);
}

function isThere(plan: Plan, identity: Identity, old: unknown, place: Place): boolean {
  return isRecord(old) && sameIdentity(identity, identityOf(planOfObject(plan, old), old, place)) === true;
}

function resolve(target: Target, reference: Reference, { reading }: Place): unknown {
  try {
    return reading.settings.reference?.(target, reference, reading.path);
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    reading.issues.adopt(error);
    return FAULTY;
  }
}

function isOnlyLink(source: Source): boolean {
  for (const name in source.body) if (name !== '_links') return false;
  return source.href !== undefined && Object.keys(source.links as object).length === 1;
}

function isBareLink(plan: Plan, { body }: Source): boolean {
  return Object.keys(body).join() === 'href' && !slotsOf(plan).all.some((slot) => slot.name === 'href');
}
