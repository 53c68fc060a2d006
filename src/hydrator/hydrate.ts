import { isRecord } from '../data/members.js';
import { DefinitionError } from '../errors/errors.js';
import { definitionOf, displayName } from '../metadata/registry.js';
import type { Target, ValueType } from '../metadata/value-type.js';
import type { Plan, Scope, TypePlan } from '../plan/plan.js';
import { selectionOf } from '../plan/selection.js';
import { isTarget, itemOf } from '../plan/type-plan.js';
import { type ReadDocument } from '../resource/document.js';
import { itemsIn } from './document/collection.js';
import { withOwnPrefixes } from './document/prefixes.js';
import { bodyOf, entriesIn } from './document/xml-values.js';
import { innermost } from './fields/expected.js';
import { planIn } from './objects/plan-in.js';
import { readInline } from './objects/read-inline.js';
import { readNested } from './objects/read-nested.js';
import { createObject, updateObject } from './objects/read-object.js';
import type { HydrateSettings } from './options.js';
import { FAULTY, Reading, siteAt, type Descent } from './reading.js';
import { rememberDocument } from './resource-of.js';
import { listSlotOf } from './slots.js';
import { Source } from './source.js';
import { planOfObject } from './subtypes.js';
import { commit } from './update/commit.js';
import { readValue } from './values/read-value.js';

const DESCENT: Descent = { nested: readNested, inline: readInline };

const HAL_KEYS = ['_links', '_embedded', '_templates'];

/** Makes a value of a type from a document, or updates `into`. One `ValidationError` reports the faults. */
export function hydrate(
  target: Target | ValueType,
  document: ReadDocument,
  scope: Scope,
  settings: HydrateSettings,
): unknown {
  const type = typeOfTarget(target, scope);
  const inner = innermost(type);
  const plan = inner?.kind === 'object' ? scope.plan(inner.target) : undefined;
  checkArguments(type, plan, settings);
  const respelled = plan ? { ...document, body: withOwnPrefixes(document, plan) } : document;
  if (type.kind === 'object' && plan) return hydrateObject(plan, respelled, settings);
  const name = plan?.name ?? (isTarget(target) ? displayName(target) : 'Value');
  return hydrateValue(type, name, plan, respelled, scope, settings);
}

function hydrateObject(declared: Plan, document: ReadDocument, settings: HydrateSettings): unknown {
  const { scope } = declared;
  const reading = new Reading(declared.name, settings, scope.hal, DESCENT);
  const list = listSlotOf(declared);
  const body = list
    ? {
        [list.name]:
          entriesIn(document.body, list.property, document.traits) ??
          listIn(document, itemOf(list.type), scope, settings),
      }
    : bodyOf(document.body, declared, document.traits);
  if (body === undefined) reading.wrongKind('an object', document.body);
  reading.throwIfFaulty();
  const source = new Source(body ?? {}, document.traits, undefined);
  rememberDocument(source, document.body);
  const old = isRecord(settings.into) ? settings.into : undefined;
  const known = old && planOfObject(declared, old);
  const plan = planIn(declared, source, reading, known);
  if (plan !== FAULTY && known && plan !== known) {
    reading.fault(
      'unknown_subtype',
      'cannot be changed',
      ...(declared.discriminator ? [declared.discriminator.name.text] : []),
    );
  }
  reading.throwIfFaulty();
  const selection = selectionOf(undefined, undefined, settings.expose);
  const resets = settings.storing?.replaces === true;
  const result = old
    ? updateObject({ plan: plan as Plan, source, reading, selection, old, inherited: undefined, resets })
    : createObject(plan as Plan, source, reading, selection);
  reading.throwIfFaulty();
  commit(reading);
  return result;
}

function hydrateValue(
  type: TypePlan,
  name: string,
  plan: Plan | undefined,
  document: ReadDocument,
  scope: Scope,
  settings: HydrateSettings,
): unknown {
  const { body, traits } = document;
  const source = new Source(isRecord(body) ? body : {}, traits, undefined);
  rememberDocument(source, body);
  const reading = new Reading(name, settings, scope.hal, DESCENT, source);
  const isList = type.kind === 'list' || type.kind === 'set';
  const raw = isList ? listIn(document, type.item, scope, settings) : scope.hal ? stateIn(body) : body;
  const value =
    raw === null && isList && plan
      ? reading.wrongKind('a list', raw)
      : readValue(type, raw, siteAt(reading, source, scope, selectionOf(undefined, undefined, settings.expose)));
  reading.throwIfFaulty();
  return value;
}

/** The items of a document that is a list or a collection. */
function listIn(
  { body, traits }: ReadDocument,
  item: TypePlan | undefined,
  scope: Scope,
  settings: HydrateSettings,
): unknown {
  if (!isRecord(body)) return body;
  const plan = item?.kind === 'object' ? scope.plan(item.target) : undefined;
  return itemsIn(new Source(body, traits, undefined), plan, scope, settings);
}

/** A resource's links are no entries of the map that it is read as. */
function stateIn(body: unknown): unknown {
  return isRecord(body) ? Object.fromEntries(Object.entries(body).filter(([key]) => !HAL_KEYS.includes(key))) : body;
}

/** What a class is as a whole document. One such as `Date` or `URL` is a single value. */
export function typeOfClass(target: Target, scope: Scope): TypePlan {
  const type = scope.typeOf(() => target);
  // A class that is declared in full is read by its properties, whatever writes it.
  const isPlanned = type.kind === 'handler' && (!type.handler.deserialize || definitionOf(target) !== undefined);
  return isPlanned ? { kind: 'object', target } : type;
}

function typeOfTarget(target: unknown, scope: Scope): TypePlan {
  if (isTarget(target)) return typeOfClass(target, scope);
  if (typeof target === 'function' || !isValueType(target)) {
    throw new DefinitionError(
      'The target of deserialize must be a class, a shape or a type, such as listOf(() => Class).',
    );
  }
  return scope.typeOf(target);
}

function isValueType(type: unknown): type is ValueType {
  if (!isRecord(type)) return typeof type === 'string' || typeof type === 'function';
  if (type.kind === 'list' || type.kind === 'set') return isValueType(type.item);
  if (type.kind === 'map') return isValueType(type.key) && isValueType(type.value);
  return type.kind === 'enum' || type.kind === 'handler';
}

function checkArguments(type: TypePlan, plan: Plan | undefined, { into, unknown }: HydrateSettings): void {
  if (plan?.definition.hide) throw new DefinitionError(`${plan.name} is hidden, so it cannot be read.`);
  if (into !== undefined && (type.kind !== 'object' || !isRecord(into) || Object.isFrozen(into))) {
    throw new DefinitionError(
      "Option 'into' must be one object that is not frozen, and the target its class or shape.",
    );
  }
  if (unknown !== undefined && unknown !== 'ignore' && unknown !== 'error') {
    throw new DefinitionError("Option 'unknown' must be one of: ignore, error.");
  }
}
