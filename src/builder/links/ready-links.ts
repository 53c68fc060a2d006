import { isPlainObject, type Members } from '../../data/members.js';
import { Name } from '../../formats/writer.js';
import { withBase } from '../../links/base-url.js';
import { afterHoles } from '../promises/holes.js';
import { writeExactNumber } from '../values/write-scalar.js';
import { bareSlot, type Walk } from '../walk.js';
import { NO_PARTS } from './resolve-link.js';

const CURIES = /* @__PURE__ */ new Name('curies', true);

/**
 * Writes links that are in the shape of HAL JSON already, oddities included.
 *
 * @param streamed True when they may be sent before it is known which CURIEs the document uses.
 */
export function writeReadyLinks(walk: Walk, given: Members, streamed: boolean): void {
  const { trail } = walk;
  const takesAllCuries = walk.prefixes !== undefined && trail.depth === 1 && (streamed || 'curies' in given);
  const links = takesAllCuries ? withAllCuries(walk, given) : given;
  trail.at('_links');
  trail.enter(undefined);
  walk.writer.beginSection('_links');
  for (const rel of Object.keys(links)) {
    const name = new Name(rel);
    trail.at(rel);
    notePrefix(walk, name);
    if (!writeExactNumber(walk, name, links[rel], links, rel)) writeReadyRel(walk, name, links[rel]);
  }
  walk.writer.endSection();
  trail.leave();
}

function writeReadyRel(walk: Walk, name: Name, links: unknown): void {
  if (!Array.isArray(links)) return writeReadyLink(walk, name, links);
  walk.writer.beginList(name);
  links.forEach(
    (link, index) => writeExactNumber(walk, undefined, link, links, index) || writeReadyLink(walk, undefined, link),
  );
  walk.writer.endList();
}

function writeReadyLink(walk: Walk, name: Name | undefined, link: unknown): void {
  const { base } = walk.settings;
  if (isPlainObject(link) && typeof link.href === 'string') {
    const href = withBase(link.href, base);
    if (Object.keys(link).length === 1) walk.writer.link(name, NO_PARTS, [href]);
    else walk.writeValue(walk, name, href === link.href ? link : { ...link, href }, bareSlot(walk));
  } else walk.writeValue(walk, name, typeof link === 'string' ? withBase(link, base) : link, bareSlot(walk));
}

/** Notes the CURIE prefix of a rel that is being written. */
export function notePrefix({ prefixes }: Walk, rel: Name | undefined): void {
  if (prefixes === undefined || rel === undefined) return;
  const colon = rel.text.indexOf(':');
  if (colon > 0) prefixes.add(rel.text.slice(0, colon));
}

/** Adds to the root's links the CURIEs that the document turned out to use. */
export function writeLateCuries(walk: Walk): void {
  afterHoles(walk, () => {
    const used = curieLinks(walk, (prefix) => walk.prefixes?.has(prefix) === true);
    if (used.length > 0) walk.writer.lateLinks(() => writeReadyRel(walk, CURIES, used));
  });
}

/** Adds the serializer's CURIEs now, used or not, where it will be too late at the end. */
function withAllCuries(walk: Walk, links: Members): Members {
  const own = [links.curies ?? []].flat() as Members[];
  const added = curieLinks(walk, (prefix) => !own.some((curie) => curie?.name === prefix));
  walk.prefixes = undefined;
  return added.length === 0 ? links : { ...links, curies: [...own, ...added] };
}

function curieLinks({ settings }: Walk, wanted: (prefix: string) => boolean): Members[] {
  return Object.entries(settings.curies ?? {})
    .filter(([name]) => wanted(name))
    .map(([name, href]) => ({ name, href, templated: true }));
}
