import { isPlainObject, type Members } from '../../data/members.js';
import type { ModelAdapter } from '../model-adapter.js';
import { sameData } from '../same-data.js';
import { propertiesOf, type Association, type ModelClass } from './attributes.js';

/** The parts of an instance of Sequelize's `Model` that are used here. */
interface Instance {
  readonly constructor: ModelClass;
  readonly dataValues: Members;
  readonly isNewRecord: boolean;
  readonly _options: { include?: unknown[]; includeNames?: string[]; includeMap?: Members };
  get(key: string | { plain: true }): unknown;
  set(key: string, value: unknown): void;
  toJSON(): unknown;
}

const as = (object: object): Instance => object as Instance;

/** Models of Sequelize 6. */
export const SEQUELIZE: ModelAdapter = {
  recognises: (model) => 'rawAttributes' in model && 'associations' in model && 'getDataValue' in model.prototype,
  properties: (model) => propertiesOf(model as ModelClass),
  // The row of a join table stands under the name of its model.
  typeInRow: (model, key, row) => {
    const { rawAttributes, associations, sequelize } = model as ModelClass;
    const isJoined = !(key in rawAttributes || key in associations) && isPlainObject(row[key]);
    const through = isJoined && Object.hasOwn(sequelize.models, key) ? sequelize.models[key] : undefined;
    return through && (() => through);
  },
  get: (object, key) => as(object).get(key),
  set: (object, key, value) => {
    const instance = as(object);
    const { associations, rawAttributes } = instance.constructor;
    if (Object.hasOwn(associations, key)) return relate(instance, key, associations[key] as Association, value);
    instance.set(key, value);
    // Sequelize passes over a new primary key in silence.
    if (rawAttributes[key]?.primaryKey && String(instance.get(key)) !== String(value)) {
      if (!instance.isNewRecord) throw new Error('It cannot be changed once it is stored');
      instance.dataValues[key] = value;
    }
  },
  isLoaded: (object, key) => as(object).get(key) !== undefined,
  keyOf: (object, key) => {
    const association = as(object).constructor.associations[key];
    return association?.associationType === 'BelongsTo' ? as(object).get(association.foreignKey) : undefined;
  },
  storeOf: (object) => as(object).dataValues,
  stockJson: (object) => as(object).get({ plain: true }) as Members,
  json: (object, place) => {
    if (place?.isStock) return place.json;
    const own = as(object).toJSON();
    return place?.json && isPlainObject(own)
      ? narrowed(own, place.json, as(object).get({ plain: true }) as Members)
      : own;
  },
};

/**
 * A parent's JSON has the columns of what it includes, and never asks their `toJSON`. Both must agree to show one.
 * @param columns What `outer` was before the parent's own `toJSON` changed it.
 */
function narrowed(own: Members, outer: Members, columns: Members): Members {
  const changed = Object.keys(outer).filter((key) => !sameData(outer[key], columns[key]));
  const kept = Object.entries(own).filter(([key]) => key in outer || !(key in columns));
  const given = changed.filter((key) => key in own || !(key in columns)).map((key) => [key, outer[key]]);
  return Object.fromEntries([...kept, ...given]) as Members;
}

/** `save()` stores a foreign key, and the rows that a new record includes. It stores no other relation. */
function relate(instance: Instance, key: string, association: Association, value: unknown): void {
  const isModel = (one: unknown): one is Instance => one instanceof association.target;
  const { associationType, foreignKey, targetKey } = association;
  if (associationType === 'BelongsTo') {
    const other = isModel(value) ? value.get(targetKey) : value;
    if (isModel(value) && other === null && !instance.isNewRecord) throw new Error('It needs the id of a stored row');
    if (value !== undefined) instance.set(foreignKey, other);
    return include(instance, key, association, isModel(value) || value === null ? value : undefined);
  }
  if (sameData(value, instance.get(key))) return;
  if (!instance.isNewRecord || ![value ?? []].flat().every(isModel)) {
    throw new Error("Sequelize's save() would not store it. Change the other rows themselves");
  }
  include(instance, key, association, value);
}

function include(instance: Instance, key: string, association: Association, value: unknown): void {
  const { _options: options, dataValues } = instance;
  if (value === undefined) {
    for (const holder of [dataValues, instance]) Reflect.deleteProperty(holder, key);
    return;
  }
  if (!options.includeNames?.includes(key)) {
    const made = instance.constructor.build({}, { include: [association] })._options as Required<typeof options>;
    options.include = [...(options.include ?? []), ...made.include];
    options.includeNames = [...(options.includeNames ?? []), key];
    options.includeMap = { ...options.includeMap, ...made.includeMap };
  }
  for (const holder of [dataValues, instance]) Reflect.set(holder, key, value);
}
