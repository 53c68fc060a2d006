import { own, setMember, type Members } from '../../data/members.js';
import type { StandardSchema } from '../../metadata/definition.js';
import type { ObjectOption } from '../nodes/node.js';
import { stepsOf, verdictOf, type SchemaIssue, type Verdict } from '../standard.js';
import { partsOf, patched } from './merge.js';

// A stored value is a result of the schema, and need not be valid input. So an update is judged without the stored
// values wherever the library offers the schemas of single members, and no rule is lost by that.

/** What a patch gives for a member, and what the member held. */
export type Patch = readonly [given: unknown, before: unknown];

/** Judges one member by its own schema. Undefined where the library does not offer that. */
export function judgeAlone(
  object: ObjectOption,
  key: string,
  input: Members,
  name: string,
  patch?: Patch,
): Verdict | undefined {
  const schema = object.source?.members[key];
  const member = object.members.get(key);
  if (!schema || !member) return undefined;
  const isGiven = Object.hasOwn(input, key);
  const verdict = verdictOf(schema, own(input, key), name);
  // An optional member may refuse undefined, and yet be left out.
  if (verdict.issues && !isGiven && !member.required) return {};
  const parts = verdict.issues && patch && partsOf(member.node, ...patch);
  const inner = parts?.object;
  if (!parts || !inner?.source || inner.hasRules || inner.transformed) return verdict;
  // An issue of the value as a whole comes from a rule around the object.
  if (verdict.issues?.some((issue) => stepsOf(issue).length === 0)) return verdict;
  const whole = patched(member.node, ...patch) as Members;
  const alone = (one: string): Verdict | undefined =>
    judgeAlone(inner, one, whole, name, [parts.patch[one], own(parts.old, one)]);
  return together(Object.keys(parts.patch), alone) ?? verdict;
}

/** The verdict on an object, from those on its members. Undefined if one of them has none. */
export function together(keys: readonly string[], judge: (key: string) => Verdict | undefined): Verdict | undefined {
  const value: Members = {};
  const issues: SchemaIssue[] = [];
  for (const key of keys) {
    const part = judge(key);
    if (part === undefined) return undefined;
    for (const issue of part.issues ?? []) issues.push({ message: issue.message, path: [key, ...stepsOf(issue)] });
    if (part.value !== undefined) setMember(value, key, part.value);
  }
  return issues.length > 0 ? { issues } : { value };
}

interface ZodObject extends StandardSchema {
  readonly def?: { readonly type: string; readonly checks?: readonly unknown[] };
  loose(): ZodObject;
  clone(def: object): ZodObject;
}

const rules = /* @__PURE__ */ new WeakMap<StandardSchema, StandardSchema>();

/** A schema of only the rules that look at a whole object. Only Zod can give that. */
export function rulesAlone(schema: StandardSchema): StandardSchema | undefined {
  const zod = schema as ZodObject;
  if (zod.def?.type !== 'object' || !zod.def.checks?.length) return undefined;
  if (!rules.has(schema)) rules.set(schema, zod.clone({ ...zod.loose().def, shape: {} }));
  return rules.get(schema);
}
