/** A class, whatever its constructor takes. */
export type Class<T = unknown> = abstract new (...args: never[]) => T;

/** A class whose constructor is private or protected, which TypeScript does not count as a `Class`. */
export interface GuardedClass<T = unknown> extends NewableFunction {
  readonly prototype: T;
}

/** A definition for plain rows, made by `shape`. `Row` is what goes in and `Plain` what `toPlain` gives. */
export interface Shape<Row = unknown, Plain = unknown> {
  readonly name: string;
  /** Carries the two types. It has no value at run time. */
  readonly '~shape': { readonly row: Row; readonly plain: Plain } | undefined;
}

/** Anything that can have a definition. */
export type Target<T = unknown> = Class<T> | GuardedClass<T> | Shape<T>;

export const SCALAR_TYPES = ['string', 'integer', 'number', 'boolean', 'bigint', 'datetime', 'date'] as const;

/** The built-in types. */
export type ScalarType = (typeof SCALAR_TYPES)[number];

/** What `listOf` and `setOf` give. */
export interface ListType<Item = ValueType> {
  readonly kind: 'list' | 'set';
  readonly item: Item;
}

/** What `mapOf` gives. */
export interface MapType<Value = ValueType> {
  readonly kind: 'map';
  readonly key: ValueType;
  readonly value: Value;
}

/** What `enumOf` gives. */
export interface EnumType<Value = string | number> {
  readonly kind: 'enum';
  readonly values: readonly Value[];
}

/** Writes and reads a value object, such as money or an ObjectId. Declared once, on the serializer. */
export interface Handler<T = unknown> {
  /** Applies to every instance of this class, and to properties declared as it. */
  type?: Class<T>;
  /** Lets a definition say `type: name`. */
  name?: string;
  /** The type of the written form. XML text is converted to it before `deserialize`, and schemas describe it. */
  wire?: ValueType;
  serialize(value: T, context: unknown): unknown;
  deserialize?(value: unknown, context: unknown): T;
}

/** A type that brings its own way of writing and reading, as `dateOf` gives. */
export interface HandledType {
  readonly kind: 'handler';
  readonly handler: Handler;
  /** More keywords for the JSON Schema of the written form. */
  readonly schema?: Readonly<Record<string, string>> | undefined;
}

/** The declared type of a property. A string that is no built-in type names a handler. */
export type ValueType =
  | ScalarType
  | (string & {})
  | (() => Target)
  | { readonly kind: 'list' | 'set'; readonly item: ValueType }
  | { readonly kind: 'map'; readonly key: ValueType; readonly value: ValueType }
  | EnumType
  | HandledType;

/** An array. On output any iterable will do. */
export function listOf<const Item extends ValueType>(item: Item): ListType<Item> {
  return { kind: 'list', item };
}

/** A `Set`, written as a list. */
export function setOf<const Item extends ValueType>(item: Item): ListType<Item> & { readonly kind: 'set' } {
  return { kind: 'set', item };
}

/** A `Map`, written as an object. On output a plain object will do. */
export function mapOf<const Value extends ValueType, const Key extends ValueType = ValueType>(
  key: Key,
  value: Value,
): MapType<Value> & { readonly key: Key } {
  return { kind: 'map', key, value };
}

/** One of the given values, or of the members of a TypeScript enum. */
export function enumOf<const Values extends readonly (string | number)[]>(...values: Values): EnumType<Values[number]>;
export function enumOf<const Value extends string | number>(values: readonly Value[]): EnumType<Value>;
export function enumOf<Members extends Record<string, string | number>>(
  members: Members,
): EnumType<Members[keyof Members]>;
export function enumOf(...given: unknown[]): EnumType<unknown> {
  const [first] = given;
  if (typeof first !== 'object' || first === null) return { kind: 'enum', values: given };
  if (Array.isArray(first)) return { kind: 'enum', values: [...first] };
  const members = first as Record<string, string | number>;
  // A numeric enum also maps each number back to its name.
  const isReverse = (key: string, value: string | number): boolean =>
    typeof members[value] === 'number' && String(members[value]) === key;
  return {
    kind: 'enum',
    values: Object.entries(members).flatMap(([key, value]) => (isReverse(key, value) ? [] : value)),
  };
}
