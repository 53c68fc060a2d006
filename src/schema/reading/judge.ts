import { setMember, type Members } from '../../data/members.js';
import type { StandardSchema } from '../../metadata/definition.js';
import type { ObjectOption } from '../nodes/node.js';
import { stepsOf, verdictOf, type SchemaIssue, type StandardJsonSchema, type Verdict } from '../standard.js';

/** An object that is the root of a schema, or one of the variants that are. */
export interface Root {
  readonly name: string;
  readonly schema: StandardJsonSchema;
  readonly object: ObjectOption;
  /** The members that are embedded. */
  readonly embeds: ReadonlySet<string>;
  /** The member and the value that pick this variant. */
  readonly tag?: readonly [key: string, value: unknown] | undefined;
}

/**
 * Runs the schema. A stand-in that does not pass is not the input's fault, but it withholds the result, which is then
 * put together from the schemas of the other members. That is not done where it would skip a rule on the whole object.
 *
 * @param standIns The members that the input did not give. For one that it did, only faults inside it are excused.
 */
export function judge(root: Root, input: Members, standIns: ReadonlyMap<string, 'whole' | 'inside'>): Verdict {
  const verdict = verdictOf(root.schema, input, root.name);
  const { issues } = verdict;
  if (!issues || standIns.size === 0) return verdict;
  const spell = (key: string, steps: PropertyKey[], { message }: SchemaIssue): string =>
    JSON.stringify([key, ...steps.map(String), root.schema['~standard'].vendor === 'arktype' || message]);
  const excuses = new Set<string>();
  for (const [key, extent] of standIns) {
    for (const issue of judgeMember(root, key, input)?.issues ?? []) {
      if (extent === 'whole' || stepsOf(issue).length > 0) excuses.add(spell(key, stepsOf(issue), issue));
    }
  }
  const faults = issues.filter((issue) => {
    const [key, ...steps] = stepsOf(issue);
    return !excuses.has(spell(String(key), steps, issue));
  });
  if (faults.length > 0) return { issues: faults };
  if (root.object.transformed || (root.object.hasRules && !issues.every(letsRulesRun))) return verdict;
  const value: Members = {};
  for (const key of root.object.members.keys()) {
    const part = standIns.has(key) ? {} : judgeMember(root, key, input);
    if (part === undefined || part.issues) return verdict;
    if (part.value !== undefined) setMember(value, key, part.value);
  }
  return { value };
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
function judgeMember({ schema, object, name, tag }: Root, key: string, input: Members): Verdict | undefined {
  const isGiven = Object.hasOwn(input, key);
  const own = object.source?.members[key];
  if (own) {
    const verdict = verdictOf(own, isGiven ? input[key] : undefined, name);
    // An optional member may refuse undefined, and yet be left out.
    return verdict.issues && !isGiven && !object.members.get(key)?.required ? {} : verdict;
  }
  if (schema['~standard'].vendor !== 'arktype' || object.hasRules || object.transformed) return undefined;
  const whole = schema as unknown as ArkType;
  const variant = tag ? whole.and({ [tag[0]]: ['===', tag[1]] }) : whole;
  const { value, issues } = verdictOf(variant.pick(key), isGiven ? { [key]: input[key] } : {}, name);
  if (!issues) return { value: (value as Members)[key] };
  return { issues: Array.from(issues, (issue) => ({ message: issue.message, path: stepsOf(issue).slice(1) })) };
}
