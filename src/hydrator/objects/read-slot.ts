import type { PropertyPlan, TypePlan } from '../../plan/plan.js';
import { keepSealed } from '../checks/read-only.js';
import { claimsOf } from '../document/claims.js';
import { MISSHAPEN, choose, findRel, findState } from '../document/members.js';
import { isMarkupDocument } from '../document/xml-values.js';
import { expectedOf, type Expected } from '../fields/expected.js';
import { holdingOf, makerOf, type Holding } from '../fields/holding.js';
import { FAULTY, type Reader, type Site } from '../reading.js';
import { readLinks } from '../relations/references.js';
import { shareOf } from '../relations/shared-rel.js';
import { namesRows, readSpellings } from '../relations/spellings.js';
import { listSlotOf, type Slot } from '../slots.js';
import { asList } from '../source.js';
import { isEmpty, readAbsent } from '../update/absent.js';
import { oldValue } from '../update/old-value.js';
import { asHeld, refill } from '../values/containers.js';
import { readExpected } from '../values/read-expected.js';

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
  if (!inline) reading.enter(slot.name);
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
  else if (value === undefined) value = readAbsent(slot, reader);
  else value = refine(slot, value === old ? value : contained(slot, value, holds, site, old), site, old);
  if (!inline) reading.leave();
  return value;
}

/** Whether a member of a JSON object is right as it is. Most are, and they need none of `readSlot`. */
export function isReady({ takes, required }: Slot, raw: unknown): boolean {
  if (typeof raw === 'string') return takes === 'any' || takes === 'string';
  if (typeof raw === 'boolean') return takes === 'any' || takes === 'boolean';
  if (typeof raw !== 'number') return raw === null && !required;
  return (
    takes === 'any' || (takes === 'integer' ? Number.isSafeInteger(raw) : takes === 'number' && Number.isFinite(raw))
  );
}

function readMember(slot: Slot, reader: Reader, site: Site, holds: Holding | undefined, old: unknown): unknown {
  const { source, reading } = reader;
  const { property, name } = slot;
  const { curies, reference } = reading.settings;
  const related = site.relation && !slot.typed ? reading.storing?.relations.get(slot.key) : undefined;
  const expected = related ?? slot.expected ?? expectedOf(property, old);
  const { sharesRel, xml } = property.definition;
  const state = sharesRel ? undefined : xml?.attributeMap ? findAttributes(slot, reader) : findState(property, source);
  if (state === MISSHAPEN) {
    return reading.fault('invalid_type', 'does not have the elements and attributes declared for it');
  }
  const embed = sharesRel ? shareOf(slot, reader) : property.embedded ? findEmbed(slot, expected, site) : undefined;
  let raw = state === undefined ? embed : state;
  if (raw === undefined && (reader.old === undefined || reader.resets)) raw = unwritten(property, site);
  if (property.definition.prepare) raw = property.definition.prepare(raw);
  const links = reference && name !== 'self' && !sharesRel ? findRel(source.links, name, source, curies) : undefined;
  const type = slot.loose ? tighten(expected as TypePlan, holds, raw ?? links) : expected;
  if (reading.storing && namesRows(type, site)) return readSpellings(type, { state, embed, links }, reader, site, old);
  if (raw !== undefined) return readExpected(type, raw, holds, site, old);
  return links === undefined || reading.storing ? undefined : readLinks(slot.type, links, site);
}

/** Settles whether a loose type is for one value or many, by what the field holds and else by the input. */
function tighten(type: TypePlan, holds: Holding | undefined, raw: unknown): TypePlan {
  if (holds === 'map') return { kind: 'map', key: { kind: 'string' }, value: type };
  if (holds === 'set') return { kind: 'set', item: type };
  return holds === 'list' || Array.isArray(raw) ? { kind: 'list', item: type } : type;
}

/** Servers disagree on whether one embed is a list of one, so the declaration decides. A null embed is absent. */
function findEmbed(
  { name, loose, holds }: Slot,
  expected: Expected | undefined,
  { source, reading, scope }: Site,
): unknown {
  const raw = findRel(source.embeds, name, source, reading.settings.curies) ?? undefined;
  if (raw === undefined || loose) return raw;
  const kind = expected?.kind ?? holds;
  const isListed = expected?.kind === 'object' && listSlotOf(scope.plan(expected.target)) !== undefined;
  if (kind === 'list' || kind === 'set' || isListed) return asList(raw);
  return kind === 'object' && Array.isArray(raw) && raw.length < 2 ? (raw[0] ?? undefined) : raw;
}

/** The attributes that no other property takes, where the document has such, and else the member of its name. */
function findAttributes({ property }: Slot, { plan, source, reading, selection, old }: Reader): unknown {
  const { attributes } = claimsOf(
    source.plan ?? plan,
    source,
    reading,
    selection,
    source.plan === plan ? old : undefined,
  );
  if (attributes.length === 0) return findState(property, source);
  return Object.fromEntries(attributes.map((key) => [key.slice(1), source.body[key]]));
}

/** An empty inline list or map leaves no trace in XML. */
function unwritten({ definition: { xml } }: PropertyPlan, { source }: Site): unknown {
  if (!isMarkupDocument(source.traits)) return undefined;
  return xml?.list?.inline ? [] : xml?.map?.inline || xml?.attributeMap ? {} : undefined;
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
