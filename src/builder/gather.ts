import { Fault } from '../errors/fault.js';
import { kindOf } from '../metadata/scalars.js';
import type { Plan, PropertyPlan } from '../plan/plan.js';
import { isPlainObject, type Members } from '../resource/members.js';
import { modelProperties } from './foreign-json/model-properties.js';
import { isThenable } from './kinds.js';
import { cycle } from './trail.js';
import { rowOf } from './values/declared-value.js';
import { checkForm, planOfUndefined } from './values/formless.js';
import type { Walk } from './walk.js';

/** A property and the object it is read from, which for a member of an inline value is not the one being written. */
interface Member {
  readonly owner: object;
  readonly property: PropertyPlan;
}

/** The shown properties of one object, with inline values flattened and all in their declared order. */
export interface Gathered {
  readonly state: readonly Member[];
  readonly embeds: readonly Member[];
}

export function gather(walk: Walk, object: object, plan: Plan): Gathered {
  const members = flatten(walk, object, plan, [object]);
  const state = members.filter(({ property }) => !property.embedded);
  const embeds = members.filter(({ property }) => property.embedded);
  checkNames(walk, state, plan.discriminator?.value === undefined ? [] : [plan.discriminator.name.text]);
  checkNames(walk, embeds, []);
  return { state, embeds };
}

function checkNames(walk: Walk, members: readonly Member[], taken: readonly string[]): void {
  const names = new Set(taken);
  for (const { property } of members) {
    if (names.size < names.add(property.name.text).size) continue;
    walk.trail.at(undefined);
    throw new Fault(
      'duplicate_name',
      `has two members named '${property.name.text}', one of them from an inline value`,
    );
  }
}

function flatten(walk: Walk, owner: object, plan: Plan, within: readonly object[]): Member[] {
  const { compare } = plan;
  const properties = plan.model ? modelProperties(owner, plan, walk) : ownProperties(owner, plan);
  if (compare) properties.sort(compare);
  const members: Member[] = [];
  for (const property of properties) {
    if (!property.definition.inline) members.push({ owner, property });
    else for (const member of inlined(walk, owner, property, within)) members.push(member);
  }
  if (compare && plan.definition.order === 'alphabetical') members.sort((a, b) => compare(a.property, b.property));
  return members;
}

function ownProperties(owner: object, plan: Plan): PropertyPlan[] {
  const keys = plan.open ? Object.keys(owner) : [];
  const own = keys.map((key) => plan.property(key)).filter(({ shown, embedded }) => shown && !embedded);
  return [...own, ...plan.state.filter(({ key }) => !keys.includes(key)), ...plan.embeds];
}

function inlined(walk: Walk, owner: object, property: PropertyPlan, within: readonly object[]): Member[] {
  const { context } = walk.settings;
  const { key, get, scope, type, definition } = property;
  walk.trail.at(key);
  if (property.when && !property.when(owner, context)) return [];
  const found = get === undefined ? (owner as Members)[key] : get(owner, context);
  const value =
    definition.serialize && found !== null && found !== undefined ? definition.serialize(found, owner, context) : found;
  if (value === null || value === undefined) return [];
  const target = type?.kind === 'object' ? type.target : undefined;
  const row =
    typeof value === 'object' && !isThenable(value)
      ? rowOf(value, target ?? Unrelated, scope, walk.settings)
      : undefined;
  if (!row || Array.isArray(row)) {
    throw new Fault('wrong_type', `is inline but holds ${isThenable(value) ? 'a promise' : kindOf(value)}`);
  }
  if (within.includes(row) || walk.trail.has(row)) throw cycle();
  const plan = target ? scope.planAs(target, row) : planOfInline(walk, row, property);
  checkForm(row, plan);
  const members = [...discriminatorOf(row, plan, property), ...flatten(walk, row, plan, [...within, row])];
  // The values of an inline map have the map's value type, so what that hides stays hidden.
  return type?.kind === 'map'
    ? members.map((one) => ({ ...one, property: { ...one.property, type: type.value } }))
    : members;
}

/** An inline value has no object of its own in which to say what it is, so it says so among the parent's members. */
function discriminatorOf(owner: object, { discriminator }: Plan, inline: PropertyPlan): Member[] {
  if (discriminator?.written === undefined) return [];
  const { name, written } = discriminator;
  const constant = { name, definition: {}, type: undefined, when: undefined, adjusted: false, get: () => written };
  return [{ owner, property: { ...inline, ...constant } }];
}

function planOfInline(walk: Walk, row: object, { scope }: PropertyPlan): Plan {
  if (isPlainObject(row)) return scope.plan(Object);
  return scope.planFor(Object.getPrototypeOf(row) as object) ?? planOfUndefined(row, scope, walk.settings);
}

/** A class that no value is an instance of. */
class Unrelated {}
