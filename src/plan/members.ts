import { DefinitionError } from '../errors/errors.js';
import { Fault } from '../errors/fault.js';
import { pathTo } from '../errors/path.js';
import { Name } from '../formats/writer.js';
import { overlap } from '../metadata/visibility/versions.js';
import type { Draft } from './draft.js';
import { withSharedRels } from './embeds/shared-rels.js';
import { RuleNames } from './guards/rule-names.js';
import { hidden } from './nested/derive.js';
import type { DiscriminatorPlan, Plan, PropertyPlan } from './plan.js';
import { isReserved, planProperty } from './property-plan.js';

/** Objects used as dictionaries bring new keys without end, so only this many are remembered for a class. */
const MOST_REMEMBERED = 1024;

type PlannedMembers = Pick<Plan, 'properties' | 'state' | 'embeds' | 'property' | 'compare' | 'gathered'>;

/** Plans the declared properties now, and those found on objects as they turn up. */
export function planMembers(draft: Draft, discriminator: DiscriminatorPlan | undefined): PlannedMembers {
  const { untraced } = draft.definition;
  if (untraced !== undefined) {
    draft.mistakes.push(
      `${draft.name} is built on ${untraced}, a mapped type whose source cannot be found, so what that hides would ` +
        'be shown. Name the source: @Define({ extends: Source }).',
    );
  }
  const names = new RuleNames(draft);
  // The discriminator is written from the class, so a property of the same name is not written a second time.
  const yielding = (property: PropertyPlan): PropertyPlan =>
    discriminator?.value !== undefined && !property.embedded && property.name.text === discriminator.name.text
      ? hidden(property)
      : names.guard(property);
  const planned = Object.entries(draft.definition.properties ?? {}).flatMap(([key, definition]) => {
    return draft.attempt(pathTo(draft.name, key), () => yielding(planProperty(draft, key, definition))) ?? [];
  });
  const declared = withSharedRels(planned);
  declared.forEach((property, index) =>
    draft.mistakes.push(...nameMistakes(draft, property, declared.slice(0, index))),
  );

  for (const key of names.columns) {
    const column = declared.find((one) => one.key === key) ?? planProperty(draft, key, undefined);
    names.check(column, {});
  }

  const known = new Map(declared.map((property) => [property.key, property]));
  const property = (key: string): PropertyPlan => {
    let found = known.get(key);
    if (found) return found;
    found = yielding(planProperty(draft, key, undefined));
    if (found.shown && isReserved(found.name.text)) {
      throw new Fault('reserved_name', `has a property '${key}', which is reserved for declared links and embeds`);
    }
    // Planning may run a `toJSON` that calls the serializer, so the key may be known by now.
    const mistakes = found.shown && !known.has(key) ? nameMistakes(draft, found, [...known.values()]) : [];
    if (mistakes.length > 0) throw new DefinitionError(mistakes, { path: draft.name });
    if (known.size < MOST_REMEMBERED) known.set(key, found);
    return found;
  };

  const compare = comparison(draft);
  const properties = declared.filter(({ shown, settable }) => shown || settable);
  if (compare) properties.sort(compare);
  const state = properties.filter(({ shown, embedded }) => shown && !embedded);
  const embeds = properties.filter(({ shown, embedded }) => shown && embedded);
  properties.unshift(...properties.flatMap(underAliases));
  const gathered = compare !== undefined || state.some(({ definition }) => definition.inline);
  return { properties, state, embeds, property, compare, gathered };
}

/** They go before the property itself, so that input which has several names is taken at the property's own. */
function underAliases(property: PropertyPlan): PropertyPlan[] {
  const { aliases = [], xml } = property.definition;
  const definition = { ...property.definition, required: false };
  return (property.settable ? aliases : []).map((alias) => ({
    ...hidden(property),
    name: new Name(alias, true, xml),
    definition,
  }));
}

function nameMistakes({ name: owner }: Draft, property: PropertyPlan, others: readonly PropertyPlan[]): string[] {
  const place = pathTo(owner, property.key);
  const name = property.name.text;
  if (property.definition.hide || property.definition.inline) return [];
  if (isReserved(name)) return [`${place} has the name '${name}', which is reserved. Rename or hide it.`];
  return others
    .filter((other) => other.name.text === name && other.embedded === property.embedded && clash(property, other))
    .map((other) => `${pathTo(owner, other.key)} and ${place} both have the name '${name}'. Rename or hide one.`);
}

/** Whether two properties of one name are there together, here or in some other version. */
function clash(a: PropertyPlan, b: PropertyPlan): boolean {
  if (b.definition.inline || a.embedded) return false;
  if ((a.shown && b.shown) || (a.settable && b.settable)) return true;
  const [x, y] = [a.definition, b.definition];
  const isVersioned = [x, y].every((one) => (one.since ?? one.until) && !(one.hide ?? one.views ?? one.writeOnly));
  return isVersioned && overlap(x, y);
}

function comparison({ definition: { order } }: Draft): Plan['compare'] {
  if (order === undefined) return undefined;
  if (!Array.isArray(order)) return (a, b) => Number(a.name.text > b.name.text) - Number(a.name.text < b.name.text);
  const rank = ({ key, name }: PropertyPlan): number => {
    const index = order.findIndex((listed) => listed === key || listed === name.text);
    return index < 0 ? order.length : index;
  };
  return (a, b) => rank(a) - rank(b);
}
