import type { Callback } from './callback.js';
import type { Visibility } from './visibility/visibility.js';
import type { Expression } from './expression.js';

export const LINK_ATTRIBUTES = ['type', 'deprecation', 'name', 'profile', 'title', 'hreflang'] as const;

/** A literal, a function of the object and the caller's context, or an expression. */
export type Computed<T, Value> = Value | Callback<[object: T, context: unknown], unknown> | Expression;

type Literal = string | number | bigint | boolean | null;
type Param = Literal | Date | readonly Literal[] | Readonly<Record<string, Literal>>;

/** A link without its rel. It has one of `href`, `route` and `of`. */
export type LinkOptions<T = unknown> = Visibility<T> & {
  /** An RFC 6570 template. What a function or expression gives is a finished URL, and null drops the link. */
  href?: Computed<T, string>;
  /** The name of one of the serializer's routes. */
  route?: string;
  /** Reuses the self link of another object, given by property name, function or expression. */
  of?: Computed<T, string>;
  /** Values for the template's variables. The rest come from the properties of the same name. */
  params?: Readonly<Record<string, Computed<T, Param>>>;
  /** Fills only `params`, and leaves the other variables to the client. */
  templated?: boolean;
  /** True demands an origin; false leaves it off. */
  absolute?: boolean;
  /** Written as an array even when it is the only link of its rel. */
  array?: boolean;
  /** Link members beyond those of HAL. */
  attributes?: Readonly<Record<string, Computed<T, Param>>>;
} & { [Name in (typeof LINK_ATTRIBUTES)[number]]?: Computed<T, string> };

/** One declared link. */
export type LinkDefinition<T = unknown> = LinkOptions<T> & { rel: string };

type Provided<T> = readonly LinkDefinition<T>[] | null | undefined;

/** Computes links at run time. An `href` it gives is a finished URL, unless the link has `params` or `templated`. */
export type LinkProvider<T = unknown> = Callback<[object: T, context: unknown], Provided<T> | PromiseLike<Provided<T>>>;
