import { isPlainObject, isRecord, own, type Members } from '../data/members.js';
import { Fault } from '../errors/fault.js';
import { Name } from '../formats/writer.js';
import { documentOf, type HalDocument } from '../resource/document.js';
import type { Resource } from '../resource/resource.js';
import { writeReadyLinks } from './links/ready-links.js';
import { selfHrefOf } from './links/resolve-link.js';
import { beginEmbeds, endEmbeds, endResource, writeExtras } from './resources/resource-parts.js';
import type { Slot } from './slot.js';
import { writeExactNumber } from './values/write-scalar.js';
import type { Walk } from './walk.js';
import { writeMembers } from './write-data.js';

export function writeResource(walk: Walk, name: Name | undefined, resource: Resource, typed: Slot): void {
  const document = documentOf(resource);
  const slot = typed.retyped(undefined);
  if (walk.hal) return writeDocument(walk, name, resource, document, slot);
  const { trail } = walk;
  const { traits } = trail;
  trail.enterOnce(resource);
  trail.traits = document.traits;
  walk.writeValue(walk, name, withoutHal(document.body), slot);
  trail.traits = traits;
  trail.leave();
}

/**
 * Writes a document that is in the shape of HAL JSON already. Objects in it are walked like any other.
 *
 * @param slot That of its state members.
 */
export function writeDocument(
  walk: Walk,
  name: Name | undefined,
  owner: object,
  { body, traits }: HalDocument,
  slot: Slot,
): void {
  const { trail } = walk;
  const { traits: outer, embedLevels: levels } = trail;
  trail.traits = traits;
  trail.embedLevels = levels - 1;
  if (Array.isArray(body)) walk.writeEmbed(walk, name, body, slot);
  else {
    const members = levels <= 0 || trail.has(owner) ? cutShort(body, walk.stubRel) : body;
    trail.enter(owner);
    writeBody(walk, name, owner, members, slot);
    trail.leave();
  }
  trail.traits = outer;
  trail.embedLevels = levels;
}

function writeBody(walk: Walk, name: Name | undefined, owner: object, body: Members, slot: Slot): void {
  const { settings, trail } = walk;
  const { linksFirst } = walk.writer;
  // A section that is not an object with members is an oddity, and is kept as it is by passing for state.
  const links = sectionOf(body, '_links');
  const embeds = sectionOf(body, '_embedded');
  let keys = Object.keys(body);
  if (links ?? embeds) keys = keys.filter((key) => !(key === '_links' ? links : key === '_embedded' && embeds));
  walk.writer.beginResource(name);
  if (links && linksFirst) writeReadyLinks(walk, links, false);
  writeMembers(walk, body, keys, slot);
  if (settings.extras) writeExtras(walk, owner, undefined, selfHrefOf(settings, owner, undefined, slot.scope));
  if (links && !linksFirst) writeReadyLinks(walk, links, false);
  if (embeds) {
    beginEmbeds(walk);
    for (const rel of Object.keys(embeds)) {
      const selection = slot.selection?.embed(rel);
      const relName = new Name(rel);
      trail.at(rel);
      if (selection === false || writeExactNumber(walk, relName, embeds[rel], embeds, rel)) continue;
      walk.writeEmbed(walk, relName, embeds[rel], slot.retyped(undefined).narrowed(selection));
    }
    endEmbeds(walk);
  }
  endResource(walk);
}

function sectionOf(body: Members, key: string): Members | undefined {
  const section = own(body, key);
  if (section === undefined) return undefined;
  return isPlainObject(section) && Object.keys(section).length > 0 ? section : undefined;
}

/** Only the links of a document, or those of one rel. */
function cutShort(body: Members, rel: string | undefined): Members {
  const links = sectionOf(body, '_links');
  if (links === undefined) return {};
  if (rel === undefined) return { _links: links };
  return own(links, rel) === undefined ? {} : { _links: { [rel]: links[rel] } };
}

/** A document with its links left out and its embeds beside its state. */
function withoutHal(body: unknown): unknown {
  if (Array.isArray(body)) return body.map(withoutHal);
  if (!isPlainObject(body)) return body;
  const { _embedded: embedded } = body;
  const state = Object.entries(body).filter(([key]) => key !== '_links' && key !== '_embedded');
  const embeds = Object.entries((isRecord(embedded) ? embedded : embedded ? { items: embedded } : {}) as Members);
  const clash = embeds.find(([rel]) => Object.hasOwn(body, rel));
  if (clash) throw new Fault('duplicate_name', `has both state and an embed named '${clash[0]}'`);
  return Object.fromEntries([...state, ...embeds.map(([rel, value]) => [rel, withoutHal(value)])]);
}
