import { DefinitionError } from '../errors/errors.js';
import type { Routes } from '../links/routes.js';
import type { Definition, Handler } from '../metadata/definition.js';
import type { ExpressionFunctions } from '../metadata/expression.js';
import type { Target } from '../metadata/value-type.js';
import type { ModelAdapter } from '../models/model-adapter.js';
import type { Scope } from './plan.js';

/** What a serializer brings to all of its plans. */
export interface PlanSettings {
  readonly hal: boolean;
  readonly routes: Routes | undefined;
  readonly name: (property: string) => string;
  readonly handlers: readonly Handler[];
  /** The serializer's own adapters, which are asked before the built-in ones. */
  readonly models?: readonly ModelAdapter[] | undefined;
  readonly functions: ExpressionFunctions;
  readonly hasCuries: boolean;
  /** Whether definitions are taken as a client of the API needs them. */
  readonly clientSide: boolean;
}

/** A plan in the making: what its parts are made from, and the mistakes found so far. */
export class Draft {
  readonly mistakes: string[] = [];

  constructor(
    readonly target: Target,
    readonly name: string,
    readonly definition: Definition,
    readonly scope: Scope,
    readonly settings: PlanSettings,
  ) {}

  /** A draft for the same class, by another definition. */
  with(definition: Definition): Draft {
    return new Draft(this.target, this.name, definition, this.scope, this.settings);
  }

  /** Makes one part. Its mistake is noted under `place`, so that the other parts still get their turn. */
  attempt<T>(place: string, make: () => T): T | undefined {
    try {
      return make();
    } catch (error) {
      // A part that is already reported as malformed may fail in any way.
      if (!(error instanceof DefinitionError) && this.mistakes.length === 0) throw error;
      const found = error instanceof DefinitionError ? error.mistakes : [];
      const fresh = found.filter((mistake) => !mistake.startsWith('There is no type') || this.mistakes.length === 0);
      this.mistakes.push(...fresh.map((mistake) => `${place}${/^[a-z]/.test(mistake) ? '' : ':'} ${mistake}`));
      return undefined;
    }
  }

  /** Throws all mistakes found since the last call. */
  finish(): void {
    const mistakes = new Set(this.mistakes.splice(0));
    if (mistakes.size > 0) throw new DefinitionError([...mistakes], { path: this.name });
  }
}
