import { isRecord } from '../../data/members.js';
import { idKeysOf } from '../../metadata/ids.js';
import { isHidden } from '../../plan/hidden-class.js';
import type { PropertyPlan } from '../../plan/plan.js';
import { findRel, choose } from '../document/members.js';
import { sampleOf } from '../fields/sample.js';
import type { Reader, Reading } from '../reading.js';
import { valueOf, type Slot } from '../slots.js';
import { planOf, propertiesOf } from './as-written.js';

/** The value for a property that the input lacks: undefined to leave it as it is, or `FAULTY` if it is required. */
export function readAbsent(slot: Slot, reader: Reader): unknown {
  const { plan, source, reading, old, inherited } = reader;
  if (old !== undefined && !loses(slot, reader)) return undefined;
  if (slot.required) return reading.fault('required', 'is required', ...(slot.inline ? [slot.name] : []));
  inherited?.delete(slot.key);
  if (old === undefined || inherited || slot.inSchema) return undefined;
  const initial = valueOf(slot, sampleOf(plan), reading.settings.context);
  if (initial === undefined && source.plan === plan && reading.isRoot(source)) reading.storing?.cleared.add(slot.key);
  return initial ?? null;
}

/** Whether the old value goes. It does in a replacement, if the caller was shown it and could have sent it back. */
export function loses(slot: Slot, { plan, source, reading, selection, old, inherited, resets }: Reader): boolean {
  const { property, key, name } = slot;
  const { storing, settings } = reading;
  // With nothing to inherit it is as in any new object. A frozen one that is merged may lack what it never showed.
  if (inherited && !inherited.has(key)) return resets || !plan.definition.construct;
  if (!resets || !property.shown || slot.inline || choose(property, selection) !== undefined) return false;
  if (reading.isRoot(source) && (slot.found || (source.plan === plan && storing?.settled.has(key)))) return false;
  if (!inherited && (!slot.writable || idKeysOf(plan.definition).includes(key))) return false;
  if (findRel(source.links, name, source, settings.curies) !== undefined) return false;
  const present = (inherited ? inherited.get(key) : valueOf(slot, old as object, settings.context)) ?? null;
  if (present === null && (storing?.omitsNulls || property.embedded || source.traits.textOnly)) return false;
  return !isLeftOut(present, property, reading);
}

/** Whether a value that is there is not written. */
function isLeftOut(value: unknown, { definition, type, scope }: PropertyPlan, reading: Reading): boolean {
  const { skipWhenEmpty } = definition;
  if (value === undefined || isHidden(value, scope) || (skipWhenEmpty && isEmpty(value))) return true;
  if (skipWhenEmpty !== 'written' || !isRecord(value)) return value === null && reading.storing?.omitsNulls === true;
  const plan = planOf(value, type, scope);
  if (!plan || plan.discriminator || (scope.hal && plan.rels.length + plan.providers.length > 0)) return false;
  const { context } = reading.settings;
  return propertiesOf(value, plan).every(
    (property) =>
      property.when?.(value, context) === false ||
      isLeftOut(valueOf({ property, key: property.key }, value, context), property, reading),
  );
}

export function isEmpty(value: unknown): boolean {
  if (value instanceof Map || value instanceof Set) return value.size === 0;
  return (
    value === null ||
    value === '' ||
    (typeof value === 'object' && !(value instanceof Date) && Object.keys(value).length === 0)
  );
}
