import type { Definition, PropertyDefinition } from '../definition.js';
import { bothHold, excludesAll, inherit, overlay, present } from '../merge.js';
import { compareVersions } from '../visibility/versions.js';

/** A definition, and the fields that its class is known to have. */
export interface Side {
  readonly definition: Definition;
  readonly fields: readonly string[];
}

/** Joins definitions of which none overrides another. Where they disagree about a property, the stricter rule holds. */
export function sideBySide(sides: readonly Side[]): Definition {
  const closed = sides.some(({ definition }) => excludesAll(definition));
  const definitions = sides.map((side) => (closed && sides.length > 1 ? spelledOut(side) : side.definition));
  return definitions.reduce((a, b) => {
    const properties = new Map(Object.entries(a.properties ?? {}));
    for (const [key, one] of Object.entries(b.properties ?? {}))
      properties.set(key, stricter(properties.get(key) ?? {}, one));
    return { ...inherit(a, b), properties: Object.fromEntries(properties) };
  });
}

/** The same rules under policy `all`, with what the side's own policy decides said for each property. */
function spelledOut({ definition, fields }: Side): Definition {
  const entries = Object.entries({ ...Object.fromEntries(fields.map((key) => [key, {}])), ...definition.properties });
  const isShown = ({ hide, show }: PropertyDefinition): boolean => !hide && (show === true || !excludesAll(definition));
  const properties = entries.map(([key, one]) => [
    key,
    { ...one, ...(isShown(one) ? { show: true } : { hide: true }) },
  ]);
  return { ...definition, exclusionPolicy: 'all', properties: Object.fromEntries(properties) };
}

function stricter(a: PropertyDefinition, b: PropertyDefinition): PropertyDefinition {
  const views = a.views?.length && b.views?.length ? a.views.filter((view) => b.views?.includes(view)) : undefined;
  const [readOnly, writeOnly] = [a.readOnly || b.readOnly, a.writeOnly || b.writeOnly];
  const ordered = (x?: string, y?: string): string[] => [x ?? [], y ?? []].flat().sort(compareVersions);
  return present({
    ...overlay(a, b),
    ...{ readOnly, writeOnly, when: bothHold(a.when, b.when), views: views ?? (a.views?.length ? a.views : b.views) },
    ...{ since: ordered(a.since, b.since).at(-1), until: ordered(a.until, b.until)[0] },
    hide: a.hide || b.hide || views?.length === 0 || (readOnly && writeOnly),
  });
}
