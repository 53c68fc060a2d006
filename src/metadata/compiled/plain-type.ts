import type { Shape } from '../value-type.js';

// The static type of what a `HalSerializer` writes for a shape, with default options. Nothing here exists at run time.

/** A link as `toPlain` gives it. */
export interface PlainLink {
  href: string;
  templated?: boolean;
  [attribute: string]: unknown;
}

/** What `toPlain` gives for a `Row` under a definition. */
export type PlainOf<Row, Given> = Flat<State<Row, Given> & Links<Given> & Embeds<Row, Given> & Inlined<Row, Given>>;

type Flat<T> = { [Key in keyof T]: T[Key] } & {};
type Member<T, Key> = Key extends keyof T ? T[Key] : undefined;
type Properties<Given> = Given extends { readonly properties: infer All } ? All : object;
type Property<Given, Key> = Key extends keyof Properties<Given> ? Properties<Given>[Key] : object;
type Keys<Row, Given> = Extract<keyof Row | keyof Properties<Given>, string>;

/** Where a property goes. */
type SectionOf<Given, P> = P extends { hide: true } | { show: false } | { writeOnly: true }
  ? 'nowhere'
  : [Given, P extends { show: true } ? true : false] extends [{ exclusionPolicy: 'all' | 'blackList' }, false]
    ? 'nowhere'
    : P extends { embedded: true | string }
      ? 'embedded'
      : P extends { inline: true }
        ? 'inline'
        : 'state';

type WireName<P, Key> = P extends { embedded: infer Rel extends string }
  ? Rel
  : P extends { name: infer Name extends string }
    ? Name
    : Key & string;

type Conditional = { views: unknown } | { since: unknown } | { until: unknown } | { when: unknown };

/** The value before it is written. */
type Source<Row, P, Key> = P extends { getter: infer Getter }
  ? Transformed<P, Getter extends (...args: never[]) => infer Result ? Awaited<Result> : unknown>
  : Transformed<P, Awaited<Member<Row, Key>>>;

type Transformed<P, Value> = P extends { serialize: (...args: never[]) => infer Result }
  ? Result | Extract<Value, null | undefined>
  : Value;

/** @typeParam Dropped The values that leave the member out. */
type Presence<Row, Given, Key, Where, Dropped, P = Property<Given, Key>> =
  SectionOf<Given, P> extends Where
    ? P extends Conditional | { skipWhenEmpty: true | 'written' }
      ? 'maybe'
      : unknown extends Source<Row, P, Key>
        ? 'maybe'
        : [Extract<Source<Row, P, Key>, Dropped>] extends [never]
          ? 'always'
          : 'maybe'
    : 'never';

type Section<Row, Given, Where, Dropped> = {
  [Key in Keys<Row, Given> as Named<Row, Given, Key, Where, Dropped, 'always'>]: Value<Row, Given, Key, Dropped>;
} & {
  [Key in Keys<Row, Given> as Named<Row, Given, Key, Where, Dropped, 'maybe'>]?: Value<Row, Given, Key, Dropped>;
};

type Named<Row, Given, Key, Where, Dropped, Wanted> =
  Presence<Row, Given, Key, Where, Dropped> extends Wanted ? WireName<Property<Given, Key>, Key> : never;

type Value<Row, Given, Key, Dropped, P = Property<Given, Key>> = Written<
  Exclude<Source<Row, P, Key>, Dropped>,
  Member<P, 'type'>
>;

type Written<Value, Type> = Value extends null | undefined
  ? null
  : Type extends undefined
    ? Untyped<Value>
    : Type extends keyof Scalars
      ? Scalars[Type]
      : Type extends { kind: 'enum'; values: readonly (infer Choice)[] }
        ? Choice
        : Type extends { kind: 'list' | 'set'; item: infer Item }
          ? Written<Value extends Iterable<infer Each> ? Each : unknown, Item>[]
          : Type extends { kind: 'map'; value: infer Item }
            ? Record<string, Written<Value extends ReadonlyMap<unknown, infer Each> ? Each : Value[keyof Value], Item>>
            : Type extends { kind: 'handler' }
              ? string | number
              : Type extends () => Shape<unknown, infer Plain>
                ? Plain
                : unknown;

interface Scalars {
  string: string;
  integer: number;
  number: number;
  boolean: boolean;
  bigint: bigint;
  datetime: string;
  date: string;
}

type Untyped<Value> = Value extends string | number | boolean | bigint | null | undefined
  ? Value
  : Value extends Date | Uint8Array
    ? string
    : Value extends ReadonlyMap<unknown, infer Each>
      ? Record<string, Untyped<Each>>
      : Value extends Iterable<infer Each>
        ? Untyped<Each>[]
        : Value extends { toJSON(): infer Json }
          ? Json
          : Value extends object
            ? { -readonly [Key in keyof Value]: Untyped<Value[Key]> }
            : unknown;

type State<Row, Given> = Section<Row, Given, 'state', undefined>;

type Embeds<Row, Given, All = Flat<Section<Row, Given, 'embedded', null | undefined>>> = [keyof All] extends [never]
  ? unknown
  : Partial<All> extends All
    ? { _embedded?: All }
    : { _embedded: All };

/** The members of every inline value. They are optional where the value may be missing. */
type Inlined<Row, Given> = {
  [Key in Keys<Row, Given>]: (members: InlineMembers<Row, Given, Key>) => void;
}[Keys<Row, Given>] extends (members: infer All) => void
  ? All
  : unknown;

type InlineMembers<Row, Given, Key> = {
  always: Value<Row, Given, Key, null | undefined>;
  maybe: Partial<Value<Row, Given, Key, null | undefined>>;
  never: unknown;
}[Presence<Row, Given, Key, 'inline', null | undefined>];

type Links<Given> = Given extends { links: readonly (infer Link)[] }
  ? [Link] extends [never]
    ? unknown
    : LinkSection<
        Flat<
          Rels<Given['links'], Link> & (Extract<Link, (...args: never[]) => unknown> extends never ? unknown : Computed)
        >
      >
  : Given extends { routes: unknown }
    ? { _links?: Computed }
    : unknown;

type Computed = { [rel: string]: PlainLink | PlainLink[] | undefined };
type LinkSection<All> = Partial<All> extends All ? { _links?: All } : { _links: All };

/** A null in a path variable drops a link. Only an unconditional self link is taken for granted. */
type Rels<All, Link> = {
  [Each in Link as Each extends { rel: 'self' } ? (Each extends Conditional ? never : 'self') : never]: PlainLinks<
    All,
    Each
  >;
} & {
  [Each in Link as Each extends { rel: infer Rel extends string } ? Rel : never]?: PlainLinks<All, Each>;
};

type PlainLinks<All, Link> = Link extends { array: true }
  ? PlainLink[]
  : Repeats<All, Member<Link, 'rel'>> extends true
    ? PlainLink[]
    : PlainLink;

type Repeats<All, Rel> = All extends readonly [infer First, ...infer Rest]
  ? First extends { rel: Rel }
    ? [Extract<Rest[number], { rel: Rel }>] extends [never]
      ? false
      : true
    : Repeats<Rest, Rel>
  : false;
