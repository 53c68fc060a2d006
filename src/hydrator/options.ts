import type { Limits } from '../errors/limits.js';
import type { StandardSchema } from '../metadata/definition.js';
import type { ListType, Target, ValueType } from '../metadata/value-type.js';
import type { TypePlan } from '../plan/plan.js';
import type { Paths } from '../plan/selection.js';

/** A relation as an input gives it: by `href`, by `id`, or as an embed with a self link, which has `href` and `body`. */
export interface Reference {
  readonly href?: string;
  readonly id?: unknown;
  readonly body?: unknown;
}

/** How a document becomes instances. */
export interface HydrateOptions<T = unknown> {
  /** Any value. Every callback gets it. */
  context?: unknown;
  /** Updates this object and gives it back. It is left untouched when the input has a fault. */
  into?: T;
  /** With `into`: nested objects and maps are merged as in JSON Merge Patch, not replaced. */
  merge?: boolean;
  /** What to do with a member that the class does not show. Default `ignore`. */
  unknown?: 'ignore' | 'error';
  /** Only these properties may be set, by dotted paths of wire names. */
  expose?: Paths;
  /** Checks the converted values of the root object, by property, beside the definition's own schema. */
  schema?: StandardSchema;
  /** Where a collection has its items, when the target is a list. */
  rel?: string;
  /** Gives the object that a link, an id or an embed stands for. Undefined leaves it to the default. */
  reference?: (target: Target, reference: Reference, path: string) => unknown;
}

/** The caller's options with what the serializer adds. */
export interface HydrateSettings extends HydrateOptions {
  limits: Limits;
  /** The serializer's own CURIEs, by prefix. */
  curies?: Readonly<Record<string, string>> | undefined;
  /** Lets an update tell whether a link means the object that is already there. */
  selfHref?: (object: object, type: Target) => string | undefined;
  /** Receives the root's properties that the input had and may set, by their names on the object. */
  assigned?: Set<string>;
  storing?: Storing;
}

/** Always the same keys in the same order: a spread of the caller's options makes every later look-up slow. */
export function hydrateSettings(
  { into, merge, unknown, expose, schema, rel, reference }: HydrateOptions,
  { context, limits, curies }: Pick<HydrateSettings, 'context' | 'limits' | 'curies'>,
  selfHref: HydrateSettings['selfHref'],
): HydrateSettings {
  return { into, merge, unknown, expose, schema, rel, reference, context, limits, curies, selfHref };
}

/**
 * What more holds for input to a row that is then stored. A replaced nested value keeps what the caller cannot see or
 * set, and a related row is only ever referred to.
 */
export interface Storing {
  /** The input stands for the whole row, so what it leaves out goes back to its default. */
  readonly replaces: boolean;
  /** The row's own properties that this never happens to. */
  readonly settled: ReadonlySet<string>;
  /** Responses leave nulls out, so input that lacks one does not ask for a default. */
  readonly omitsNulls: boolean;
  /** A member that differs from what is shown is meant as a change, and is no stale copy. */
  readonly insists: boolean;
  /** The fields that stored objects have and a new instance may lack, each with a value that one of them holds. */
  readonly fields: ReadonlyMap<Target, ReadonlyMap<string, unknown>>;
  /** The row's relations, by property. */
  readonly relations: ReadonlyMap<string, TypePlan>;
  /** Receives the row's properties that were left out and have no default. */
  readonly cleared: Set<string>;
  /** Whether the objects of a class are rows of their own. */
  isRow(target: Target): boolean;
  /** Whether a link says by itself which row of a class it leads to. */
  locates(target: Target, href: string): boolean;
}

/** `listOf(() => Class)`, as the target of a collection or an array. */
export type ListTarget<T = unknown> = ListType<() => Target<T>>;

/** What `deserialize` can have as its target beside a class or shape. */
export type TypeTarget = Exclude<ValueType, () => Target>;

/** The value that reading a type gives. */
export type ValueOf<Type> = Type extends keyof Scalars
  ? Scalars[Type]
  : Type extends { kind: 'enum'; values: readonly (infer Choice)[] }
    ? Choice
    : Type extends { kind: 'list' | 'set'; item: infer Item }
      ? Type extends { kind: 'set' }
        ? Set<ValueOf<Item>>
        : ValueOf<Item>[]
      : Type extends { kind: 'map'; key: infer Key; value: infer Value }
        ? Map<ValueOf<Key>, ValueOf<Value>>
        : Type extends () => Target<infer Instance>
          ? Instance
          : unknown;

interface Scalars {
  string: string;
  integer: number;
  number: number;
  boolean: boolean;
  bigint: bigint;
  datetime: Date;
  date: string;
}
