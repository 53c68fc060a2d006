import type { PropertyDefinition } from '../definition.js';

/** The keys that keep a value, or a part of it, out of the output. */
export const WRITING_RESTRICTIONS = ['hide', 'writeOnly', 'views', 'since', 'until', 'when', 'serialize'] as const;
/** The keys that keep input from setting it. */
export const READING_RESTRICTIONS = ['hide', 'readOnly', 'views', 'since', 'until', 'when'] as const;

export type Restriction = (typeof WRITING_RESTRICTIONS | typeof READING_RESTRICTIONS)[number];

const ALL: readonly Restriction[] = [...WRITING_RESTRICTIONS, 'readOnly'];

/** The restricting keys that a property has. */
export function restrictionsIn(property: PropertyDefinition, among: readonly Restriction[] = ALL): Restriction[] {
  return among.filter((rule) => (rule === 'views' ? property.views?.length : property[rule]));
}
