import type { DiscriminatorPlan, Plan } from '../../plan/plan.js';
import type { FAULTY, Reading } from '../reading.js';
import type { Source } from '../source.js';
import { openPlan, subtypeIn } from '../subtypes.js';

const LONGEST_QUOTE = 60;

/** The plan to read an object by. A discriminator that names no subtype is reported. */
export function planIn(declared: Plan, source: Source, reading: Reading, known?: Plan): Plan | typeof FAULTY {
  if (declared.discriminator === undefined) return known ?? declared;
  const found = subtypeIn(declared, source, known);
  if (!('raw' in found)) return found;
  const { raw } = found;
  const { name, subtypes } = found.plan.discriminator as DiscriminatorPlan;
  const values = [...subtypes.keys()].filter((value) => openPlan(subtypes.get(value), declared.scope));
  const choices = `one of: ${values.join(', ')}`;
  if (raw === undefined || raw === null)
    return reading.fault('required', `is required, and must be ${choices}`, name.text);
  const quote = typeof raw === 'object' ? '' : `is ${JSON.stringify(String(raw).slice(0, LONGEST_QUOTE))} but `;
  return reading.fault('unknown_subtype', `${quote}must be ${choices}`, name.text);
}
