import type { Target } from '../metadata/value-type.js';
import { embedProviders } from '../plan/embeds/provided-embeds.js';
import type { Plan } from '../plan/plan.js';
import type { Selection } from '../plan/selection.js';
import { itemOf } from '../plan/type-plan.js';
import { linksSchema, stubSchema, type Share } from './hal-schemas.js';
import { anyOf, arrayOf, defined, objectOf, orNull, type JsonSchema } from './json-schema.js';
import { inlineListOf, membersOf, unwrapped, type Direction, type Member } from './members.js';
import { constraintsOf, valueSchema } from './value-schema.js';

/** What the schema of one class needs from the set it is part of. */
export interface Surroundings {
  readonly share: Share;
  /** Whether input may give a relation as an href, an id or a link. */
  readonly references: boolean;
  /** A class with its subtypes. */
  of(plan: Plan, direction: Direction, selection: Selection | undefined): JsonSchema;
}

type Entry = [string, JsonSchema];

/** One class, its subtypes aside. `tag` is the schema of its discriminator, and whether that must be there. */
export function objectSchema(
  plan: Plan,
  direction: Direction,
  selection: Selection | undefined,
  around: Surroundings,
  tag?: { name: string; schema: JsonSchema; required: boolean },
): JsonSchema {
  const { title = plan.name, description } = plan.definition;
  const list = inlineListOf(plan);
  if (list) {
    const items = (target: Target): JsonSchema =>
      around.of(list.scope.plan(target), direction === 'patch' ? 'input' : direction, selection);
    return defined({ title, description, ...valueSchema(list.type, items) });
  }
  const members = membersOf(plan, direction, selection).filter(
    ({ name, sealed }) => name !== tag?.name && (!sealed || around.references),
  );
  const { properties, required, ...rest } = (direction === 'output' ? output : input)(plan, members, direction, around);
  if (tag) properties.unshift([tag.name, tag.schema]);
  if (tag?.required) required.unshift(tag.name);
  return defined({ title, description, ...objectOf(properties, required), ...rest });
}

interface Parts {
  properties: Entry[];
  required: string[];
  allOf?: JsonSchema[] | undefined;
}

function output(plan: Plan, members: Member[], direction: Direction, around: Surroundings): Parts {
  const state = members.filter(({ property }) => !property.embedded);
  const embeds = members.filter(({ property }) => property.embedded).map(unwrapped);
  const properties = state.map((member): Entry => [member.name, memberSchema(member, direction, around)]);
  const required = requiredOf(state);
  if (plan.rels.length > 0 || plan.providers.length > 0) {
    // A provider may add to any rel, which makes a list of it.
    const rels = plan.rels.map(({ name, many }): [string, boolean | undefined] => [
      name.text,
      many || (plan.providers.length > 0 ? undefined : false),
    ]);
    properties.push(['_links', linksSchema(around.share, rels)]);
  }
  const isOpen = embedProviders(plan).length > 0;
  if (embeds.length > 0 || isOpen) {
    const entries = byRel(
      embeds,
      (member) => annotated(member, embedSchema(member, around)),
      (member) => embeddedItem(member, around),
    );
    // A provider may add a rel, or add to one, which makes a list of it.
    const resources = (): JsonSchema => arrayOf({ type: 'object' });
    const open = entries.map(([rel, schema]): Entry => [rel, anyOf(schema, resources())]);
    const others = isOpen && { additionalProperties: anyOf({ type: 'object' }, resources()) };
    properties.push(['_embedded', { ...objectOf(isOpen ? open : entries, requiredOf(embeds)), ...others }]);
    if (requiredOf(embeds).length > 0) required.push('_embedded');
  }
  return { properties, required };
}

