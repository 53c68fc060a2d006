import { keepSealed } from '../checks/read-only.js';
import { choose } from '../document/members.js';
import { holdingOf, makerOf, type Holding } from '../fields/holding.js';
import { FAULTY, type Reader, type Site } from '../reading.js';
import { namesRows } from '../relations/spellings.js';
import type { Slot } from '../slots.js';
import { isEmpty, readAbsent } from '../update/absent.js';
import { keepHidden } from '../update/hidden-instances.js';
import { oldValue } from '../update/old-value.js';
import { asHeld, refill } from '../values/containers.js';
import { readMember } from './read-member.js';

/** The converted value of one property: undefined to leave it as it is, `FAULTY` if it is wrong. */
export function readSlot(slot: Slot, reader: Reader): unknown {
  const { plan, source, reading } = reader;
  const { property, inline } = slot;
  const selection = choose(property, reader.selection);
  if (selection === false) return undefined;
  const { storing, issues, merging, judging } = reading;
  const relation =
    storing !== undefined && source.plan === plan && reading.isRoot(source) && storing.relations.has(slot.key);
  const isJudged = slot.judged && !relation;
  const old = isJudged ? undefined : oldValue(slot, reader);
  const holds = slot.holds ?? holdingOf(old);
  const site: Site = {
    reading,
    source,
    selection,
    scope: property.scope,
    dates: holds === 'date' || old instanceof Date,
    discreet: !property.shown,
    detached: reader.inherited !== undefined,
    relation,
  };
  if (slot.sealed && !(storing ? namesRows(slot.type, site) : reading.settings.reference))
    return keepSealed(slot, reader);
  const faults = issues.count;
  // An inline list is read as a member, but the document has no name for it.
  const isNamed = !property.definition.inline;
  if (isNamed) reading.enter(slot.name);
  if (isJudged) [reading.merging, reading.judging] = [false, true];
  let value = inline ? reading.descent.inline(slot, reader, site) : readMember(slot, reader, site, holds, old);
  if (isJudged) [reading.merging, reading.judging] = [merging, judging];
  const { fromInput } = property.definition;
  // An update keeps what the input leaves out, so it needs no fallback.
  const isLacking =
    value === null || (value === undefined && fromInput?.whenAbsent === true && reader.old === undefined);
  const fallback = fromInput && isLacking ? transformed(slot, value, site) : undefined;
  if (issues.count > faults) value = FAULTY;
  else if (fallback !== undefined && fallback !== null) value = fallback;
  else if (value === undefined || (fromInput && isLacking && fallback === undefined)) value = readAbsent(slot, reader);
  else value = refine(slot, value === old ? value : contained(slot, value, holds, site, old), site, old);
  if (isNamed) reading.leave();
  return old === undefined ? value : keepHidden(value, old, slot.type, site.scope);
}

/** Gives a list or map the class that its field holds. */
function contained(slot: Slot, read: unknown, holds: Holding | undefined, site: Site, old: unknown): unknown {
  if (holds === undefined || holds === 'date' || read === null) return read;
  const value = asHeld(read, holds, slot.typed);
  // `Set` or `Map` as a type says nothing of the content, but it is not to be replaced by something else.
  if (!slot.typed && slot.property.type !== undefined && holdingOf(value) !== holds) {
    return site.reading.wrongKind(holds === 'map' ? 'an object' : 'a list', read);
  }
  // A model's setter takes plain containers, and makes its own of them.
  const make = slot.container ?? (slot.property.set ? undefined : makerOf(old));
  return make ? refill(value, make, site) : value;
}

/** Applies `required`, the constraints and the property's own transform. */
function refine(slot: Slot, value: unknown, site: Site, old: unknown): unknown {
  const { reading, selection, relation } = site;
  if (value === FAULTY) return value;
  if (value === null) {
    if (slot.required) return reading.fault('required', 'must not be null');
    // It would also erase the part that is not exposed. A relation loses only its link.
    const erases = reading.storing && selection !== undefined && !relation && !isEmpty(old ?? null);
    return erases ? reading.fault('partly_exposed', 'cannot be null, since only a part of it may be set') : value;
  }
  const faults = reading.issues.count;
  slot.check?.(value, reading);
  if (reading.issues.count > faults) return FAULTY;
  return slot.property.definition.deserialize === undefined ? value : transformed(slot, value, site);
}

function transformed({ property: { definition, shown } }: Slot, value: unknown, { reading, source }: Site): unknown {
  const { fromInput, deserialize } = definition;
  try {
    return fromInput ? fromInput.transform(value, source.body) : deserialize?.(value, reading.settings.context);
  } catch (error) {
    return reading.rejected(error, !shown);
  }
}
