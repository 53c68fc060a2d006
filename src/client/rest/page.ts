import { isRecord } from '../../data/members.js';
import { definitionOf, displayName } from '../../metadata/registry.js';
import { documentOf } from '../../resource/document.js';
import { wrapDocument, type Resource } from '../../resource/resource.js';
import { StoreError } from '../../store/errors.js';
import { listed } from '../errors.js';
import { itemsRel } from '../pages.js';
import type { RestClass } from './options.js';

const TOTALS = ['total', 'totalItems', 'total_items', '_total_items', 'totalElements', 'totalCount', 'total_count'];
const ENVELOPES = ['data', 'items', 'results'];

/** The rows of a page: its embeds, a bare array, or a list in an envelope such as `{"data": []}` or `<books>`. */
export function rowsOn(page: Resource, { type, rel }: RestClass): Resource[] {
  const embedded = rel ?? itemsRel(page, definitionOf(type)?.rel);
  const embeds = embedded === undefined ? [] : page.embedded(embedded);
  if (embeds.length > 0 || page.embeddedRels().includes(embedded ?? '')) return embeds;

  const { state } = page;
  const { traits } = documentOf(page);
  const { loneItems } = traits;
  // XML cannot tell a list of one from a single element.
  const isList = (value: unknown): boolean =>
    Array.isArray(value) ? value.every(isRecord) : loneItems && isRecord(value);
  const lists = Object.keys(state).filter(
    (key) => isList(state[key]) && (Array.isArray(state[key]) || totalIn(state[key]) === undefined),
  );
  const key = rel ?? (lists.length > 1 ? ENVELOPES.find((one) => lists.includes(one)) : lists[0]);
  if (key !== undefined && lists.includes(key))
    return [state[key]].flat().map((row) => wrapDocument(row as object, traits, page));

  // HAL and XML leave an empty list out. In anything else, no list means that it was not found.
  const looksEmpty =
    loneItems || Object.keys(state).length === 0 || page.linkRels().length > 0 || totalIn(state) !== undefined;
  if (looksEmpty && lists.length === 0 && page.embedded().length === 0) return [];
  const known = listed([...page.embeddedRels(), ...Object.keys(state)]);
  throw new StoreError(
    'store_failed',
    `The rows of ${displayName(type)} were not found in a page that has: ${known}. Set 'rel'.`,
  );
}

/** How many rows there are on all pages, if the server says so in one of the usual places. */
export function totalOf(page: Resource, headers: Headers): number | undefined {
  const range = /\/(\d+)$/.exec(headers.get('content-range') ?? '')?.[1];
  const { state } = page;
  return totalIn(state) ?? totalIn(state.page) ?? totalIn(state.meta) ?? toCount(headers.get('x-total-count') ?? range);
}

function totalIn(members: unknown): number | undefined {
  if (!isRecord(members)) return undefined;
  return TOTALS.map((name) => toCount(members[name] ?? members[`@${name}`])).find((total) => total !== undefined);
}

function toCount(value: unknown): number | undefined {
  return (typeof value === 'string' || typeof value === 'number') && /^\d+$/.test(String(value))
    ? Number(value)
    : undefined;
}
