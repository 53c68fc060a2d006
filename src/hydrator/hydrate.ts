import { DefinitionError, ValidationError } from '../errors/errors.js';
import { isRecord } from '../metadata/rules.js';
import type { Target } from '../metadata/value-type.js';
import type { Plan, Scope } from '../plan/plan.js';
import { selectionOf } from '../plan/selection.js';
import { isTarget } from '../plan/type-plan.js';
import { traitsOf, type ReadDocument } from '../resource/document.js';
import { relIn } from './document/members.js';
import { withOwnPrefixes } from './document/prefixes.js';
import { bodyOf } from './document/xml-values.js';
import { planIn } from './objects/plan-in.js';
import { readInline } from './objects/read-inline.js';
import { readNested } from './objects/read-nested.js';
import { createObject, updateObject } from './objects/read-object.js';
import type { HydrateSettings, ListTarget } from './options.js';
import { FAULTY, Reading, type Descent, type Site } from './reading.js';
import { Source, asList, own } from './source.js';
import { planOfObject } from './subtypes.js';
import { commit } from './update/commit.js';
import { readValue } from './values/read-value.js';

const DESCENT: Descent = { nested: readNested, inline: readInline };

/** Makes instances from a document, or updates `into`. One `ValidationError` reports the faults. */
export function hydrate(
  target: Target | ListTarget,
  document: ReadDocument,
  scope: Scope,
  settings: HydrateSettings,
): unknown {
  checkArguments(target, settings);
  if (typeof target === 'object' && 'kind' in target) return hydrateList(target, document, scope, settings);
  const { plan, source, reading } = begin(scope.plan(target), document, settings);
  const selection = selectionOf(undefined, undefined, settings.expose);
  const { into } = settings;
  const resets = settings.storing?.replaces === true;
  const result = isRecord(into)
    ? updateObject({ plan, source, reading, selection, old: into, inherited: undefined, resets })
    : createObject(plan, source, reading, selection);
  reading.throwIfFaulty();
  commit(reading);
  return result;
}

function begin(
  declared: Plan,
  document: ReadDocument,
  settings: HydrateSettings,
): { plan: Plan; source: Source; reading: Reading } {
  const reading = new Reading(declared.name, settings, declared.scope.hal, DESCENT);
  const body = bodyOf(withOwnPrefixes(document, declared), declared, traitsOf(document.origin));
  if (body === undefined) reading.wrongKind('an object', document.body);
  reading.throwIfFaulty();
  const source = new Source(body ?? {}, document.origin, undefined);
  const known = isRecord(settings.into) ? planOfObject(declared, settings.into) : undefined;
  const plan = planIn(declared, source, reading, known);
  if (plan !== FAULTY && known && plan !== known) {
    reading.fault(
      'unknown_subtype',
      'cannot be changed',
      ...(declared.discriminator ? [declared.discriminator.name.text] : []),
    );
  }
  reading.throwIfFaulty();
  return { plan: plan as Plan, source, reading };
}

function hydrateList(
  { kind, item }: ListTarget,
  document: ReadDocument,
  scope: Scope,
  settings: HydrateSettings,
): unknown {
  const plan = scope.plan(item());
  const body = withOwnPrefixes(document, plan);
  const source = new Source(isRecord(body) ? body : {}, document.origin, undefined);
  const reading = new Reading(plan.name, settings, scope.hal, DESCENT, source);
  const selection = selectionOf(undefined, undefined, settings.expose);
  const items = isRecord(body) ? itemsIn(source, plan, settings) : body;
  const site: Site = {
    reading,
    scope,
    source,
    selection,
    dates: false,
    discreet: false,
    detached: false,
    relation: false,
  };
  const list =
    items === null
      ? reading.wrongKind('a list', items)
      : readValue({ kind, item: { kind: 'object', target: plan.target } }, items, site);
  reading.throwIfFaulty();
  return list;
}

/** Where a collection has its items. If that is not clear, the document itself is given, and is found to be no list. */
function itemsIn(source: Source, { definition, scope }: Plan, { rel, curies }: HydrateSettings): unknown {
  const { body } = source;
  const name = rel ?? definition.rel ?? 'items';
  const embeds = source.embeds;
  const rels = isRecord(embeds) ? Object.keys(embeds) : [];
  const key = relIn(embeds, name, source, curies) ?? (rel === undefined && rels.length === 1 ? rels[0] : undefined);
  if (key !== undefined) return asList(own(embeds, key) ?? []);
  if (Object.hasOwn(body, name)) return body[name];
  // Many servers leave `_embedded` out of an empty page.
  const empty = rels.length === 0 || rel !== undefined;
  if (empty && (Object.hasOwn(body, '_links') || embeds !== undefined)) return [];
  if (rels.length > 1)
    throw new ValidationError([
      {
        path: '',
        code: 'invalid_type',
        message: `The collection has no rel '${name}'. Pass 'rel', which is one of: ${rels.join(', ')}.`,
      },
    ]);
  return scope.hal && source.traits.loneItems ? [] : body;
}

function checkArguments(target: unknown, { into, unknown }: HydrateSettings): void {
  const list = isRecord(target) && 'kind' in target;
  if (list ? typeof target.item !== 'function' : !isTarget(target)) {
    throw new DefinitionError('The target of deserialize must be a class, a shape or listOf(() => Class).');
  }
  if (into !== undefined && (list || !isRecord(into) || Object.isFrozen(into))) {
    throw new DefinitionError(
      "Option 'into' must be one object that is not frozen, and the target its class or shape.",
    );
  }
  if (unknown !== undefined && unknown !== 'ignore' && unknown !== 'error') {
    throw new DefinitionError("Option 'unknown' must be one of: ignore, error.");
  }
}
