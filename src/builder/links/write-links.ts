import { hrefFrom, Name, type HrefValues } from '../../formats/writer.js';
import type { LinkPlan, Plan, RelPlan } from '../../plan/plan.js';
import type { Memo } from '../memo.js';
import type { Eventually } from '../promises/eventually.js';
import { defer } from '../promises/holes.js';
import { bareSlot, type Walk } from '../walk.js';
import { plainParts, readInputs } from './link-inputs.js';
import { relsOf } from './provided-links.js';
import { notePrefix } from './ready-links.js';
import { resolveInFull, resolveLinks, withAttributes, type ResolvedLink } from './resolve-link.js';

const HREF = /* @__PURE__ */ new Name('href', true);

/** @param only The one rel to write, for an object that is not written in full. */
export function writeLinks(walk: Walk, object: object, memo: Memo, only: string | undefined): void {
  if (!memo.hasLinks) return;
  const { plan } = memo;
  walk.trail.at(undefined);
  walk.writer.beginSection('_links');
  if (plan.providers.length === 0) writeRels(walk, plan.rels, object, plan, only);
  else writeProvidedRels(walk, object, plan, only);
  walk.writer.endSection();
}

export function writeProvidedRels(walk: Walk, object: object, plan: Plan, only: string | undefined): void {
  const rels = relsOf(object, plan, walk.settings.context);
  if (rels instanceof Promise) defer(walk, rels, (all) => writeRels(walk, all, object, plan, only));
  else writeRels(walk, rels, object, plan, only);
}

function writeRels(walk: Walk, rels: readonly RelPlan[], object: object, plan: Plan, only: string | undefined): void {
  for (let index = 0; index < rels.length; index++) {
    const rel = rels[index] as RelPlan;
    if (only === undefined || rel.name.text === only) writeRel(walk, rel, object, plan);
  }
}

export function writeRel(walk: Walk, rel: RelPlan, object: object, plan: Plan): void {
  if (rel.many) return writeManyLinks(walk, rel, object, plan);
  const link = rel.links[0] as LinkPlan;
  const values = readInputs(link, object, walk.settings.context);
  if (values !== undefined) writeLinkWith(walk, link, object, plan, values);
}

/** Writes the only link of a rel from the values of its inputs. A plain one goes straight to the writer. */
export function writeLinkWith(walk: Walk, link: LinkPlan, object: object, plan: Plan, values: unknown[]): void {
  const { settings } = walk;
  const parts = plainParts(link, values, settings.base);
  if (parts === undefined) writeLink(walk, link.rel, resolveInFull(settings, link, object, plan, values));
  else if (link.attributes.length > 0 || link.plain?.isTemplate) {
    writeLink(walk, link.rel, withAttributes(settings, link, object, parts, values as HrefValues));
  } else {
    notePrefix(walk, link.rel);
    walk.writer.link(link.rel, parts, values as HrefValues);
  }
}

function writeLink(walk: Walk, name: Name | undefined, link: Eventually<ResolvedLink | undefined>): void {
  if (link === undefined) return;
  if (link instanceof Promise) return writeLinkLater(walk, name, link);
  notePrefix(walk, name);
  if (link.attributes === undefined) return walk.writer.link(name, link.parts, link.values);
  const slot = bareSlot(walk);
  walk.writer.beginObject(name);
  walk.writer.string(HREF, hrefFrom(link.parts, link.values));
  for (const [attribute, value] of link.attributes) walk.writeValue(walk, attribute, value, slot);
  walk.writer.endObject();
}

function writeLinkLater(walk: Walk, name: Name | undefined, link: Promise<ResolvedLink | undefined>): void {
  defer(walk, link, (resolved) => writeLink(walk, name, resolved));
}

function writeManyLinks(walk: Walk, { name, links }: RelPlan, object: object, plan: Plan): void {
  const write = (all: (ResolvedLink | undefined)[]): void => {
    if (all.every((link) => link === undefined)) return;
    notePrefix(walk, name);
    walk.writer.beginList(name);
    for (const link of all) writeLink(walk, undefined, link);
    walk.writer.endList();
  };
  const resolved = resolveLinks(walk.settings, links, object, plan);
  if (resolved instanceof Promise) defer(walk, resolved, write);
  else write(resolved);
}
