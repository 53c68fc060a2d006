import { DefinitionError } from '../../errors/errors.js';
import { Fault } from '../../errors/fault.js';
import { mayStayEmpty } from '../../plan/inferred/undeclared.js';
import type { Plan, PropertyPlan } from '../../plan/plan.js';
import type { Selection } from '../../plan/selection.js';
import { maySetNothing, reportReadOnly, reportUnsettable } from '../checks/read-only.js';
import { checkSchemas } from '../checks/schemas.js';
import { refusesUnknown, reportUnknown } from '../checks/unknown-members.js';
import { choose } from '../document/members.js';
import { instantiate, prototypeOf } from '../fields/sample.js';
import { FAULTY, type Reader, type Reading, type Values } from '../reading.js';
import { remember } from '../resource-of.js';
import { valueOf, type Slots } from '../slots.js';
import type { Source } from '../source.js';
import { sameValue } from '../update/same-value.js';
import { build } from './construct.js';
import { readSlots } from './read-slots.js';
import { withUndeclared } from './undeclared.js';

/** Makes a new instance that takes the place of nothing, or gives `FAULTY`. */
export function createObject(plan: Plan, source: Source, reading: Reading, selection: Selection | undefined): unknown {
  return makeObject({ plan, source, reading, selection, old: undefined, inherited: undefined, resets: false });
}

/** Makes a new instance, with what it inherits where the input has no value. */
export function makeObject(reader: Reader): unknown {
  const { plan, source, reading, old } = reader;
  const { issues, settings } = reading;
  const faults = issues.count;
  const { construct, schema } = plan.definition;
  const updating = settings.into !== undefined;
  let instance: object | undefined;
  let values: Values | undefined;
  if (construct === undefined && old === undefined) {
    instance = instantiate(plan);
    source.instance ??= instance;
    if (updating || (schema ?? settings.schema ?? settings.assigned) !== undefined) values = {};
    readInto(reader, reading.slots(plan, instance), instance, values);
  } else {
    values = collect(reader);
    if (issues.count === faults) instance = build(reader, values);
  }
  if (instance === undefined || issues.count > faults) return FAULTY;
  remember(instance, source);
  if (updating && values) offerForComparison(reader, instance, values);
  const hooks = plan.hooks.postDeserialize;
  if (hooks.length > 0 && faults === 0) for (const hook of hooks) hook(instance, settings.context);
  return instance;
}

/** Notes the changes that the input makes to an object. They take effect when the update is committed. */
export function updateObject(reader: Reader & { old: object }): unknown {
  const { plan, source, reading, old } = reader;
  const { update, issues, settings } = reading;
  const faults = issues.count;
  source.instance ??= old;
  const values = collect(reader);
  for (const slot of reading.slots(plan).all) {
    if (!slot.writable || !Object.hasOwn(values, slot.key)) continue;
    const value = values[slot.key];
    const previous = valueOf(slot, old, settings.context);
    const { scope, get, definition } = slot.property;
    // With transforms both ways, `previous` is the written form, which only the input itself can repeat.
    const isComparable = !(get && definition.fromInput) || sameValue(source.body[slot.name], previous, scope, reading);
    if (isComparable && sameValue(value, previous, scope, reading)) continue;
    update.writes.push({ object: old, slot, value, previous, steps: [...reading.steps] });
  }
  update.objects.set(old, { plan, source });
  return issues.count === faults ? old : FAULTY;
}

/** The values that the input has and may set. */
function collect(reader: Reader): Values {
  const values: Values = {};
  readInto(reader, reader.reading.slots(reader.plan), undefined, values);
  return values;
}

function readInto(reader: Reader, known: Slots, instance: object | undefined, values: Values | undefined): void {
  const { plan, source, reading } = reader;
  const outermost = (source.plan ??= plan) === plan;
  const root = outermost && reading.isRoot(source);
  const faults = reading.issues.count;
  const slots = known.admits && outermost ? withUndeclared(reader, known) : known;
  if (
    slots.all.length === 0 &&
    !maySetNothing(plan, slots, root, reading) &&
    ((root && reading.storing) || !mayStayEmpty(plan))
  )
    reportUnsettable(plan, reading, root);
  readSlots(slots.always, reader, instance, values);
  if (slots.conditions.length > 0) {
    const subject = instance ?? subjectOf(reader, values);
    const denied = slots.conditions.filter((property) => !holds(property, subject, reading, faults));
    source.denied = new Set([...(source.denied ?? []), ...denied]);
    const allowed = slots.conditional.filter((slot) => !denied.includes(slot.property));
    readSlots(allowed, reader, instance, values);
  }
  if (reading.storing?.insists) reportReadOnly(reader, slots);
  if (outermost && (refusesUnknown(reader) || (root && reading.storing))) reportUnknown(reader);
  if (values === undefined) return;
  checkSchemas(root ? reading.settings.schema : undefined, reader, values, faults);
  if (root) for (const key in values) reading.settings.assigned?.add(key);
}

/** What conditions are asked about: the old object, so that input cannot unlock a property for itself. */
function subjectOf({ plan, old, inherited }: Reader, values: Values | undefined): object {
  if (old !== undefined && (!inherited || Object.prototype.isPrototypeOf.call(prototypeOf(plan), old))) return old;
  return Object.setPrototypeOf({ ...values, ...Object.fromEntries(inherited ?? []) }, prototypeOf(plan)) as object;
}

function holds({ when, key }: PropertyPlan, subject: object, reading: Reading, faults: number): boolean {
  try {
    return when?.(subject, reading.settings.context) ?? true;
  } catch (error) {
    // A condition may trip over a value that is missing for being wrong. That fault is the one to report.
    if (reading.issues.count > faults) return false;
    throw error instanceof Fault ? new DefinitionError(`'${key}' ${error.message}.`, { path: reading.path }) : error;
  }
}

/** An update keeps an old object in place of a new one that says the same, unless it has a value that cannot be read. */
function offerForComparison({ plan, source, reading, selection }: Reader, instance: object, values: Values): void {
  const slots = reading
    .slots(plan)
    .all.filter(
      ({ property, names }) => !names && !source.denied?.has(property) && choose(property, selection) !== false,
    );
  const isComparable = slots.every(({ property, key }) => property.shown || !Object.hasOwn(values, key));
  reading.update.built.set(instance, isComparable ? slots : undefined);
}
