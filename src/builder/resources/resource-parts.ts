import type { Members } from '../../data/members.js';
import type { Plan } from '../../plan/plan.js';
import { writeLateCuries } from '../links/ready-links.js';
import { whenAll, type Eventually } from '../promises/eventually.js';
import { defer } from '../promises/holes.js';
import { bareSlot, type Walk } from '../walk.js';
import { writeMembers } from '../write-data.js';

// What an object, a ready document and a collection do alike as resources.

/** Writes the state that the call's `extras` give for a resource. */
export function writeExtras(
  walk: Walk,
  object: object,
  plan: Plan | undefined,
  selfHref: Eventually<string | undefined>,
): void {
  const write = (members: Members | undefined): void => {
    if (members) writeMembers(walk, members, Object.keys(members), bareSlot(walk));
  };
  const members = whenAll([selfHref], ([href]) =>
    whenAll([walk.settings.extras?.(object, plan, href)], ([found]) => found),
  );
  if (members instanceof Promise) defer(walk, members, write);
  else write(members);
}

export function beginEmbeds({ trail, writer }: Walk): void {
  trail.at(undefined);
  trail.enter(undefined);
  writer.beginSection('_embedded');
}

export function endEmbeds({ trail, writer }: Walk): void {
  writer.endSection();
  trail.leave();
}

/** Ends a resource. The root gets the CURIEs that the document turned out to use. */
export function endResource(walk: Walk): void {
  if (walk.prefixes !== undefined && walk.trail.depth === 1) writeLateCuries(walk);
  walk.trail.at(undefined);
  walk.writer.endResource();
}
