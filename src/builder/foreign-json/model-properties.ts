import { isPlainObject, type Members } from '../../data/members.js';
import { Fault } from '../../errors/fault.js';
import { isRenamedTo } from '../../plan/model-plan.js';
import type { ModelPlan, Plan, PropertyPlan } from '../../plan/plan.js';
import { itemOf } from '../../plan/type-plan.js';
import type { Walk } from '../walk.js';
import { placeOf } from './call.js';
import { isCompound } from './contents.js';
import { nestedWithWireNames } from './model-names.js';
import { modelRow, type Use } from './model-row.js';

/** The properties that are written for one model, or for a plain row that is declared as one. Embeds come last. */
export function modelProperties(object: object, plan: Plan, walk: Walk): PropertyPlan[] {
  const model = plan.model as ModelPlan;
  const { output } = model;
  const isInstance = object instanceof model.target;
  const useOf = (key: string): Use => {
    const column = model.properties.get(key);
    if (column && isRenamedTo(output, column)) return 'none';
    const isWithheld = column?.hidden === true || (!isInstance && model.removed.has(key));
    if (isWithheld && !output.definition.properties?.[key]?.show) return 'none';
    const { shown, embedded } = output.property(key);
    return !shown ? 'none' : embedded ? 'embed' : 'state';
  };
  const row = isInstance ? rowOfInstance(object, model, walk, useOf) : (object as Members);
  const found = new Map<string, PropertyPlan>();
  for (const name of Object.keys(row)) {
    const key = (isInstance && model.byJsonKey.get(name)?.key) || name;
    if (useOf(key) === 'none' || isHiddenColumn(key, plan) || (!isInstance && isHiddenPath(key, plan))) continue;
    const property = output.property(key);
    const value = isInstance && !property.type ? nestedWithWireNames(row[name], key, plan) : row[name];
    found.set(key, isInstance ? ofInstance(property, value, object, model) : ofRow(property, row, plan));
  }
  for (const property of [...output.state, ...output.embeds]) {
    const { key, definition } = property;
    if (found.has(key)) continue;
    // A column that is not in the model's own JSON is either empty or kept out by the model.
    const column = model.properties.get(key);
    if (!column || column.aliasOf !== undefined || definition.getter) found.set(key, property);
    else if (definition.show && isInstance) {
      const value = model.adapter.get(object, key);
      found.set(key, ofInstance(property, column.conform ? column.conform(value) : value, object, model));
    }
  }
  // A `toJSON` that turns `_id` into `id` does not run on a plain row, which would be left with neither.
  for (const property of isInstance ? [] : plan.state) {
    const { aliasOf } = model.properties.get(property.key) ?? {};
    const isMoved = aliasOf !== undefined && model.removed.has(aliasOf) && !found.has(aliasOf);
    if (isMoved && !found.has(property.key)) found.set(property.key, property);
  }
  const all = [...found.values()];
  return [...all.filter(({ embedded }) => !embedded), ...output.embeds.flatMap(({ key }) => found.get(key) ?? [])];
}

function rowOfInstance(
  object: object,
  model: ModelPlan,
  { settings, trail }: Walk,
  useOf: (key: string) => Use,
): Members {
  const row = modelRow(object, model, placeOf(settings, object, trail), model.output.scope, settings, useOf);
  if (isPlainObject(row)) return row;
  throw new Fault('wrong_type', 'is a model whose toJSON gives no plain object, so what it hides is not known');
}

