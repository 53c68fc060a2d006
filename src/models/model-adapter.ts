import type { Class, ValueType } from '../metadata/value-type.js';

/** One property of a model, as the model's own schema has it. */
export interface ModelProperty {
  /** Its name on the object. */
  readonly key: string;
  /** Serves for reading and for schemas where the definition declares none. It never changes what is written. */
  readonly type?: ValueType | undefined;
  /** The model itself keeps it out of its output, so it is neither written nor set unless a definition says `show`. */
  readonly hidden?: boolean | undefined;
  /** The model computes it, so input does not set it. */
  readonly readOnly?: boolean | undefined;
}

/** Tells a serializer how the models of one library keep their properties. */
export interface ModelAdapter {
  /** Whether the instances of this class are models of the library. */
  recognises(model: Class): boolean;
  /** The properties of a model, in the order in which they are written. Nothing else is taken from an instance. */
  properties(model: Class): readonly ModelProperty[];
  /** The value of a property, out of any wrapper. It must not load a relation. */
  get(object: object, key: string): unknown;
  /** Sets a property so that the library sees the change. */
  set(object: object, key: string, value: unknown): void;
  /** False for a relation that has not been loaded. Default: true. */
  isLoaded?(object: object, key: string): boolean;
  /** The id of the row that a relation leads to, known without loading it. */
  keyOf?(object: object, key: string): unknown;
  /** Makes a new instance. Default: `new model()`. */
  create?(model: Class): object;
}
