import { enumOf, listOf, type Class, type ValueType } from '../../metadata/value-type.js';
import type { ModelProperty } from '../model-adapter.js';

/** The parts of MikroORM's `EntityProperty` that are read here. */
export interface Prop {
  readonly name: string;
  readonly kind: 'scalar' | 'embedded' | 'm:1' | '1:1' | '1:m' | 'm:n';
  readonly runtimeType?: string;
  readonly fieldNames?: readonly string[];
  readonly columnTypes?: readonly string[];
  readonly customType?: object;
  readonly items?: readonly (string | number)[];
  readonly targetMeta?: Meta;
  /** Set on the columns that an embeddable adds to its owner. */
  readonly embedded?: unknown;
  readonly serializedName?: string;
  readonly serializer?: unknown;
  readonly accessor?: unknown;
  readonly formula?: unknown;
  readonly getterName?: string;
  readonly array?: boolean;
  readonly primary?: boolean;
  readonly hidden?: boolean;
  readonly ref?: boolean;
  readonly mapToPk?: boolean;
  readonly getter?: boolean;
  readonly setter?: boolean;
  readonly version?: boolean;
}

/** The parts of MikroORM's `EntityMetadata` that are read here. */
export interface Meta {
  readonly class: Class;
  readonly props: readonly Prop[];
  readonly properties: Readonly<Record<string, Prop | undefined>>;
  readonly compositePK?: boolean;
}

const TYPES: Readonly<Record<string, ValueType>> = {
  string: 'string',
  number: 'number',
  bigint: 'bigint',
  boolean: 'boolean',
  Date: 'datetime',
};

/** The `runtimeType` of any other custom type is that of its column, not of its values. */
const OWN_TYPES = /^(?:BigInt|Decimal|Double|Date|Time|Array|EnumArray|Uuid|Text|String|Interval)Type$/;

export function metaOf(object: object): Meta {
  return (object as { __meta: Meta }).__meta;
}

export function isRelation({ kind, mapToPk }: Prop): boolean {
  return kind !== 'scalar' && kind !== 'embedded' && !mapToPk;
}

export function propertiesOf(model: Class): ModelProperty[] {
  const meta = metaOf(model.prototype as object);
  const mapped = meta.props.filter((prop) => !prop.embedded && !isMadeUp(prop)).map((prop) => propertyOf(prop, meta));
  const unmapped = fieldsOf(model).filter((key) => !meta.properties[key] && !key.startsWith('_'));
  return [...mapped, ...unmapped.map((key) => ({ key }))];
}

/** The ORM gives a many-to-many relation the other side that it lacks, for its own queries. */
function isMadeUp({ name }: Prop): boolean {
  return name.endsWith('__inverse');
}

/** An entity is an ordinary class too, and may have fields that are no column. */
function fieldsOf(model: Class): string[] {
  try {
    return Object.keys(new (model as unknown as new () => object)());
  } catch {
    return [];
  }
}

function propertyOf(prop: Prop, meta: Meta): ModelProperty {
  const { name, primary, targetMeta: other } = prop;
  const type = prop.serializer ? undefined : typeOf(prop);
  return {
    key: name,
    column: prop.fieldNames?.[0],
    jsonKey: prop.serializedName,
    type,
    keyType: isRelation(prop) && other ? (keyTypeOf(other) ?? 'string') : undefined,
    id: primary && !meta.compositePK,
    hidden: prop.hidden === true || (name.startsWith('_') && !primary && !prop.accessor),
    readOnly: Boolean(prop.formula ?? prop.getterName ?? prop.version) || (prop.getter && !prop.setter),
    conform: type === 'bigint' ? (value) => (/^-?\d+$/.test(String(value)) ? BigInt(String(value)) : value) : undefined,
  };
}

function keyTypeOf({ props, compositePK }: Meta): ValueType | undefined {
  const key = props.find(({ primary }) => primary);
  if (!key || compositePK) return undefined;
  return key.targetMeta ? keyTypeOf(key.targetMeta) : typeOf(key);
}

function typeOf(prop: Prop): ValueType | undefined {
  const { kind, targetMeta: other, runtimeType = '', customType, items } = prop;
  if (other && prop.mapToPk) return keyTypeOf(other);
  if (other) {
    // An embeddable of several classes has no one class to read into.
    if (typeof other.class !== 'function') return undefined;
    return prop.array || kind === '1:m' || kind === 'm:n' ? listOf(() => other.class) : () => other.class;
  }
  if (customType && !OWN_TYPES.test(customType.constructor.name)) return undefined;
  const isList = prop.array === true || runtimeType.endsWith('[]');
  const type = items?.length ? enumOf(items) : TYPES[runtimeType.replace(/\[]$/, '')];
  if (isList) return type ? listOf(type) : () => Array;
  const column = prop.columnTypes?.[0] ?? '';
  if (type === 'number' && /^(?:tiny|small|medium|big)?(?:int|serial)/i.test(column)) return 'integer';
  return type === 'string' && column === 'date' ? 'date' : type;
}
