import { DefinitionError } from '../errors/errors.js';
import { Fault } from '../errors/fault.js';
import type { Plan, PropertyPlan } from '../plan/plan.js';
import type { Selection } from '../plan/selection.js';
import { build } from './construct.js';
import { choose, isReady, readSlot } from './read-slot.js';
import { FAULTY, type Reading } from './reading.js';
import { remember } from './resource-of.js';
import { sameValue } from './same-value.js';
import { checkSchemas } from './schemas.js';
import {
  assign,
  checkSettable,
  instantiate,
  prototypeOf,
  sampleOf,
  slotsOf,
  valueOf,
  type Slot,
  type Slots,
} from './slots.js';
import type { Source } from './source.js';
import { reportUnknown } from './unknown-members.js';

/** Converted values by property. */
export type Values = Record<string, unknown>;

/** One object of the input, being read by one plan. */
export interface Reader {
  readonly plan: Plan;
  readonly source: Source;
  readonly reading: Reading;
  readonly selection: Selection | undefined;
  /** The object that is being updated. */
  readonly old: object | undefined;
  /** Nothing inside `old` is updated or kept: every value that is read is new. */
  readonly detached: boolean;
}

type Narrowing = Selection | undefined;

/**
 * Makes a new instance, or gives `FAULTY`.
 * @param old An object that cannot be changed. Its values stand where the input has none.
 */
export function createObject(
  plan: Plan,
  source: Source,
  reading: Reading,
  selection: Narrowing,
  old?: object,
): unknown {
  const reader: Reader = { plan, source, reading, selection, old, detached: true };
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
    readInto(reader, slotsOf(plan, instance), instance, values);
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
export function updateObject(plan: Plan, source: Source, reading: Reading, selection: Narrowing, old: object): unknown {
  const { update, issues, settings } = reading;
  const faults = issues.count;
  source.instance ??= old;
  const values = collect({ plan, source, reading, selection, old, detached: false });
  for (const slot of slotsOf(plan).all) {
    if (!slot.writable || !Object.hasOwn(values, slot.key)) continue;
    const value = values[slot.key];
    const previous = valueOf(slot, old, settings.context);
    if (sameValue(value, previous, slot.property.scope, reading)) continue;
    update.writes.push({ object: old, slot, value, previous, steps: [...reading.steps] });
  }
  update.objects.set(old, { plan, source });
  return issues.count === faults ? old : FAULTY;
}

/** An instance with nothing set, for an embed that is only a self link. */
export function standIn(plan: Plan, source: Source): object {
  const instance = sampleOf(plan);
  remember(instance, source);
  return instance;
}

/** The values that the input has and may set. */
function collect(reader: Reader): Values {
  const values: Values = {};
  readInto(reader, slotsOf(reader.plan), undefined, values);
  return values;
}

function readInto(reader: Reader, slots: Slots, instance: object | undefined, values: Values | undefined): void {
  const { plan, source, reading } = reader;
  const outermost = (source.plan ??= plan) === plan;
  const root = outermost && source.parent === reading.holder;
  const faults = reading.issues.count;
  if (slots.all.length === 0) checkSettable(plan, slots, root);
  readSlots(slots.always, reader, instance, values);
  if (slots.conditions.length > 0) {
    const subject = reader.old ?? instance ?? Object.setPrototypeOf({ ...values }, prototypeOf(plan));
    const denied = slots.conditions.filter((property) => !holds(property, subject, reading, faults));
    source.denied = new Set([...(source.denied ?? []), ...denied]);
    readSlots(
      slots.conditional.filter((slot) => !denied.includes(slot.property)),
      reader,
      instance,
      values,
    );
  }
  if (outermost && reading.settings.unknown === 'error') reportUnknown(reader);
  if (values === undefined) return;
  checkSchemas(root ? reading.settings.schema : undefined, reader, values, faults);
  if (root) for (const key in values) reading.settings.assigned?.add(key);
}

function readSlots(
  slots: readonly Slot[],
  reader: Reader,
  instance: object | undefined,
  values: Values | undefined,
): void {
  const { body, origin } = reader.source;
  const literal = origin === 'json' && reader.selection === undefined && reader.old === undefined;
  for (let index = 0; index < slots.length; index++) {
    const slot = slots[index] as Slot;
    let value = literal && slot.takes !== undefined ? body[slot.name] : undefined;
    if (value === undefined || !isReady(slot, value)) {
      value = readSlot(slot, reader);
      if (value === undefined || value === FAULTY) continue;
    }
    if (instance !== undefined) assign(slot, instance, value, reader.reading);
    if (values !== undefined) values[slot.key] = value;
  }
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
  const slots = slotsOf(plan).all.filter(
    ({ property }) => !source.denied?.has(property) && choose(property, selection) !== false,
  );
  if (slots.every(({ property, key }) => property.shown || !Object.hasOwn(values, key)))
    reading.update.built.set(instance, slots);
}
