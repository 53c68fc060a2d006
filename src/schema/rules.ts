import type { Constraints, Definition, StandardSchema } from '../metadata/definition.js';
import type { ValueType } from '../metadata/value-type.js';
import type { Keywords, SchemaIssue, Side } from './standard.js';

// What a shape that is made from a schema tells the hydrator and the descriptions, beyond its definition.

const RULES: unique symbol = /* @__PURE__ */ Symbol.for('represent-hal.schema-rules');

type Values = Record<string, unknown>;

export interface SchemaRules {
  /** The properties that the schema names. */
  readonly members: ReadonlyMap<string, MemberRules>;
  /** A member that the schema does not name is a fault. */
  readonly strict: boolean;
  /** Undefined for an object inside a schema, which the outer object's `parse` covers. */
  readonly parse: ((parsing: Parsing) => Parsed) | undefined;
}

export interface MemberRules extends Readonly<Record<Side, Facts>> {
  /** The type by which input is taken apart. Undefined where the application has declared the property's type. */
  readonly reading: { readonly type: ValueType | undefined } | undefined;
  /** The constraints that the application adds. The others in the definition only describe what the schema enforces. */
  readonly own: Constraints;
}

/** What describes a property more exactly than its definition can. */
export interface Facts {
  readonly required: boolean;
  readonly nullable: boolean;
  readonly keywords: Keywords;
}

/**
 * Where a property's value comes from.
 * - `given`: the input has it, and the schema is to judge it.
 * - `settled`: the input has it, and it has been read by other rules, as a relation is.
 * - `kept`: an update leaves it as it is.
 * - `closed`: a new object lacks it, and the input could not have given it.
 * - `absent`: the input leaves it out, so a default applies.
 */
export type Role = 'given' | 'settled' | 'kept' | 'closed' | 'absent';

/** One object of the input, for its schema to judge. */
export interface Parsing {
  readonly given: Values;
  /** What the object has now, in an update. */
  readonly old: Values | undefined;
  /** Every scalar is text, and an empty list leaves no trace. */
  readonly textual: boolean;
  /** A replaced value keeps the members that the schema does not name, since the caller never saw them. */
  readonly preserves: boolean;
  roleOf(key: string): Role;
  /** Whether a given value is merged into the old one. */
  merges(key: string): boolean;
}

export interface Parsed {
  /** What the schema saw. */
  readonly input: Values;
  readonly issues: readonly SchemaIssue[];
  /** The values to set. Undefined, as a value, removes the old one. */
  readonly values: Values;
}

/** The rules travel as the definition's `schema`, so they go wherever that goes, and not to a client. */
export function withRules(rules: SchemaRules): StandardSchema {
  return { '~standard': { validate: (value) => ({ value }) }, [RULES]: rules } as StandardSchema;
}

export function rulesOf({ schema }: Definition): SchemaRules | undefined {
  return (schema as { [RULES]?: SchemaRules } | undefined)?.[RULES];
}
