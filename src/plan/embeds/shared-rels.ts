import type { PropertyPlan } from '../plan.js';

/** Marks the embedded properties that have their rel in common with another in this view and version. */
export function withSharedRels(properties: readonly PropertyPlan[]): PropertyPlan[] {
  const present = properties.filter(({ embedded, shown, settable }) => embedded && (shown || settable));
  return properties.map((property) => {
    const isShared =
      present.includes(property) &&
      present.some((other) => other !== property && other.name.text === property.name.text);
    return isShared ? { ...property, definition: { ...property.definition, sharesRel: true } } : property;
  });
}
