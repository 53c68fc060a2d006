import type { Limits } from '../errors/limits.js';
import type { MediaType } from '../formats/media-types/media-type.js';
import type { Routes } from '../links/routes.js';
import type { Handler } from '../metadata/definition.js';
import type { ExpressionFunctions } from '../metadata/expression.js';
import type { Target } from '../metadata/value-type.js';
import type { ModelAdapter } from '../models/model-adapter.js';
import type { Naming } from '../plan/naming.js';
import type { Paths } from '../plan/selection.js';

/** The two formats of HAL. */
export type Format = 'json' | 'xml';

/** The name of a media type: one of the two that are built in, or one from the option `mediaTypes`. */
export type FormatName = Format | (string & {});

/** Options that a serializer takes as its defaults and a call may override. */
export interface CommonOptions {
  /** Default `json`. On input it is detected. */
  format?: FormatName;
  view?: string | readonly string[];
  /** The API version. Default: the newest. */
  version?: string;
  /** Any value. Every callback gets it. */
  context?: unknown;
  /** Goes before relative hrefs, its path included. */
  baseUrl?: string;
  pretty?: boolean;
  /** XML also carries the markers that say which text is a number, a boolean or a list. */
  typed?: boolean;
  /** XML has every string in state as a CDATA section, except in attributes. */
  cdata?: boolean;
  /** `omit` drops null properties, never list positions. Default `keep`. */
  nulls?: 'keep' | 'omit';
  /** How many levels of embeds are written in full. The next level holds only self links. */
  maxDepth?: number;
}

/** What a serializer is made with. */
export interface SerializerOptions extends CommonOptions {
  routes?: Routes;
  naming?: Naming;
  handlers?: readonly Handler[];
  /** Adapters for further families of models. They are asked before the built-in ones. */
  models?: readonly ModelAdapter[];
  /** Formats beside HAL JSON and HAL XML. */
  mediaTypes?: readonly MediaType[];
  /** Prefix to a template with `{rel}`. Each is written on the root when the document uses it. */
  curies?: Readonly<Record<string, string>>;
  /** Functions that expressions may call. */
  functions?: ExpressionFunctions;
  /** Refuses instances of classes that have no definition. */
  strict?: boolean;
  /** False never generates code. By default Node, Bun and Deno compile the plans that write much compact JSON. */
  compile?: boolean;
  limits?: Partial<Limits>;
}

/** Options of one call that writes. */
export interface SerializeOptions extends CommonOptions {
  /** Treats plain rows as this class or shape. */
  type?: Target;
  /** Keeps only these properties, by dotted paths of wire names. Links stay. */
  fields?: Paths;
  /** Keeps only these embeds. */
  embed?: Paths;
  /** A bound on both, set by the application where `fields` and `embed` come from a caller. */
  expose?: Paths;
}
