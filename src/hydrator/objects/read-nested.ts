import { isRecord } from '../../data/members.js';
import type { Plan } from '../../plan/plan.js';
import { bodyOf, entriesIn } from '../document/xml-values.js';
import { identityIn, isNamed } from '../identity.js';
import { FAULTY, type ObjectType, type Site } from '../reading.js';
import { readReference, readSelfLink, referredTo } from '../relations/references.js';
import { readRow } from '../relations/rows.js';
import { listSlotOf } from '../slots.js';
import type { Source } from '../source.js';
import { planOfObject } from '../subtypes.js';
import { planIn } from './plan-in.js';
import { createObject } from './read-object.js';
import { readOver } from './read-over.js';

/** Reads a value whose type is a class or shape. It may be given in full, as a self link, or as an href or id. */
export function readNested(type: ObjectType, raw: unknown, site: Site, before: unknown): unknown {
  const { reading } = site;
  const { settings, storing } = reading;
  const declared = site.scope.plan(type.target);
  // A model's relation that is not loaded holds a key, which may be an object too.
  const isKey = type.key !== undefined && typeof type.target === 'function' && !(before instanceof type.target);
  const old = isRecord(before) && !isKey ? before : undefined;
  const list = listSlotOf(declared);
  const { traits } = site.source;
  const body = list ? { [list.name]: entriesIn(raw, list.property, traits) ?? raw } : bodyOf(raw, declared, traits);
  if (body === undefined) return readReference(type, raw, site, old);
  const source = site.source.child(body);
  if (settings.reference) {
    const found = storing ? readRow(declared, source, site, old) : referredTo(type, source, site, old);
    if (found !== undefined) return found;
  }
  if (source.isOnlyLink) return readSelfLink(type, source, site, old);
  if (old === undefined) return readNew(declared, source, site);
  const own = planOfObject(declared, old);
  const same = isNamed(identityIn(own, source), own, old, settings);
  if (same === false) return readNew(declared, source, site);
  return readOver(old, declared, source, site, same ?? reading.merging, storing?.replaces === true && !reading.merging);
}

function readNew(declared: Plan, source: Source, { reading, selection }: Site): unknown {
  const plan = planIn(declared, source, reading);
  return plan === FAULTY ? plan : createObject(plan, source, reading, selection);
}
