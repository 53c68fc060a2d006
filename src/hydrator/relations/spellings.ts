import type { TypePlan } from '../../plan/plan.js';
import { itemOf } from '../../plan/type-plan.js';
import { isObject, isType, type Expected } from '../fields/expected.js';
import { idOfObject } from '../identity.js';
import { FAULTY, type ObjectType, type Reader, type Site } from '../reading.js';
import { asList, hrefOf } from '../source.js';
import { readValue } from '../values/read-value.js';

/** What a document has for one relation, in each of the places where it can stand. */
interface Spellings {
  readonly state: unknown;
  readonly embed: unknown;
  readonly links: unknown;
}

/** Whether a value is one stored row or a list of them. */
export function namesRows(expected: Expected | undefined, { reading, relation }: Site): expected is TypePlan {
  const item = expected && isType(expected) ? itemOf(expected) : undefined;
  return item?.kind === 'object' && (relation || reading.storing?.isRow(item.target) === true);
}

/**
 * Reads a relation that a document may give more than once. Someone who edits a fetched document changes one place and
 * leaves the others, so the one that differs from the stored relation counts.
 */
export function readSpellings(
  type: TypePlan,
  { state, embed, links }: Spellings,
  reader: Reader,
  site: Site,
  old: unknown,
): unknown {
  const { reading } = site;
  const { target } = itemOf(type) as ObjectType;
  const raws: unknown[] = [state, embed].filter((raw) => raw !== undefined);
  const locates = (href: string): boolean => reading.storing?.locates(target, href) === true;
  const hrefs = hrefsIn(links, type, locates);
  // Beside an embed, a link may be one like `/lessons/4/tutor`, which does not say who that is. Those of a stored row are gone by now.
  const counts = raws.length === 0 || (site.relation && reader.old !== undefined) || hrefs?.every(locates);
  if (hrefs && counts) {
    const linked = hrefs.map((href) => ({ _links: { self: { href } } }));
    raws.push(type.kind === 'object' ? linked[0] : linked);
  }
  const values = raws.map((raw) => readValue(type, raw, site, old));
  if (values.length < 2 || values.includes(FAULTY)) return values.includes(FAULTY) ? FAULTY : values[0];
  const rowsOf = (value: unknown): Set<unknown> => {
    const rows = value instanceof Set ? [...value] : asList(value ?? []);
    return new Set(
      rows.map((row) => (isObject(row) && idOfObject(site.scope.plan(target), row, reading.settings.context)) || row),
    );
  };
  const agree = (a: unknown, b: unknown): boolean => {
    const [ours, theirs] = [rowsOf(a), rowsOf(b)];
    return ours.size === theirs.size && [...ours].every((row) => theirs.has(row));
  };
  const [changed = values[0], ...others] = values.filter((value) => old === undefined || !agree(value, old));
  if (others.every((other) => agree(other, changed))) return changed;
  const places = [
    state !== undefined && 'its member',
    embed !== undefined && 'its embed',
    hrefs && counts && 'its link',
  ];
  return reading.fault('conflicting_relation', `is given as different rows by ${places.filter(Boolean).join(' and ')}`);
}

/** Undefined where the links name no rows, as a template does. */
function hrefsIn(links: unknown, type: TypePlan, locates: (href: string) => boolean): string[] | undefined {
  const hrefs = asList(links).map(hrefOf);
  if (!hrefs.every((href) => href !== undefined)) return undefined;
  if (type.kind === 'object') return hrefs.length === 1 ? hrefs : undefined;
  // A single link under the name of a list mostly leads to the collection, not to an item.
  return Array.isArray(links) || hrefs.every(locates) ? hrefs : undefined;
}
