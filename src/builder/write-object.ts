import { Fault } from '../errors/fault.js';
import type { Name } from '../formats/writer.js';
import type { Getter, Plan } from '../plan/plan.js';
import type { Selection } from '../plan/selection.js';
import { gather } from './gathered/gather.js';
import { writeGroupedEmbeds } from './gathered/grouped-embeds.js';
import { writeAsList } from './gathered/inline-list.js';
import { identityOf } from './resources/identity.js';
import { isThenable } from './kinds.js';
import { selfHrefBy } from './links/resolve-link.js';
import { writeLinks } from './links/write-links.js';
import { memoOf, type Compiled, type Memo } from './memo.js';
import { defer } from './promises/holes.js';
import { beginEmbeds, endEmbeds, endResource, writeExtras } from './resources/resource-parts.js';
import { cycle } from './trail.js';
import { checkForm } from './values/formless.js';
import type { Walk } from './walk.js';
import { writeFields, writeState } from './write-state.js';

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
  const memo = memoOf(plan);
  if (memo.isHidden) return leaveOut(walk);
  if (levels <= 0) return writeStub(walk, name, object, memo, selection);
  if (trail.has(object)) {
    if (levels === Infinity) throw cycle();
    return writeStub(walk, name, object, memo, selection);
  }
  trail.objectLevels = levels - 1;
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
  const memo = memoOf(plan);
  if (memo.isHidden) return leaveOut(walk);
  if (levels <= 0 || trail.has(object)) return writeStub(walk, name, object, memo, selection);
  trail.embedLevels = levels - 1;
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
  const { trail } = walk;
  const { traits } = trail;
  if (memo.mayBeFormless) checkForm(object, memo.plan);
  trail.traits = undefined;
  trail.enter(object);
  const compiled = compiledFor(walk, memo, object);
  if (compiled) compiled(walk, name, object, selection);
  else writeParts(walk, name, object, memo, selection, embedded);
  trail.leave();
  trail.traits = traits;
}

/** Nothing goes to the buffer while calls have to wait, and only the writer can add late CURIEs to the root. */
function compiledFor(walk: Walk, memo: Memo, object: object): Compiled | undefined {
  if (walk.compiler === undefined || walk.writer !== walk.output) return undefined;
  if (walk.prefixes !== undefined && walk.trail.depth === 1) return undefined;
  if (memo.compiled === undefined) walk.compiler(memo.plan, object);
  return memo.compiled;
}

/** Writes an object's state, links and embeds. */
function writeParts(
  walk: Walk,
  name: MaybeName,
  object: object,
  memo: Memo,
  selection: MaybeSelection,
  embedded: boolean,
): void {
  const { plan } = memo;
  const gathered = memo.gathers ? gather(walk, object, memo) : undefined;
  if (gathered?.list) return writeAsList(walk, name, gathered.list, plan, selection, embedded);
  const hasEmbeds = memo.groupsEmbeds || (gathered ?? memo).embeds.length > 0;
  if (!walk.hal || !(embedded || hasEmbeds || memo.hasLinks)) {
    walk.writer.beginObject(name, plan.xml);
    writeState(walk, object, memo, selection, gathered);
    walk.trail.at(undefined);
    return walk.writer.endObject();
  }
  const { linksFirst } = walk.writer;
  walk.writer.beginResource(name, plan.xml, identityOf(walk, object, plan, selection));
  if (linksFirst) writeLinks(walk, object, memo, undefined);
  writeState(walk, object, memo, selection, gathered);
  walk.trail.at(undefined);
  if (walk.settings.extras) writeExtras(walk, object, plan, selfHrefBy(walk.settings, object, plan));
  if (!linksFirst) writeLinks(walk, object, memo, undefined);
  if (hasEmbeds) {
    beginEmbeds(walk);
    if (memo.groupsEmbeds || gathered) writeGroupedEmbeds(walk, object, memo, selection, gathered);
    else writeFields(walk, object, memo.embeds, selection);
    endEmbeds(walk);
  }
  endResource(walk);
}

/** An instance of a hidden class leaves no trace, but there has to be a root. */
function leaveOut({ trail }: Walk): void {
  if (trail.isAtRoot) throw new Fault('invalid_value', 'is of a hidden class, which is never written');
}

/** Writes what stands for an object that is past the depth asked for, or that repeats an ancestor. */
function writeStub(walk: Walk, name: MaybeName, object: object, memo: Memo, selection: MaybeSelection): void {
  const { plan } = memo;
  if (!walk.hal) {
    walk.writer.beginObject(name, plan.xml);
    return walk.writer.endObject();
  }
  walk.writer.beginResource(name, plan.xml, identityOf(walk, object, plan, selection));
  walk.trail.enter(undefined);
  writeLinks(walk, object, memo, walk.stubRel);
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
