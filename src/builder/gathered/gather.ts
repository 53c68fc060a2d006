import { isPlainObject, type Members } from '../../data/members.js';
import { Fault } from '../../errors/fault.js';
import { kindOf } from '../../metadata/scalars.js';
import type { Plan, PropertyPlan } from '../../plan/plan.js';
import { modelProperties } from '../foreign-json/model-properties.js';
import { isThenable, type Sequence } from '../kinds.js';
import { Field, memoOf, type Memo } from '../memo.js';
import { cycle } from '../trail.js';
import { isList, rowOf } from '../values/declared-value.js';
import { checkForm, planOfUndefined } from '../values/formless.js';
import type { Walk } from '../walk.js';

/** A field and the object it is read from, which for a member of an inline value is not the one being written. */
export interface Member {
  readonly owner: object;
  readonly field: Field;
  /** Set for an inline property that holds a list. */
  readonly items?: Sequence;
}

/** The shown properties of one object, with inline values flattened and all in their declared order. */
export interface Gathered {
  readonly state: readonly Member[];
  readonly embeds: readonly Member[];
  /** Set for an object that is nothing but an inline list. */
  readonly list: Member | undefined;
}

export function gather(walk: Walk, object: object, memo: Memo): Gathered {
  const members = flatten(walk, object, memo, [object]);
  const list = members.find(({ items }) => items !== undefined);
  if (list) return onlyList(walk, list, members, memo);
  const state: Member[] = [];
  const embeds: Member[] = [];
  for (const member of members) (member.field.property.embedded ? embeds : state).push(member);
  const { lastChecked, plan } = memo;
  if (members.length !== lastChecked.length || members.some(({ field }, index) => field !== lastChecked[index])) {
    checkNames(walk, state, plan.discriminator?.value === undefined ? [] : [plan.discriminator.name.text]);
    checkNames(
      walk,
      embeds.filter(({ field }) => !field.property.definition.sharesRel),
      [],
    );
    // The fields of a model are made for one object, and hold its values.
    if (plan.model === undefined) memo.lastChecked = members.map(({ field }) => field);
  }
  return { state, embeds, list: undefined };
}

/** A list has no place for members, links or a discriminator beside its items. */
function onlyList(walk: Walk, list: Member, members: readonly Member[], memo: Memo): Gathered {
  const isAlone = members.length === 1 && !memo.hasLinks && !memo.groupsEmbeds && !memo.plan.discriminator;
  if (isAlone) return { state: [], embeds: [], list };
  walk.trail.at(list.field.key);
  throw new Fault('wrong_type', 'is inline but holds a list, which must then be all that its object has');
}

function checkNames(walk: Walk, members: readonly Member[], taken: readonly string[]): void {
  const names = new Set(taken);
  for (const { field } of members) {
    const { text } = field.property.name;
    if (names.size < names.add(text).size) continue;
    walk.trail.at(undefined);
    throw new Fault('duplicate_name', `has two members named '${text}', one of them from an inline value`);
  }
}

function flatten(walk: Walk, owner: object, memo: Memo, within: readonly object[]): Member[] {
  const { plan } = memo;
  const { compare } = plan;
  const fields = plan.model
    ? inOrder(
        modelProperties(owner, plan, walk).map((property) => new Field(property)),
        plan,
      )
    : fieldsOf(owner, memo);
  const members: Member[] = [];
  let hasInline = false;
  for (const field of fields) {
    if (field.isInline) {
      hasInline = true;
      for (const member of inlined(walk, owner, field, within)) members.push(member);
    } else members.push({ owner, field });
  }
  if (hasInline && compare && plan.definition.order === 'alphabetical') {
    members.sort((a, b) => compare(a.field.property, b.field.property));
  }
  return members;
}

/** Objects of one class mostly have the same keys, so their fields are sorted once. */
function fieldsOf(owner: object, memo: Memo): readonly Field[] {
  const { plan, lastKeys } = memo;
  const keys = plan.open ? Object.keys(owner) : [];
  if (keys.length !== lastKeys?.length || keys.some((key, index) => key !== lastKeys[index])) {
    const own = keys.map((key, position) => memo.locate(key, position)).filter(({ isState }) => isState);
    memo.lastFields = inOrder([...own, ...memo.state.filter(({ key }) => !keys.includes(key)), ...memo.embeds], plan);
    memo.lastKeys = keys;
  }
  return memo.lastFields;
}

function inOrder(fields: Field[], { compare }: Plan): Field[] {
  return compare ? fields.sort((a, b) => compare(a.property, b.property)) : fields;
}

function inlined(walk: Walk, owner: object, field: Field, within: readonly object[]): Member[] {
  const { property } = field;
  const { context } = walk.settings;
  const { key, get, scope, type, definition } = property;
  walk.trail.at(key);
  if (property.when && !property.when(owner, context)) return [];
  const found = get === undefined ? (owner as Members)[key] : get(owner, context);
  const value =
    definition.serialize && found !== null && found !== undefined ? definition.serialize(found, owner, context) : found;
  if (value === null || value === undefined) return [];
  if (typeof value === 'object' && isList(value, scope)) return [{ owner, field, items: value }];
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
  const memo = memoOf(plan);
  if (memo.isHidden) return [];
  if (memo.mayBeFormless && !isPlainObject(row)) checkForm(row, plan);
  const members = flatten(walk, row, memo, [...within, row]);
  // The values of an inline map have the map's value type, so what that hides stays hidden.
  if (type?.kind === 'map') {
    return members.map((one) => ({ owner: one.owner, field: new Field({ ...one.field.property, type: type.value }) }));
  }
  return plan.discriminator ? [...discriminatorOf(row, plan, property), ...members] : members;
}

/** An inline value has no object of its own in which to say what it is, so it says so among the parent's members. */
function discriminatorOf(owner: object, { discriminator }: Plan, inline: PropertyPlan): Member[] {
  if (discriminator?.written === undefined) return [];
  const { name, written } = discriminator;
  const constant = { name, definition: {}, type: undefined, when: undefined, adjusted: false, get: () => written };
  return [{ owner, field: new Field({ ...inline, ...constant }) }];
}

function planOfInline(walk: Walk, row: object, { scope }: PropertyPlan): Plan {
  if (isPlainObject(row)) return scope.plan(Object);
  return scope.planFor(Object.getPrototypeOf(row) as object) ?? planOfUndefined(row, scope, walk.settings);
}

/** A class that no value is an instance of. */
class Unrelated {}
