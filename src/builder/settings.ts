import type { Limits } from '../errors/limits.js';
import type { Routes } from '../links/routes.js';
import type { Target } from '../metadata/value-type.js';
import type { Plan, Scope } from '../plan/plan.js';
import type { Selection } from '../plan/selection.js';

type ExtraMembers = Readonly<Record<string, unknown>> | undefined;

/** Gives more state for each resource that is written. `plan` is undefined for a collection or a document. */
export type Extras = (
  object: object,
  plan: Plan | undefined,
  selfHref: string | undefined,
) => ExtraMembers | PromiseLike<ExtraMembers>;

/** A serializer's options and a call's, resolved for one walk. Hand it to a builder as it is. */
export interface Settings {
  /** @internal */
  readonly scope: Scope;
  readonly context: unknown;
  /** @internal With no slash at the end, and empty for none. */
  readonly base: string;
  /** @internal */
  readonly omitNulls: boolean;
  /** @internal */
  readonly maxDepth: number;
  /** @internal */
  readonly strict: boolean;
  /** @internal */
  readonly limits: Limits;
  /** @internal */
  readonly routes: Routes | undefined;
  /** @internal Undefined when there are none. */
  readonly curies: Readonly<Record<string, string>> | undefined;
  /** @internal */
  readonly type: Target | undefined;
  /** @internal */
  readonly selection: Selection | undefined;
  /** @internal */
  readonly extras: Extras | undefined;
}
