import { isPlainObject, isRecord, own } from '../../data/members.js';
import { NO_VALUE, toScalar } from '../../metadata/scalars.js';
import { isHidden } from '../../plan/hidden-class.js';
import type { Plan, PropertyPlan, Scope, TypePlan } from '../../plan/plan.js';
import { itemOf } from '../../plan/type-plan.js';
import { choose, findRel, findState } from '../document/members.js';
import { asItems, isMarkup, textOf } from '../document/xml-values.js';
import { handlerOf, isObject } from '../fields/expected.js';
import { siteAt, type Site } from '../reading.js';
import { asList, type Source } from '../source.js';
import { planOfObject } from '../subtypes.js';

// These compare input with how a value is written, for values that cannot be read and then compared.

/** Plain data, with the old value in each place where it only repeats that. So a `Date` beside a change stays one. */
export function keepUnchanged(data: unknown, old: unknown, site: Site): unknown {
  if (spells(data, old, site)) return old;
  if (Array.isArray(data) && Array.isArray(old)) return data.map((item, at) => keepUnchanged(item, old[at], site));
  if (!isPlainObject(data) || !(isPlainObject(old) || old instanceof Map)) return data;
  const before = (key: string): unknown => (old instanceof Map ? old.get(key) : own(old, key));
  return Object.fromEntries(Object.entries(data).map(([key, one]) => [key, keepUnchanged(one, before(key), site)]));
}

/** Whether plain data is surely how a value with no declared type is written. */
export function spells(data: unknown, value: unknown, site: Site): boolean {
  if (data === value) return true;
  const { textOnly, loneItems } = site.source.traits;
  if (value instanceof Date)
    return typeof data === 'string' && /T.*Z$/.test(data) && Date.parse(data) === value.getTime();
  if (!isObject(value)) {
    const textual = textOnly ? typeof data === 'string' : typeof data === 'number' && typeof value === 'bigint';
    return textual && value !== null && value !== undefined && String(data) === String(value);
  }
  // Comparing with an object that hides something would let a caller test guesses.
  if (planOf(value, undefined, site.scope)) return false;
  const written = writtenForm(value, undefined, site);
  if (written !== value) return spells(data, written, site);
  if (Array.isArray(value) || value instanceof Set) {
    const items: unknown[] = [...value];
    if (textOnly && data === '' && items.length === 0) return true;
    const given = loneItems ? asList(data) : data;
    return (
      Array.isArray(given) && given.length === items.length && items.every((item, i) => spells(given[i], item, site))
    );
  }
  const members: object = value instanceof Map ? Object.fromEntries(value) : value;
  // An element with nothing in it is how an empty object is written too.
  if (!isPlainObject(data))
    return textOnly && data === '' && isPlainObject(members) && Object.keys(members).length === 0;
  return Object.keys({ ...data, ...members }).every((key) => spells(own(data, key), own(members, key), site));
}

/**
 * Whether input surely says something else than what is shown of a value.
 * @param whole The input stands for all of the value, so a member that is missing or not known is a difference too.
 */
export function contradicts(
  raw: unknown,
  given: unknown,
  type: TypePlan | undefined,
  site: Site,
  whole: boolean,
): boolean {
  const { source, scope } = site;
  const value = isObject(given) ? writtenForm(given, type, site) : given;
  if (value instanceof Promise || value === undefined) return false;
  if (raw === null || value === null) return raw !== value;
  if (!isObject(value) || value instanceof Date) return !isScalar(textOf(raw, source), value, type);
  const plan = planOf(value, type, scope);
  // An href or an id may well stand for the same object.
  if (plan)
    return (
      isRecord(raw) &&
      (contradicted(source.child(raw), value, plan, site, whole).length > 0 ||
        (whole && isForeign(source.child(raw), value, plan)))
    );
  if (Symbol.iterator in value && !(value instanceof Map)) {
    const raws = Array.isArray(raw) ? (raw as unknown[]) : (asItems(raw, source, scope) ?? [raw]);
    const items = [...(value as Iterable<unknown>)].filter((item) => !isHidden(item, scope));
    return (
      raws.length !== items.length || items.some((item, at) => contradicts(raws[at], item, itemOf(type), site, whole))
    );
  }
  if (!isRecord(raw)) return !source.traits.textOnly || raw !== '';
  const members: object = value instanceof Map ? Object.fromEntries(value) : value;
  const keys = Object.keys(whole ? { ...raw, ...members } : raw);
  const inner = type?.kind === 'map' ? type.value : undefined;
  return keys.some(
    (key) =>
      !isMarkup(key, raw[key]) && contradicts(own(raw, key) ?? null, own(members, key) ?? null, inner, site, whole),
  );
}

