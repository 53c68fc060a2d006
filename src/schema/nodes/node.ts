import type { StandardSchema } from '../../metadata/definition.js';
import type { Class, ScalarType } from '../../metadata/value-type.js';
import type { Keywords } from '../standard.js';

/** What a schema says of the value in one place. Schemas may be recursive, so nodes are. */
export interface Node {
  /** What the value may be, null aside. With none it may be anything. */
  options: readonly Option[];
  readonly nullable: boolean;
  /** Those that describe or constrain the value itself. */
  readonly keywords: Keywords;
  /** The schema turns the value into one of another type, which is how it is written and so comes back. */
  changesType?: boolean;
  /** What went into the transform, for a result of which the schema says nothing. */
  madeFrom?: Node;
  /** What comes out, for input of which the schema says nothing. Text is converted by that. */
  pipedInto?: Node;
}

export type Option =
  | { readonly kind: 'scalar'; readonly type: ScalarType }
  | { readonly kind: 'enum'; readonly values: readonly (string | number | boolean)[] }
  | { readonly kind: 'instance'; readonly type: Class }
  | ListOption
  | MapOption
  | ObjectOption;

export interface ListOption {
  readonly kind: 'list' | 'set';
  /** The first items of a tuple. */
  readonly leading: readonly Node[];
  readonly item: Node;
  /** A tuple that names no items after those. */
  readonly isClosed?: boolean;
}

export interface MapOption {
  /** A `record` is a plain object. */
  readonly kind: 'map' | 'record';
  readonly key: Node;
  readonly value: Node;
  /** Tells the keys that the schema names, where it does not take just any. */
  readonly names?: ((key: string) => boolean) | undefined;
}

export interface ObjectOption {
  readonly kind: 'object';
  readonly members: ReadonlyMap<string, Member>;
  /** What members with other names may be, if the schema keeps them. */
  readonly rest: Node | undefined;
  readonly strict: boolean;
  readonly source: ObjectSource | undefined;
  /** A rule or a transform looks at the object as a whole. */
  readonly hasRules: boolean;
  /** What the schema gives for it is not made of the same members. */
  transformed?: boolean;
  /** The members that the definition of its own shape does not show to everyone. */
  withheld?: ReadonlySet<string>;
  /** Those that it does not let everyone set. */
  closed?: ReadonlySet<string>;
}

export interface Member {
  readonly node: Node;
  readonly required: boolean;
}

/** The library's own schema for an object. */
export interface ObjectSource {
  readonly members: Readonly<Record<string, StandardSchema>>;
}

export const ANY: Node = { options: [], nullable: true, keywords: {} };

export const objectsOf = ({ options }: Node): ObjectOption[] => options.filter((option) => option.kind === 'object');

export const itemAt = ({ leading, item }: ListOption, index: number): Node => leading[index] ?? item;

/** What an object's other members are, if the schema says. A loose object keeps them, but does not name them. */
export const restOf = ({ rest }: ObjectOption): Node | undefined =>
  (rest?.madeFrom ?? rest)?.options.length ? rest : undefined;

function valuesOf(option: ObjectOption, key: string): readonly (string | number | boolean)[] {
  const options = option.members.get(key)?.node.options ?? [];
  return options.every((one) => one.kind === 'enum') ? options.flatMap((one) => one.values) : [];
}

/** The member whose value tells objects apart, with the object that each value stands for. */
export interface Tag {
  readonly key: string;
  readonly variants: ReadonlyMap<string | number | boolean, ObjectOption>;
}

export function tagOf(objects: readonly ObjectOption[]): Tag | undefined {
  for (const key of objects.length > 1 ? (objects[0] as ObjectOption).members.keys() : []) {
    const entries = objects.flatMap((option) => valuesOf(option, key).map((value) => [value, option] as const));
    const variants = new Map(entries);
    if (variants.size === entries.length && new Set(variants.values()).size === objects.length)
      return { key, variants };
  }
  return undefined;
}

/** One object with the members of all. */
export function merged(objects: readonly ObjectOption[]): ObjectOption {
  if (objects.length === 1) return objects[0] as ObjectOption;
  const keys = new Set(objects.flatMap(({ members }) => [...members.keys()]));
  const members = [...keys].map((key): [string, Member] => {
    const found = objects.flatMap(({ members }) => members.get(key) ?? []);
    const required = found.length === objects.length && found.every((member) => member.required);
    return [key, { required, node: either([...new Set(found.map(({ node }) => node))]) }];
  });
  const strict = objects.every((option) => option.strict);
  return { kind: 'object', members: new Map(members), rest: undefined, strict, source: undefined, hasRules: true };
}

function either(nodes: readonly Node[]): Node {
  if (nodes.length === 1) return nodes[0] as Node;
  if (nodes.some(({ options }) => options.length === 0)) return ANY;
  const options = withoutRepeats(nodes.flatMap((node) => node.options));
  return { options, nullable: nodes.some((node) => node.nullable), keywords: {} };
}

/** Joins the literals of a union into one enum, and names each scalar type once. */
export function withoutRepeats(options: readonly Option[]): Option[] {
  const literals = new Set(options.flatMap((option) => (option.kind === 'enum' ? option.values : [])));
  const types = new Set(options.flatMap((option) => (option.kind === 'scalar' ? option.type : [])));
  if (literals.has(true) && literals.has(false)) types.add('boolean');
  const values = [...literals].filter((value) => !types.has(typeof value as ScalarType));
  return [
    ...(values.length > 0 ? [{ kind: 'enum', values } as const] : []),
    ...[...types].map((type) => ({ kind: 'scalar', type }) as const),
    ...new Set(options.filter(({ kind }) => kind !== 'enum' && kind !== 'scalar')),
  ];
}
