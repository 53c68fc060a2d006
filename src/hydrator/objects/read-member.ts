import type { PropertyPlan, TypePlan } from '../../plan/plan.js';
import { claimsOf } from '../document/claims.js';
import { MISSHAPEN, findRel, findState } from '../document/members.js';
import { isMarkupDocument } from '../document/xml-values.js';
import { expectedOf, type Expected } from '../fields/expected.js';
import { holdingOf, type Holding } from '../fields/holding.js';
import type { Reader, Site } from '../reading.js';
import { readLinks } from '../relations/references.js';
import { shareOf } from '../relations/shared-rel.js';
import { namesRows, readSpellings } from '../relations/spellings.js';
import { listSlotOf, type Slot } from '../slots.js';
import { asList } from '../source.js';
import { readExpected } from '../values/read-expected.js';

/** Finds a property in the state, the embeds or the links, and reads it. Undefined if the input does not have it. */
export function readMember(slot: Slot, reader: Reader, site: Site, holds: Holding | undefined, old: unknown): unknown {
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
  // A transform of class-transformer often makes the list, as from `a,b`.
  const isLone =
    property.definition.fromInput &&
    !source.traits.loneItems &&
    raw !== undefined &&
    !holdingOf(raw)?.match(/list|set/);
  const stated = isLone && expected?.kind === 'list' ? expected.item : expected;
  const type = slot.loose ? tighten(expected as TypePlan, holds, raw ?? links) : stated;
  if (reading.storing && namesRows(type, site)) return readSpellings(type, { state, embed, links }, reader, site, old);
  if (raw !== undefined) return readExpected(type, raw, holds, site, old);
  return links === undefined || reading.storing ? undefined : readLinks(slot.type, links, site);
}

/** Settles whether a loose type is for one value or many, by what the field holds and else by the input. */
function tighten(type: TypePlan, holds: Holding | undefined, raw: unknown): TypePlan {
  if (holds === 'map' || raw instanceof Map) return { kind: 'map', key: { kind: 'string' }, value: type };
  if (holds === 'set') return { kind: 'set', item: type };
  return holds === 'list' || Array.isArray(raw) || raw instanceof Set ? { kind: 'list', item: type } : type;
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