/** The shown properties of an object, all or some, for which the input surely has another value. */
export function contradicted(
  source: Source,
  object: object,
  plan: Plan,
  site: Pick<Site, 'reading' | 'selection'>,
  whole: boolean,
  properties: readonly PropertyPlan[] = propertiesOf(object, plan),
): PropertyPlan[] {
  const { reading } = site;
  const { context, curies } = reading.settings;
  return properties.filter((property) => {
    const { shown, when, get, key, definition, type, scope, embedded, name } = property;
    const selection = choose(property, site.selection);
    if (!shown || selection === false || definition.inline || definition.sharesRel) return false;
    const state = findState(property, source);
    const raw = state === undefined && embedded ? findRel(source.embeds, name.text, source, curies) : state;
    if (raw === undefined || when?.(object, context) === false) return false;
    const held: unknown = get ? get(object, context) : Reflect.get(object, key);
    if (held instanceof Promise) return (held.catch(() => undefined), false);
    const value =
      definition.serialize && held !== null && held !== undefined ? definition.serialize(held, object, context) : held;
    return contradicts(raw, value, type, siteAt(reading, source, scope, selection), whole);
  });
}

export function propertiesOf(object: object, plan: Plan): PropertyPlan[] {
  const keys = plan.open ? Object.keys(object) : [];
  return [...new Set([...keys.map((key) => plan.property(key)), ...plan.properties])];
}

/** Whether the input has none of the members that the object shows, as one of another class would. */
function isForeign(source: Source, object: object, plan: Plan): boolean {
  const state = propertiesOf(object, plan).filter(
    ({ shown, embedded, definition }) => shown && !embedded && !definition.inline,
  );
  return source.href === undefined && state.length > 0 && state.every((one) => findState(one, source) === undefined);
}

export function planOf(value: object, type: TypePlan | undefined, scope: Scope): Plan | undefined {
  if (Array.isArray(value) || value instanceof Set || value instanceof Map) return undefined;
  if (type?.kind === 'object') return planOfObject(scope.plan(type.target), value);
  return isPlainObject(value) ? undefined : scope.planFor(Object.getPrototypeOf(value) as object);
}

function writtenForm(value: object, type: TypePlan | undefined, site: Site): unknown {
  const handler = type?.kind === 'handler' ? type.handler : handlerOf(value, site.scope);
  if (handler) return handler.serialize(value, site.reading.settings.context);
  const { toJSON } = value as { toJSON?: unknown };
  const isPlanned = value instanceof Date || planOf(value, type, site.scope) !== undefined;
  return typeof toJSON === 'function' && !isPlanned ? toJSON.call(value) : value;
}

function isScalar(raw: unknown, value: unknown, type: TypePlan | undefined): boolean {
  const kind = type?.kind;
  const declared = kind === 'date' || kind === 'datetime' || kind === 'number' || kind === 'boolean' ? kind : undefined;
  const as = declared ?? (value instanceof Date ? 'datetime' : typeof value === 'number' ? 'number' : 'string');
  const [given, shown] = [toScalar(as, raw), toScalar(as, value)];
  return given !== NO_VALUE && given.valueOf() === shown.valueOf();
}
