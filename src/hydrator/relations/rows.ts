import type { Plan } from '../../plan/plan.js';
import { identityIn, idPropertiesOf } from '../identity.js';
import type { Storing } from '../options.js';
import { FAULTY, type Site } from '../reading.js';
import { hrefOf, type Source } from '../source.js';
import { planOfObject } from '../subtypes.js';
import { contradicted } from '../update/as-written.js';
import { bareLinkIn, isThere, resolve } from './references.js';

/** The stored row that an object in the input stands for. Undefined if it is a value, which is stored with its owner. */
export function readRow(plan: Plan, source: Source, site: Site, old: object | undefined): unknown {
  const storing = site.reading.storing as Storing;
  if (site.relation) return readRelated(plan, source, site, old);
  if (!storing.isRow(plan.target)) return undefined;
  // A nested value holds a copy of the row, and the copy that it has can be edited like any other part of it.
  const identity = identityIn(plan, source);
  if (isThere(plan, identity, old, site)) return undefined;
  const link = bareLinkIn(plan, source) ?? (source.isOnlyLink ? identity.href : undefined);
  const href =
    link ?? (identity.href !== undefined && storing.locates(plan.target, identity.href) ? identity.href : undefined);
  if (href !== undefined) return resolve(plan.target, { href }, site);
  const ids = idPropertiesOf(plan);
  const isOnlyId = Object.keys(source.body).length === ids.length || ids.some(({ settable }) => !settable);
  // A class may serve for values too, which then have the id of a new instance.
  const isPlaceholder = identity.id === undefined || identity.id === '0' || identity.id === '';
  return isOnlyId && !isPlaceholder ? resolve(plan.target, { id: identity.id }, site) : undefined;
}

/** Only the link to a related row is written, never that row's own fields. */
function readRelated(plan: Plan, source: Source, site: Site, old: object | undefined): unknown {
  const { reading, selection } = site;
  const href = source.href ?? hrefOf(source.body);
  const isIdShown = idPropertiesOf(plan).some(({ name }) => selection?.state(name.text) !== false);
  const id = isIdShown ? identityIn(plan, source).id : undefined;
  const differences = (row: object): readonly { name: { text: string } }[] =>
    contradicted(source, row, planOfObject(plan, row), site, false);
  // Without a link or an id to go by, the object may be one of a response, sent back as it came.
  if (href === undefined && !isIdShown && old && differences(old).length === 0) return old;
  const row = resolve(plan.target, href === undefined ? { id } : { href }, site);
  if (row !== old || old === undefined) return row;
  // The link is the old one, so an id that is not tells which row is meant.
  if (id !== undefined && !isThere(plan, { id }, old, site)) return resolve(plan.target, { id }, site);
  const changed = reading.storing?.insists ? differences(old) : [];
  for (const { name } of changed) {
    reading.fault('read_only', `belongs to a related ${plan.name}, and cannot be changed from here`, name.text);
  }
  return changed.length > 0 ? FAULTY : old;
}
