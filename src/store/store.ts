import type { Target } from '../metadata/value-type.js';

/**
 * Identifies a row. Stores also take an integer as text, as it comes out of a URL. A composite id is one text, which
 * `idOf` makes of its parts.
 */
export type Id = string | number | bigint;

/**
 * How a criterion compares. `eq` and `ne` take null as a value like any other, while no row with null is less or
 * greater than anything. `in` takes an array. `contains` looks for literal text and ignores the case of ASCII letters.
 */
export type Operator = 'eq' | 'ne' | 'lt' | 'lte' | 'gt' | 'gte' | 'in' | 'contains';

/** One condition on a row. A value that the property cannot hold, such as text for an integer, equals nothing. */
export interface Criterion {
  /**
   * A property's name on the object, or a path through to-one relations: `order.customer`. A relation is compared by
   * id. A to-many relation takes `eq` and `in`, and matches when one of its rows does.
   */
  readonly property: string;
  readonly operator: Operator;
  readonly value: unknown;
}

/** One sort key: a property of the row itself. Null is the smallest value. */
export interface Sort {
  readonly property: string;
  readonly descending?: boolean | undefined;
}

/**
 * The relations to load, each with those to load on its rows: `{ customer: {}, items: { product: {} } }`. A loaded
 * relation is an object or null, or an array. One that was not asked for is undefined, unless it came at no cost.
 */
export interface Load {
  readonly [relation: string]: Load;
}

/**
 * What to write, by property name. A to-one relation is an id or null. A to-many relation is an array of ids that
 * replaces the present ones. A property that is absent or undefined is left as it is.
 */
export type Values = Readonly<Record<string, unknown>>;

/** One stored object. Each call makes new instances: changing one does not change the store. */
export interface Row<T> {
  readonly object: T;
  /**
   * Opaque text that changes with every update of the row and says nothing about its values. Related rows have their
   * own. The built-in local stores always give one, made of URL-safe characters; a remote API may give none, or one
   * that also changes with the rows it embeds.
   */
  readonly revision: string | undefined;
}

/** Options of the operations that give rows. */
export interface ReadOptions {
  readonly load?: Load | undefined;
}

/** Which rows `list` gives. */
export interface Query extends ReadOptions {
  /** All must hold. */
  readonly where?: readonly Criterion[] | undefined;
  /** Ties, and rows when there is no sort, go by ascending id. */
  readonly sort?: readonly Sort[] | undefined;
  /** Default: all rows. With 0 and `count`, only counts. */
  readonly limit?: number | undefined;
  readonly offset?: number | undefined;
  /** Asks for `total`, which may cost a query. */
  readonly count?: boolean | undefined;
}

/** What `list` gives. */
export interface Listing<T> {
  readonly rows: readonly Row<T>[];
  /** How many rows match, whatever `limit` and `offset` are. Only there when `count` asked for it. */
  readonly total?: number;
}

/** Options of `update` and `remove`. */
export interface WriteOptions {
  /** Writes only if the row still has this revision. The check and the write are one atomic step. */
  readonly revision?: string | undefined;
}

/** Options of `update`. */
export interface UpdateOptions extends ReadOptions, WriteOptions {
  /**
   * Properties whose null stands for no value given, and dotted paths of members that an embedded value has lost. A store
   * that has defaults of its own writes those.
   */
  readonly reset?: readonly string[] | undefined;
}

/** A property that holds rows of a class. */
export interface Relation {
  readonly property: string;
  readonly target: Target;
  readonly many: boolean;
  /** The property of `target` that holds the link, when this side only mirrors it. Writing here changes those rows. */
  readonly mappedBy?: string | undefined;
  /** A plain property that holds the same id, such as `customerId`. Writing either one writes the link. */
  readonly foreignKey?: string | undefined;
  /** Makes the relation a plain property of an object, where an ORM's accessor would load it on each read. */
  readonly detach?: ((object: object) => void) | undefined;
}

/** What a declared route is going to ask of a store. */
export interface Usage {
  /** The properties that criteria will name, perhaps as paths. */
  readonly filters: readonly string[];
  /** The properties that will be sort keys. */
  readonly sort: readonly string[];
  readonly writes: readonly ('insert' | 'update' | 'remove')[];
}

/**
 * What a SQL store knows of one of its columns.
 *
 * @internal
 */
export interface StoredColumn {
  /** A dotted path for a member of an embedded value. */
  readonly property: string;
  /** The store counts it up, and takes no value for it. */
  readonly isVersion: boolean;
  /** It holds a to-one relation, or a part of one. */
  readonly isLink: boolean;
  /** Whether the column compares as the property's values do, which a transformer may convert. */
  keeps(comparison: 'equality' | 'order'): boolean;
}

/**
 * Keeps the rows of some classes. The definition's `id` names the identifying properties, by default `id`.
 *
 * A write with its relations happens whole or not at all. It fails with `NotFoundError` when the row is missing,
 * `StaleRevisionError` when it has another revision, `ConflictError` when a unique value is taken or a link would lead
 * nowhere, and `ValidationError` when the back end refuses a value. A remote store that cannot tell whether a write
 * happened fails with the code `outcome_unknown`.
 *
 * The built-in stores are plain objects whose methods do not use `this`, so `{ ...store, remove }` wraps one.
 */
export interface Store {
  /** Whether rows of this class live here. */
  knows(target: Target): boolean;
  /** Default: the properties declared as a class that the store knows, or as a list of one. */
  relations?(target: Target): readonly Relation[];
  /** The properties that stored rows have, which a new instance may lack. */
  properties?(target: Target): readonly string[];
  /** False for a property whose value a write would drop, such as one that is no column. Default: true. */
  keeps?(target: Target, property: string): boolean;
  /** @internal */
  storedColumns?(target: Target): readonly StoredColumn[];
  /** Asked by `createApi` for each route. Gives a sentence for each thing that the store could not do right. */
  check?(target: Target, usage: Usage): readonly string[];
  /** Null when there is no such row, which includes an id of the wrong form. */
  find<T>(target: Target<T>, id: Id, options?: ReadOptions): Promise<Row<T> | null>;
  list<T>(target: Target<T>, query?: Query): Promise<Listing<T>>;
  /** Gives the row as stored, with its generated id and defaults. */
  insert<T>(target: Target<T>, values: Values, options?: ReadOptions): Promise<Row<T>>;
  /** Changes the given properties only, never the id, and gives the row as stored. */
  update<T>(target: Target<T>, id: Id, values: Values, options?: UpdateOptions): Promise<Row<T>>;
  remove(target: Target, id: Id, options?: WriteOptions): Promise<void>;
  /** Removes all of these rows or none, and skips those that are missing. Only a store with transactions has it. */
  removeAll?(target: Target, ids: readonly Id[]): Promise<void>;
}
