import type { Members } from '../data/members.js';
import type { Class, ValueType } from '../metadata/value-type.js';

/** One property of a model, as the model's own schema has it. */
export interface ModelProperty {
  /** Its name on the object. */
  readonly key: string;
  /** Serves for reading and for schemas, where the definition declares none. */
  readonly type?: ValueType | undefined;
  /** It identifies the row. */
  readonly id?: boolean | undefined;
  /** The model itself hides it, so it is neither written nor set unless a definition says `show` or `writeOnly`. */
  readonly hidden?: boolean | undefined;
  /** The model computes it, so input does not set it. */
  readonly readOnly?: boolean | undefined;
  /** Makes it a relation, which may stand as the other row's key. This is the type of that key. */
  readonly keyType?: ValueType | undefined;
  /** @internal The property of the other row that a relation's key is, where that is not its id. */
  readonly otherKey?: string | undefined;
  /** @internal What input must match, where `type` says too little. */
  readonly pattern?: string | undefined;
  /** @internal The property that this one is another name for. */
  readonly aliasOf?: string | undefined;
  /** @internal Its name in the database, under which a query that the ORM does not map gives it. */
  readonly column?: string | undefined;
  /** @internal Its name in the model's own JSON, where that is not its key. */
  readonly jsonKey?: string | undefined;
  /** @internal Turns its value in the model's own JSON into the form that `type` describes. */
  readonly conform?: ((value: unknown) => unknown) | undefined;
}

/** Tells a serializer how the models of one library keep their properties. */
export interface ModelAdapter {
  /** Whether the instances of this class are models of the library. */
  recognises(model: Class): boolean;
  /** The properties of a model, in the order in which they are written. */
  properties(model: Class): readonly ModelProperty[];
  /** The value of a property, out of any wrapper. It must not load a relation. */
  get(object: object, key: string): unknown;
  /** Sets a property so that the library sees the change. A relation gets a model or a key. */
  set(object: object, key: string, value: unknown): void;
  /** False for a relation that has not been loaded. Default: true. */
  isLoaded?(object: object, key: string): boolean;
  /** The key of the row that a relation leads to, known without loading it. */
  keyOf?(object: object, key: string): unknown;
  /** @internal The subclass that a plain row of this model says it is of. */
  subtypeOfRow?(model: Class, row: Members): Class | undefined;
  /** @internal The type of the rows that a plain row holds under a key, where `properties` cannot tell it. */
  typeInRow?(model: Class, key: string, row: Members): ValueType | undefined;
  /** @internal The object in which the value is kept, where it can be changed without the library noticing. */
  storeOf?(object: object, key: string): Members;
  /** @internal What a model holds beside its properties, and its own JSON may show. */
  extrasOf?(object: object): Members;
  /**
   * @internal The model's own JSON. A relation in it may be the related model itself.
   * @param place Undefined for a model that is not inside another.
   */
  json?(object: object, place: Nesting | undefined): unknown;
  /** @internal What the library itself makes of a model, with no `toJSON` of the application's. */
  stockJson?(object: object): Members;
}

/** How a model stands inside another. */
export interface Nesting {
  /** What the outer model's JSON has for it, unless that was the model itself. */
  readonly json: Members | undefined;
  /** Its `toJSON` must not be called, so `json` is what the library itself makes of it. */
  readonly isStock?: true;
}
