import type { Name } from '../formats/writer.js';
import type { Getter, Plan } from '../plan/plan.js';
import type { Selection } from '../plan/selection.js';
import { gather } from './gather.js';
import { Identity } from './identity.js';
import { isThenable } from './kinds.js';
import { selfHrefBy } from './links/resolve-link.js';
import { writeLinks } from './links/write-links.js';
import { memoOf, type Memo } from './memo.js';
import { defer } from './promises/holes.js';
import { beginEmbeds, endEmbeds, endResource, writeExtras } from './resource-parts.js';
import { cycle } from './trail.js';
import { checkForm } from './values/formless.js';
import type { Walk } from './walk.js';
import { writeFields, writeGathered, writeState } from './write-state.js';

type MaybeName = Name | undefined;
type MaybeSelection = Selection | undefined;

/** Writes an object by its plan, as part of ordinary state. */
export function writeInstance(
  walk: Walk,
  name: MaybeName,
  object: object,
  plan: Plan,
  selection: MaybeSelection,
): void {
  const { trail } = walk;
  const levels = trail.objectLevels;
  if (levels <= 0) return writeStub(walk, name, object, plan, selection);
  if (trail.has(object)) {
    if (levels === Infinity) throw cycle();
    return writeStub(walk, name, object, plan, selection);
  }
  trail.objectLevels = levels - 1;
  const memo = memoOf(plan);
  if (memo.hasHooks) writeWithHooks(walk, name, object, memo, selection, false);
  else writeBody(walk, name, object, memo, selection, false);
  trail.objectLevels = levels;
}

/** Writes an object by its plan, as the root or an embed. */
export function embedInstance(
  walk: Walk,
  name: MaybeName,
  object: object,
  plan: Plan,
  selection: MaybeSelection,
): void {
  const { trail } = walk;
  const levels = trail.embedLevels;
  if (levels <= 0 || trail.has(object)) return writeStub(walk, name, object, plan, selection);
  trail.embedLevels = levels - 1;
  const memo = memoOf(plan);
  if (memo.hasHooks) writeWithHooks(walk, name, object, memo, selection, true);
  else writeBody(walk, name, object, memo, selection, true);
  trail.embedLevels = levels;
}

function writeBody(
  walk: Walk,
  name: MaybeName,
  object: object,
  memo: Memo,
  selection: MaybeSelection,
  embedded: boolean,
): void {
  const { plan } = memo;
  const { trail } = walk;
  const { origin } = trail;
  checkForm(object, plan);
  trail.origin = undefined;
  trail.enter(object);
  const gathered = plan.gathered ? gather(walk, object, plan) : undefined;
  const hasEmbeds = gathered ? gathered.embeds.length > 0 : plan.embeds.length > 0;
  if (walk.hal && (embedded || hasEmbeds || memo.hasLinks)) {
    const { linksFirst } = walk.writer;
    walk.writer.beginResource(name, plan.xml, new Identity(walk, object, plan, selection));
    if (linksFirst) writeLinks(walk, object, memo, undefined);
    writeState(walk, object, memo, selection, gathered);
    trail.at(undefined);
    if (walk.settings.extras) writeExtras(walk, object, plan, selfHrefBy(walk.settings, object, plan));
    if (!linksFirst) writeLinks(walk, object, memo, undefined);
    if (hasEmbeds) {
      beginEmbeds(walk);
      if (gathered) writeGathered(walk, gathered.embeds, selection);
      else writeFields(walk, object, memo.embeds, selection);
      endEmbeds(walk);
    }
    endResource(walk);
  } else {
    walk.writer.beginObject(name, plan.xml);
    writeState(walk, object, memo, selection, gathered);
    trail.at(undefined);
    walk.writer.endObject();
  }
  trail.leave();
  trail.origin = origin;
}

/** Writes what stands for an object that is past the depth asked for, or that repeats an ancestor. */
function writeStub(walk: Walk, name: MaybeName, object: object, plan: Plan, selection: MaybeSelection): void {
  if (!walk.hal) {
    walk.writer.beginObject(name, plan.xml);
    return walk.writer.endObject();
  }
  walk.writer.beginResource(name, plan.xml, new Identity(walk, object, plan, selection));
  walk.trail.enter(undefined);
  writeLinks(walk, object, memoOf(plan), walk.stubRel);
  walk.trail.leave();
  walk.writer.endResource();
}

function writeWithHooks(...body: Parameters<typeof writeBody>): void {
  const [walk, , object, { plan }] = body;
  const { hooks } = plan;
  runHooks(walk, hooks.preSerialize, object, () => {
    writeBody(...body);
    runHooks(walk, hooks.postSerialize, object, () => undefined);
  });
}

/** Calls the hooks in turn. One that gives a promise is awaited before the next, and before `then`. */
function runHooks(walk: Walk, [hook, ...rest]: readonly Getter[], object: object, then: () => void): void {
  if (hook === undefined) return then();
  const result = hook(object, walk.settings.context);
  if (isThenable(result)) defer(walk, result, () => runHooks(walk, rest, object, then));
  else runHooks(walk, rest, object, then);
}
