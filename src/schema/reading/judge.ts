import type { Members } from '../../data/members.js';
import type { StandardSchema } from '../../metadata/definition.js';
import type { ObjectOption } from '../nodes/node.js';
import { stepsOf, verdictOf, type SchemaIssue, type StandardJsonSchema, type Verdict } from '../standard.js';
import { judgeAlone, rulesAlone, together, type Patch } from './by-members.js';

/** An object that is the root of a schema, or one of the variants that are. */
export interface Root {
  readonly name: string;
  readonly schema: StandardJsonSchema;
  readonly object: ObjectOption;
  /** What the schema gives for it. */
  readonly written: ObjectOption;
  /** The members that are embedded. */
  readonly embeds: ReadonlySet<string>;
  /** The member and the value that pick this variant. */
  readonly tag?: readonly [key: string, value: unknown] | undefined;
}

/** The object that a schema is to judge, and how it was made. */
export interface Subject {
  readonly input: Members;
  /** The members that the input did not give. For one that it did, only faults inside it are excused. */
  readonly standIns: ReadonlyMap<string, 'whole' | 'inside'>;
  /** The members that are a patch, laid over the old value. */
  readonly patches: ReadonlyMap<string, Patch>;
  /** In an update, what the object will hold, given the schema's results for what the input decides. */
  readonly outcome: ((results: Members) => Members) | undefined;
}

/**
 * Runs the schema. A stand-in that does not pass is not the input's fault, but it withholds the result, which is then
 * put together from the schemas of the other members. That is not done where it would skip a rule on the whole object.
 */
export function judge(root: Root, subject: Subject): Verdict {
  const { input, standIns, patches, outcome } = subject;
  const rules = outcome && rulesAlone(root.schema);
  const parts = rules && byMembers(root, subject);
  if (parts) return parts.issues ? parts : verdictOf(rules, outcome(parts.value as Members), root.name);

  const verdict = verdictOf(root.schema, input, root.name);
  const { issues } = verdict;
  if (!issues || standIns.size + patches.size === 0) return verdict;
  const spell = (key: string, steps: PropertyKey[], { message }: SchemaIssue): string =>
    JSON.stringify([key, ...steps.map(String), root.schema['~standard'].vendor === 'arktype' || message]);
  const excuses = new Set<string>();
  for (const key of [...standIns.keys(), ...patches.keys()]) {
    const patch = patches.get(key);
    const own =
      patch && new Set(judgeMember(root, key, input, patch)?.issues?.map((issue) => spell(key, stepsOf(issue), issue)));
    for (const issue of judgeMember(root, key, input)?.issues ?? []) {
      const spelt = spell(key, stepsOf(issue), issue);
      if (own ? !own.has(spelt) : standIns.get(key) === 'whole' || stepsOf(issue).length > 0) excuses.add(spelt);
    }
  }
  const faults = issues.filter((issue) => {
    const [key, ...steps] = stepsOf(issue);
    return !excuses.has(spell(String(key), steps, issue));
  });
  if (faults.length > 0) return { issues: faults };
  if (root.object.transformed || (root.object.hasRules && !issues.every(letsRulesRun))) return verdict;
  return byMembers(root, subject) ?? verdict;
}

function byMembers(root: Root, { input, standIns, patches }: Subject): Verdict | undefined {
  const keys = [...root.object.members.keys()].filter((key) => !standIns.has(key));
  return together(keys, (key) => judgeMember(root, key, input, patches.get(key)));
}

const CONTINUABLE = ['too_small', 'too_big', 'invalid_format', 'not_multiple_of'];

/** Zod and Valibot go on to an object's own rules after a member breaks a constraint, but not after a wrong type. */
function letsRulesRun(issue: SchemaIssue): boolean {
  const { code, kind } = issue as { code?: string; kind?: string };
  return kind === 'validation' || CONTINUABLE.includes(String(code));
}

interface ArkType extends StandardSchema {
  and(definition: object): ArkType;
  pick(key: string): ArkType;
}

/** Judges one member alone. Undefined where the library gives no way to. */
function judgeMember(
  { schema, object, name, tag }: Root,
  key: string,
  input: Members,
  patch?: Patch,
): Verdict | undefined {
  const isGiven = Object.hasOwn(input, key);
  if (object.source) return judgeAlone(object, key, input, name, patch);
  if (schema['~standard'].vendor !== 'arktype' || object.hasRules || object.transformed) return undefined;
  const whole = schema as unknown as ArkType;
  const variant = tag ? whole.and({ [tag[0]]: ['===', tag[1]] }) : whole;
  const { value, issues } = verdictOf(variant.pick(key), isGiven ? { [key]: input[key] } : {}, name);
  if (!issues) return { value: (value as Members)[key] };
  return { issues: Array.from(issues, (issue) => ({ message: issue.message, path: stepsOf(issue).slice(1) })) };
}