function input(plan: Plan, members: Member[], direction: Direction, around: Surroundings): Parts {
  const entriesOf = (some: Member[]): Entry[] =>
    byRel(
      some,
      (member) => memberSchema(member, direction, around),
      (member) =>
        valueSchema(itemOf(member.type), (target) =>
          around.of(member.property.scope.plan(target), 'input', member.selection),
        ),
    );
  const properties = entriesOf(members);
  const embeds = members.filter(({ property }) => property.embedded);
  if (embeds.length > 0) properties.push(['_embedded', objectOf(entriesOf(embeds))]);
  const sectionsOf = ({ property, type }: Member): string[] => [
    ...(property.embedded ? ['_embedded'] : []),
    ...(plan.scope.hal && around.references && itemOf(type)?.kind === 'object' ? ['_links'] : []),
  ];
  const has = (name: string, schema: JsonSchema = {}): JsonSchema => objectOf([[name, schema]], [name]);
  const movable = members.filter((member) => member.required && sectionsOf(member).length > 0);
  const allOf = movable.map((member) =>
    anyOf(has(member.name), ...sectionsOf(member).map((section) => has(section, has(member.name)))),
  );
  const required = requiredOf(members.filter((member) => !movable.includes(member)));
  return { properties, required, allOf: allOf.length > 0 ? allOf : undefined };
}

/** An entry for each name. Properties that share a rel are one list of all their items. */
function byRel(
  members: readonly Member[],
  own: (member: Member) => JsonSchema,
  item: (member: Member) => JsonSchema,
): Entry[] {
  const sharing = members.filter(({ property }) => property.definition.sharesRel);
  return [...new Map(members.map((member) => [member.name, member]))].map(([name, member]) => {
    if (!member.property.definition.sharesRel) return [name, own(member)];
    return [name, arrayOf(anyOf(...sharing.filter((other) => other.name === name).map(item)))];
  });
}

function memberSchema(member: Member, direction: Direction, around: Surroundings): JsonSchema {
  const { definition, scope } = member.property;
  const schema = valueSchema(member.type, (target, listed) => {
    // A merge patch replaces a list whole, so its items are new objects.
    const object = around.of(
      scope.plan(target),
      direction === 'patch' && listed ? 'input' : direction,
      member.selection,
    );
    if (direction === 'output' || !around.references) return object;
    const reference = around.share('HalReference', () => ({
      description: 'An existing resource: its href, its id, or a link to it.',
      anyOf: [{ type: 'string' }, { type: 'number' }, objectOf([['href', { type: 'string' }]], ['href'])],
    }));
    return anyOf(reference, object);
  });
  const { exact } = member;
  const full = { ...schema, ...exact?.keywords, ...(direction === 'patch' && { default: undefined }) };
  // A patch removes an optional member by null, and a database shows one as null.
  const nullable = exact ? exact.nullable || (!exact.required && direction !== 'input') : !definition.required;
  const value = nullable ? orNull(defined(full)) : full;
  if (direction === 'output') return annotated(member, { ...value, readOnly: definition.readOnly || undefined });
  const not = definition.required && Object.keys(defined(full)).length === 0 ? { type: 'null' } : undefined;
  return annotated(member, { ...value, not, ...constraintsOf(member), writeOnly: definition.writeOnly || undefined });
}

function embedSchema(member: Member, around: Surroundings): JsonSchema {
  const { type } = member;
  const one = embeddedItem(member, around);
  if (type === undefined || type.loose || type.kind === 'handler') return anyOf(one, arrayOf({ ...one }));
  return itemOf(type) === type ? one : arrayOf(one);
}

function embeddedItem({ type, property, selection }: Member, around: Surroundings): JsonSchema {
  const item = itemOf(type);
  if (item?.kind !== 'object') return { type: 'object' };
  const plan = property.scope.plan(item.target);
  const whole = around.of(plan, 'output', selection);
  const demanding = plan.discriminator || membersOf(plan, 'output', selection).some(({ required }) => required);
  return demanding ? anyOf(whole, stubSchema(around.share)) : whole;
}

function annotated({ property: { definition } }: Member, schema: JsonSchema): JsonSchema {
  return defined({ title: definition.title, description: definition.description, ...schema });
}

function requiredOf(members: readonly Member[]): string[] {
  return [...new Set(members.filter(({ required }) => required).map(({ name }) => name))];
}
