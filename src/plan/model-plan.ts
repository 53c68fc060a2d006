import { isPlainObject, type Members } from '../data/members.js';
import type { Definition, PropertyDefinition } from '../metadata/definition.js';
import { excludesAll } from '../metadata/merge.js';
import type { Class } from '../metadata/value-type.js';
import { restrictionsIn } from '../metadata/visibility/restrictions.js';
import type { ModelProperty } from '../models/model-adapter.js';
import { isLoaded, type Model } from '../models/model.js';
import type { JsonHabits } from '../models/sample.js';
import type { Plan, PropertyPlan, Scope } from './plan.js';
import { planType } from './type-plan.js';

/** A rule on another name of a column, such as Mongoose's `id` for `_id`, would otherwise hide nothing. */
export function withAliasRules(definition: Definition, { properties }: Model): Definition {
  const declared = { ...definition.properties };
  for (const { key, aliasOf } of properties.values()) {
    const own = declared[key] ?? {};
    const rules = restrictionsIn(own).flatMap((rule) => (rule === 'serialize' ? [] : [[rule, own[rule]]]));
    if (aliasOf !== undefined && rules.length > 0) declared[aliasOf] ??= Object.fromEntries(rules);
  }
  return { ...definition, properties: declared };
}

/**
 * The definition by which a model is read and described: an allow-list of its columns, under the rules that the
 * application declares.
 * @param output The plan that those rules give alone.
 */
export function withColumns(output: Plan, model: Model, { removed, added }: JsonHabits): Definition {
  const { definition } = output;
  const isOpen = !excludesAll(definition);
  const properties = new Map<string, PropertyDefinition>();
  for (const column of model.properties.values()) {
    const { key } = column;
    const own = definition.properties?.[key];
    const isAsked = Boolean(own?.show ?? own?.writeOnly ?? own?.getter);
    if (column.aliasOf !== undefined && !own && (!added.includes(key) || isRenamedTo(output, column))) continue;
    const hide = (!isAsked && (column.hidden || removed.has(key))) || (!own && !output.property(key).shown);
    const rules = columnRules(column, model, own ?? {}, definition);
    properties.set(key, { ...rules, ...(isOpen && { show: true }), ...own, ...(hide && { hide, show: undefined }) });
  }
  for (const key of added) {
    if (!model.byJsonKey.has(key) && output.property(key).shown) properties.set(key, { show: true, readOnly: true });
  }
  for (const [key, own] of Object.entries(definition.properties ?? {})) {
    if (!model.properties.has(key)) properties.set(key, { ...(isOpen && !own.hide && { show: true }), ...own });
  }
  const ids = [model.id?.key ?? 'id', 'id'];
  const id = definition.id ?? ids.find((key) => properties.has(key) && !properties.get(key)?.hide) ?? ids[0];
  return { ...definition, id, exclusionPolicy: 'all', properties: Object.fromEntries(properties) };
}

/** Whether the column that this is another name for is written under that name already. */
export function isRenamedTo(output: Plan, { key, aliasOf }: ModelProperty): boolean {
  return aliasOf !== undefined && output.definition.properties?.[aliasOf]?.name === key;
}

function columnRules(
  { key, type, readOnly, pattern, aliasOf }: ModelProperty,
  { adapter, target }: Model,
  own: PropertyDefinition,
  { access }: Definition,
): PropertyDefinition {
  // A transform makes a value of its own kind.
  const isTyped = !(own.type ?? own.serialize ?? own.deserialize ?? own.getter);
  const rules = { ...(isTyped && { type, pattern }), ...(readOnly && !own.setter && !own.writeOnly && { readOnly }) };
  if ((own.access ?? access) === 'method' || own.getter !== undefined) return rules;
  return {
    ...rules,
    getter: (object) => {
      if (object instanceof target) return adapter.get(object as object, key);
      return (object as Members)[key] ?? (object as Members)[aliasOf ?? key];
    },
    setter: (object, value) => adapter.set(object as object, key, value),
  };
}

/** Lets a relation be read and described as the other row's key too. */
export function withKeys(property: PropertyPlan, model: Model): PropertyPlan {
  const { type } = property;
  const keyType = model.properties.get(property.key)?.keyType;
  if (keyType === undefined || type === undefined) return property;
  const key = planType(keyType, []);
  if (type.kind === 'object') return { ...property, type: { ...type, key } };
  return type.kind === 'list' && type.item.kind === 'object'
    ? { ...property, type: { ...type, item: { ...type.item, key } } }
    : property;
}

/**
 * The definition from which a link takes its values. A relation gives its key to a template, and to `of` the other
 * model, or a row with only that key when it is not loaded.
 */
export function forLinks(definition: Definition, model: Model, scope: Scope, whole: boolean): Definition {
  const properties = { ...definition.properties };
  for (const column of model.properties.values()) {
    const own = definition.properties?.[column.key] ?? {};
    const rules = columnRules(column, model, own, definition);
    const getter = column.keyType && rules.getter ? relationGetter(column, model, scope, whole) : rules.getter;
    properties[column.key] = { type: rules.type, getter, ...own };
  }
  return { ...definition, properties };
}

function relationGetter(
  column: ModelProperty,
  model: Model,
  scope: Scope,
  whole: boolean,
): (object: unknown) => unknown {
  const { key, type } = column;
  const { adapter, target } = model;
  const other = typeof type === 'function' ? (type() as Class) : undefined;
  return (object) => {
    const isModel = object instanceof target;
    const value = isModel ? adapter.get(object as object, key) : (object as Members)[key];
    const idKey = column.otherKey ?? (other && scope.modelOf(other.prototype as object)?.id?.key) ?? 'id';
    if (whole && (isPlainObject(value) || (other && value instanceof other))) return value;
    if (whole && isModel && isLoaded(model, object as object, key) && value !== undefined) return value;
    const id = isModel ? adapter.keyOf?.(object as object, key) : isPlainObject(value) ? value[idKey] : value;
    return whole && id !== null && id !== undefined ? { id, [idKey]: id } : id;
  };
}
