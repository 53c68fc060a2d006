import type { Members } from '../../data/members.js';
import { enumOf, listOf, type Class, type ValueType } from '../../metadata/value-type.js';
import { asBase64, BYTES } from '../../values/bytes.js';
import type { ModelProperty } from '../model-adapter.js';

interface DataType {
  readonly key?: string;
  readonly values?: readonly string[];
  /** Of an array's items. */
  readonly type?: DataType;
  readonly returnType?: DataType;
}

interface Attribute {
  readonly type: DataType | string;
  readonly field?: string;
  readonly primaryKey?: boolean;
  readonly get?: unknown;
  readonly set?: unknown;
}

/** The parts of Sequelize's `Association` that are read here. */
export interface Association {
  readonly associationType: 'BelongsTo' | 'HasOne' | 'HasMany' | 'BelongsToMany';
  readonly target: ModelClass;
  readonly foreignKey: string;
  readonly targetKey: string;
  readonly isMultiAssociation?: boolean;
}

/** The static side of Sequelize's `Model`. */
export type ModelClass = Class & {
  readonly rawAttributes: Readonly<Record<string, Attribute>>;
  readonly associations: Readonly<Record<string, Association>>;
  readonly sequelize: { readonly models: Readonly<Record<string, Class>> };
  readonly primaryKeyAttribute: string;
  readonly options: { readonly defaultScope?: { readonly attributes?: unknown[] | { readonly exclude?: string[] } } };
  readonly _readOnlyAttributes: ReadonlySet<string>;
  readonly _versionAttribute?: string;
  build(values: Members, options: Members): { readonly _options: Members };
};

const TYPES: readonly (readonly [RegExp, ValueType])[] = [
  // The drivers give the last two as text, since a double would lose digits.
  [/^(?:STRING|CHAR|(?:CI)?TEXT|UUID|TIME|INET|CIDR|MACADDR|BIGINT|DECIMAL)$/, 'string'],
  [/^(?:INTEGER|(?:TINY|SMALL|MEDIUM)INT)$/, 'integer'],
  [/^(?:FLOAT|REAL|DOUBLE PRECISION|NUMBER)$/, 'number'],
  [/^BOOLEAN$/, 'boolean'],
  [/^DATE$/, 'datetime'],
  [/^DATEONLY$/, 'date'],
  [/^BLOB$/, BYTES],
];

const PATTERNS: Readonly<Record<string, string>> = {
  BIGINT: '^[+-]?\\d+$',
  DECIMAL: '^[+-]?(?:\\d+(?:\\.\\d*)?|\\.\\d+)(?:[eE][+-]?\\d+)?$',
};

export function propertiesOf(model: ModelClass): ModelProperty[] {
  const columns = Object.entries(model.rawAttributes).map(([key, { type, field, get, set }]): ModelProperty => {
    const dataType = typeof type === 'string' ? {} : type;
    const isVirtual = dataType.key === 'VIRTUAL';
    const isOwn = isVirtual || !hasOwnGetter(model, key);
    return {
      key,
      column: field,
      // A getter may give anything, whatever the column holds.
      ...(isOwn && { type: typeOf(dataType), pattern: PATTERNS[dataType.key ?? ''] }),
      id: key === model.primaryKeyAttribute,
      hidden: !isVirtual && isExcluded(model, key),
      readOnly: model._readOnlyAttributes.has(key) || key === model._versionAttribute || (isVirtual && !!get && !set),
      conform: dataType.key === 'BLOB' ? asBase64 : undefined,
    };
  });
  const relations = Object.entries(model.associations).map(([key, association]): ModelProperty => {
    const { target, isMultiAssociation, targetKey: otherKey = target.primaryKeyAttribute } = association;
    const { type = '' } = target.rawAttributes[otherKey] ?? {};
    const keyType = (typeof type === 'object' && typeOf(type)) || 'string';
    return { key, type: isMultiAssociation ? listOf(() => target) : () => target, keyType, otherKey };
  });
  return [...columns, ...relations];
}

function hasOwnGetter({ prototype }: ModelClass, key: string): boolean {
  return Object.hasOwn((prototype as { _customGetters: Members })._customGetters, key);
}

/** What the default scope leaves out is what Sequelize has for a column that is not to be shown. */
function isExcluded({ options }: ModelClass, key: string): boolean {
  const attributes = options.defaultScope?.attributes;
  return Array.isArray(attributes) ? !attributes.includes(key) : (attributes?.exclude?.includes(key) ?? false);
}

function typeOf({ key = '', values, type, returnType }: DataType): ValueType | undefined {
  if (key === 'ENUM' && values?.length) return enumOf(values);
  if (key === 'VIRTUAL') return returnType && typeOf(returnType);
  if (key !== 'ARRAY') return TYPES.find(([pattern]) => pattern.test(key))?.[1];
  const item = type && typeOf(type);
  return item ? listOf(item) : () => Array;
}
