import { isRecord } from '../../data/members.js';
import type { PropertyPlan } from '../../plan/plan.js';
import { itemOf } from '../../plan/type-plan.js';
import { claimsOf, unclaimed } from '../document/claims.js';
import { choose, findRel, findState } from '../document/members.js';
import { isHref } from '../identity.js';
import type { Reader } from '../reading.js';
import { valueOf, type Slot } from '../slots.js';
import { asList, hrefOf, type Source } from '../source.js';
import { subtypeIn } from '../subtypes.js';
import { onlySplit, type Taker } from './split.js';

type Shares = ReadonlyMap<PropertyPlan, unknown>;

const known = new WeakMap<Source, Map<string, Shares>>();

/** A property's part of a rel that several have, whose values are written there as one list. */
export function shareOf(slot: Slot, reader: Reader): unknown {
  const { source } = reader;
  const byRel = known.get(source) ?? new Map<string, Shares>();
  const shares = byRel.get(slot.name) ?? sharesOf(slot, reader);
  known.set(source, byRel.set(slot.name, shares));
  return shares.get(slot.property);
}

function sharesOf({ property, name }: Slot, reader: Reader): Shares {
  const { plan, source, reading, selection, old } = reader;
  const { storing } = reading;
  const { context } = reading.settings;
  const items = itemsOf(property, reader);
  if (items === undefined) return new Map();
  const slots = new Map(reading.slots(plan).all.map((slot) => [slot.property, slot]));
  const sharers = plan.properties.filter(
    (one) => one.embedded && one.name.text === name && choose(one, selection) !== false && !source.denied?.has(one),
  );
  const takers = (strict: boolean): Taker[] =>
    sharers.map((one) => {
      const type = slots.get(one)?.type ?? one.type;
      const holds = slots.get(one)?.holds;
      const many = type !== itemOf(type) || holds === 'list' || holds === 'set';
      const item = itemOf(type);
      const fits = items.map((given) => {
        if (item?.kind !== 'object') return true;
        const inner = isRecord(given) ? source.child(given) : undefined;
        const href = inner ? (inner.href ?? hrefOf(given)) : given;
        // The route of a stored row tells its class.
        if (strict && storing?.isRow(item.target) && isHref(href)) return storing.locates(item.target, href);
        if (inner === undefined || inner.isOnlyLink) return true;
        const subtype = subtypeIn(one.scope.plan(item.target), inner);
        if ('raw' in subtype) return false;
        const claims = strict ? claimsOf(subtype, inner, reading, undefined) : undefined;
        return claims === undefined || claims.rest || unclaimed(claims, inner).length === 0;
      });
      const held = old && valueOf({ property: one, key: one.key }, old, context);
      const before = held instanceof Set ? held.size : asList(held ?? []).length;
      return { many, fits, before: old ? before : undefined };
    });
  const strict = takers(true);
  const counts = onlySplit(strict, items.length) ?? onlySplit(takers(false), items.length);
  if (counts === undefined) {
    reading.fault(
      'invalid_type',
      `is the rel of ${sharers.length} properties, and it is not clear which item belongs to which`,
    );
    return new Map();
  }
  let end = 0;
  return new Map(
    sharers.map((one, at) => {
      const part = items.slice(end, (end += counts[at] as number));
      return [one, strict[at]?.many ? part : (part[0] ?? (old ? null : undefined))];
    }),
  );
}

/** What the input has under the rel: as a member, as embeds, or else as links that `reference` can follow. */
function itemsOf(property: PropertyPlan, { source, reading }: Reader): readonly unknown[] | undefined {
  const { curies, reference } = reading.settings;
  const { text } = property.name;
  const state = findState(property, source);
  const given = state === null ? [] : (state ?? findRel(source.embeds, text, source, curies));
  if (given !== undefined && given !== null) return asList(given);
  const links = reference && findRel(source.links, text, source, curies);
  // A single link under the name of a list leads to the collection, not to an item.
  const isItems = Array.isArray(links) && links.every((link) => hrefOf(link) !== undefined);
  return isItems ? links.map((self: unknown) => ({ _links: { self } })) : undefined;
}
