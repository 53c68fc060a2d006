import { DefinitionError } from '../errors/errors.js';
import type { StandardSchema } from '../metadata/definition.js';

type Converter = (options: { readonly target: 'draft-2020-12'; readonly libraryOptions?: Keywords }) => Keywords;

/** A Standard Schema that also offers Standard JSON Schema, as those of Zod 4 and ArkType do. */
export interface StandardJsonSchema<Output = unknown> {
  readonly '~standard': {
    readonly vendor: string;
    readonly validate: (value: unknown) => unknown;
    readonly jsonSchema: { readonly input: Converter; readonly output: Converter };
    readonly types?: { readonly output: Output } | undefined;
  };
}

/** A JSON Schema, or a part of one. */
export type Keywords = Record<string, unknown>;

/** What a schema takes, or what it gives. */
export type Side = 'input' | 'output';

export interface SchemaIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

export interface Verdict {
  readonly value?: unknown;
  readonly issues?: readonly SchemaIssue[] | undefined;
}

/** @param name What the schema is for, in errors. */
export function verdictOf(schema: StandardSchema, value: unknown, name: string): Verdict {
  if (typeof schema['~standard']?.validate !== 'function') {
    throw new DefinitionError(`The schema for ${name} is no Standard Schema.`);
  }
  const verdict = schema['~standard'].validate(value);
  if (!(verdict instanceof Promise)) return verdict as Verdict;
  verdict.catch(() => undefined);
  throw new DefinitionError(`The schema for ${name} is asynchronous, which deserialize is not.`);
}

export function stepsOf({ path = [] }: SchemaIssue): PropertyKey[] {
  return Array.from(path, (segment) => (typeof segment === 'object' ? segment.key : segment));
}
