import { isReserved } from '../../plan/property-plan.js';
import { rulesOf } from '../../schema/rules.js';
import { claim, claimsOf, unclaimed } from '../document/claims.js';
import { choose } from '../document/members.js';
import type { Reader } from '../reading.js';

export function refusesUnknown({ plan: { definition }, reading }: Reader): boolean {
  return (
    reading.settings.unknown === 'error' || (definition.schema !== undefined && rulesOf(definition)?.strict === true)
  );
}

/**
 * Reports what the caller could not have been shown: each such member where the call asks for that, and otherwise only
 * a body that has no other. A hidden name gets the same answer as one that does not exist.
 */
export function reportUnknown(reader: Reader): void {
  const { plan, source, reading, selection, old } = reader;
  const claims = claimsOf(plan, source, reading, selection, old);
  // An object may have gained properties that a new instance lacks. They are written, so they may come back.
  for (const key of Object.keys(reading.storing ? {} : (old ?? {})).filter((name) => !isReserved(name))) {
    const property = plan.property(key);
    if (property.shown && !property.declared && choose(property, selection) !== false)
      claim(claims, property, source, reading);
  }
  const strays = unclaimed(claims, source);
  const state = strays.filter((key) => !claims.rest || selection?.state(key) === false);
  // What a provider embeds is written, and so may come back, under rels that are not known ahead.
  const rels = plan.definition.embeds?.length ? [] : Object.keys(source.embeds ?? {});
  const embeds = rels.filter((rel) => !claims.rels.has(rel));
  const unknown = [...state.map((key) => (source.traits.attributes ? key.replace(/^@/, '') : key)), ...embeds];
  if (refusesUnknown(reader)) {
    for (const name of unknown) reading.fault('unknown_property', 'is not a known property', name);
    return;
  }
  // Taken as empty, such a body would blank the row, or make a blank one.
  const isKnown = claims.state.size + claims.rels.size > 0 || strays.length > state.length;
  if (unknown.length > 0 && !isKnown) reading.fault('no_known_member', 'has none of the members that the body has');
}
