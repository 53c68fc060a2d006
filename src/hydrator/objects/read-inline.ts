import { isRecord } from '../../data/members.js';
import { claimsOf, unclaimed } from '../document/claims.js';
import { expectedOf } from '../fields/expected.js';
import { FAULTY, type Reader, type Site } from '../reading.js';
import type { Slot } from '../slots.js';
import { oldValue } from '../update/old-value.js';
import { readExpected } from '../values/read-expected.js';
import { planIn } from './plan-in.js';
import { createObject } from './read-object.js';
import { readOver } from './read-over.js';

/** Reads a property whose members stand among its owner's. A class takes those it knows, and a map all the rest. */
export function readInline(slot: Slot, reader: Reader, site: Site): unknown {
  const { source, reading, selection, scope } = site;
  const old = oldValue(slot, reader);
  const expected = slot.expected ?? expectedOf(slot.property, old);
  const resets = reader.resets && isRecord(old) && !site.relation;
  if (expected?.kind !== 'object') {
    const owner = source.plan ?? reader.plan;
    const claims = claimsOf(owner, source, reading, selection, owner === reader.plan ? reader.old : source.instance);
    const rest = unclaimed(claims, source).filter((key) => selection?.state(key) !== false);
    if (rest.length === 0 && !resets) return undefined;
    // These are members of the owner, so an update keeps the ones it does not mention.
    const { merging } = reading;
    reading.merging = !resets && (merging || old !== undefined);
    const members = Object.fromEntries(rest.map((key) => [key, source.body[key]]));
    const value = readExpected(expected, members, undefined, site, old);
    reading.merging = merging;
    return value;
  }
  const declared = scope.plan(expected.target);
  const { state, rels } = claimsOf(declared, source, reading, selection, isRecord(old) ? old : undefined);
  if (state.size + rels.size === 0 && !resets) return undefined;
  if (isRecord(old)) return readOver(old, declared, source, site, true, resets);
  const plan = planIn(declared, source, reading);
  return plan === FAULTY ? plan : createObject(plan, source, reading, selection);
}