function ofInstance(property: PropertyPlan, shown: unknown, object: object, model: ModelPlan): PropertyPlan {
  const { key, embedded, definition, get } = property;
  if (definition.getter || (get && (definition.access ?? model.output.definition.access) === 'method')) return property;
  const column = model.properties.get(key);
  const isTransformed = column !== undefined && definition.serialize !== undefined && typeof shown === 'object';
  const value = isTransformed ? model.adapter.get(object, key) : shown;
  // A bare key is no resource, and is not of the class that the relation may be declared as.
  const isKey = mayBeKey(property, model) && !isTransformed && ![value].flat().every(isCompound);
  const read: PropertyPlan['get'] = (owner, context) => {
    // The plan's own way of reading it makes the checks that need an object.
    get?.(owner, context);
    return isKey && embedded ? undefined : value;
  };
  return { ...property, get: read, type: isKey ? undefined : property.type, simple: false };
}

/** Whether a column is a relation, by the model's word or because the definition gives it a model as its type. */
function mayBeKey({ key, type, scope }: PropertyPlan, { properties }: ModelPlan): boolean {
  const column = properties.get(key);
  if (column === undefined || column.keyType !== undefined) return column !== undefined;
  const item = itemOf(type);
  return (
    item?.kind === 'object' &&
    typeof item.target === 'function' &&
    scope.modelOf(item.target.prototype as object) !== undefined
  );
}

/** The rows inside a plain row, as `lean()` gives them, have no class to bring their rules. The model's types do. */
function ofRow(property: PropertyPlan, row: Members, plan: Plan): PropertyPlan {
  if (property.definition.getter || property.definition.serialize) return property;
  const { key } = property;
  const { adapter, target } = plan.model as ModelPlan;
  const held = !property.type && isCompound(row[key]) ? adapter.typeInRow?.(target, key, row) : undefined;
  if (held) return { ...property, type: plan.scope.typeOf(held), simple: false };
  const { type: declared } = plan.property(key);
  // A flat query gives a row for each item of a list, with that item in the list's place.
  const type = declared?.kind === 'list' && isPlainObject(row[key]) ? declared.item : declared;
  const items = row[key] instanceof Map ? [] : [row[key]].flat();
  const inner = type?.kind === 'map' ? type.value : itemOf(type);
  if (inner?.kind === 'object' && items.every(isPlainObject))
    return { ...property, type: type === declared ? (property.type ?? type) : type };
  if (mayBeKey(property, plan.model as ModelPlan) && !items.some(isCompound)) {
    return { ...property, type: undefined, get: () => (property.embedded ? undefined : row[key]), simple: false };
  }
  return inner?.kind === 'object' && items.some(isPlainObject) ? { ...property, type } : property;
}

/** Sequelize's raw rows have the columns of an included model, or of a join table, under keys such as `driver.name`. */
function isHiddenPath(key: string, plan: Plan): boolean {
  const [first, ...rest] = key.split('.') as [string, ...string[]];
  if (rest.length === 0 || !plan.model) return false;
  const { shown, when, type, scope } = ruleFor(first, plan);
  const joined = plan.model.adapter.typeInRow?.(plan.model.target, first, { [first]: {} });
  if (!joined && !plan.model.properties.has(first)) return false;
  if (!shown || when) return true;
  const inner = itemOf(joined ? scope.typeOf(joined) : type);
  if (inner?.kind !== 'object') return false;
  const other = scope.plan(inner.target);
  const next = rest[0] as string;
  return isRestricted(ruleFor(next, other)) || isHiddenColumn(next, other) || isHiddenPath(rest.join('.'), other);
}

/** A query in SQL gives a column under its name in the database, which no rule of its property would reach. */
function isHiddenColumn(key: string, plan: Plan): boolean {
  const { model } = plan;
  if (!model || model.properties.has(key) || model.output.definition.properties?.[key]) return false;
  return [...model.properties.values()].some((one) => one.column === key && isRestricted(plan.property(one.key)));
}

function isRestricted({ shown, when, adjusted }: PropertyPlan): boolean {
  return !shown || when !== undefined || adjusted;
}

/** A model's plan lists only its columns, and a row may have more. */
function ruleFor(key: string, plan: Plan): PropertyPlan {
  return (plan.model && !plan.model.properties.has(key) ? plan.model.output : plan).property(key);
}
