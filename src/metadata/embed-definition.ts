import type { Callback } from './callback.js';
import type { Expression, ExpressionText } from './expression.js';
import type { ValueType } from './value-type.js';

/** One embed that a provider gives. */
export interface EmbedDefinition {
  rel: string;
  /** An object or a list of objects. Null or undefined drops the embed. */
  value: unknown;
  /** The class or shape of a plain row, or a list of it. */
  type?: ValueType;
  /** The view for the value, in place of the caller's. */
  view?: string | readonly string[];
  /** Only in these views. */
  views?: readonly string[];
  since?: string;
  until?: string;
  maxDepth?: number;
}

type Provided = readonly EmbedDefinition[] | null | undefined;

/** Computes embeds at run time. They are written after the declared ones, and never read. */
export type EmbedProvider<T = unknown> =
  Callback<[object: T, context: unknown], Provided | PromiseLike<Provided>> | Expression | ExpressionText;
