import { pathTo, type Step } from '../../errors/path.js';
import type { StandardSchema } from '../../metadata/definition.js';
import type { Plan, PropertyPlan, Scope, TypePlan } from '../../plan/plan.js';
import { rulesOf } from '../../schema/rules.js';
import { stepsOf, verdictOf, type SchemaIssue } from '../../schema/standard.js';
import { schemaMemberOf, type SchemaMember } from '../fields/judged.js';
import type { Reader, Values } from '../reading.js';
import { valueOf, type Slot } from '../slots.js';
import { planOfObject } from '../subtypes.js';
import { applyOwnSchema } from './own-schema.js';

/**
 * Runs the definition's Standard Schema and the caller's. They only check, unless the shape is made from the schema.
 * @param faults How many issues there were before this object.
 */
export function checkSchemas(callers: StandardSchema | undefined, reader: Reader, given: Values, faults: number): void {
  const { plan, reading, old } = reader;
  const declared = plan.definition.schema;
  if (declared === undefined && callers === undefined) return;
  // A value with a fault is missing from `values`, and the schema would only say so again.
  const reported = new Set(reading.issues.kept.slice(faults).flatMap(({ path }) => leadingParts(path)));
  const report = (issues: readonly SchemaIssue[], values: Values): void => {
    for (const issue of issues) {
      const { steps, secrets, isAbsent } = locate(issue, values, reader);
      const [first] = steps;
      if (first !== undefined && reported.has(pathTo(reading.path, first))) continue;
      const quotes = secrets.some((secret) => issue.message.includes(secret));
      if (isAbsent) reading.fault('required', 'is required', ...steps);
      else reading.fault('schema', quotes ? 'is not valid' : `is not valid: ${issue.message}`, ...steps);
    }
  };
  const rules = rulesOf(plan.definition);
  const own = rules && applyOwnSchema(rules, reader, given);
  if (own) report(own.issues, own.input);
  if (own?.issues.length) return;
  for (const schema of new Set([rules ? undefined : declared, callers])) {
    if (schema === undefined) continue;
    // An update is judged by its outcome, or a schema would demand every property again.
    const values = old === undefined ? given : { ...valuesOf(old, reader), ...given };
    report(verdictOf(schema, values, plan.name).issues ?? [], values);
  }
}

function valuesOf(old: object, { plan, reading, inherited }: Reader): Values {
  const read = (slot: Slot): unknown => {
    if (inherited) return inherited.get(slot.key);
    return slot.property.shown ? valueOf(slot, old, reading.settings.context) : Reflect.get(old, slot.key);
  };
  const entries = reading.slots(plan).all.flatMap((slot) => (slot.found ? [] : [[slot.key, read(slot)] as const]));
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

function leadingParts(path: string): string[] {
  return [...path.matchAll(/[.[]|$/g)].map(({ index }) => path.slice(0, index));
}

/** The issue's place in wire names, which stops at a hidden property, and the values there that are not to be shown. */
function locate(
  issue: SchemaIssue,
  values: Values,
  reader: Reader,
): { steps: Step[]; secrets: string[]; isAbsent: boolean } {
  const steps: Step[] = [];
  let plan: Plan | undefined = reader.plan;
  let scope: Scope = plan.scope;
  let type: TypePlan | undefined;
  let value: unknown = values;
  let [shown, named, required] = [true, true, false];
  const isDenied = (property: PropertyPlan): boolean => reader.source.denied?.has(property) === true;
  for (const key of stepsOf(issue)) {
    const property: PropertyPlan | undefined = typeof key === 'string' ? plan?.property(key) : undefined;
    if (property) {
      shown &&= isShown(property, plan) && !isDenied(property);
      named &&= (property.shown || property.settable) && !isDenied(property);
      scope = property.scope;
    }
    if (named && !property?.definition.inline)
      steps.push(property?.name.text ?? (typeof key === 'number' ? key : String(key)));
    const member: SchemaMember | undefined = plan && property && schemaMemberOf(plan, property);
    required = member?.required === true;
    type = member ? member.type : type && ('item' in type ? type.item : 'value' in type ? type.value : undefined);
    value = value instanceof Map ? value.get(key) : Reflect.get(Object(value), key);
    plan = typeof value === 'object' && value !== null ? planOf(value, type, scope) : undefined;
  }
  // A message about a whole object may quote its members.
  const hides = ([key]: [string, unknown]): boolean =>
    plan !== undefined && (!isShown(plan.property(key), plan) || isDenied(plan.property(key)));
  const hidden = shown
    ? Object.entries(plan ? (value as object) : {})
        .filter(hides)
        .map(([, held]) => held)
    : [value];
  const secrets = hidden.flatMap((held) => (held === undefined ? [] : held instanceof Object ? '' : String(held)));
  return { steps, secrets, isAbsent: required && named && value === undefined };
}

/** The discriminator is written from the class, in place of the property that holds it. */
function isShown({ shown, name }: PropertyPlan, plan: Plan | undefined): boolean {
  return shown || name.text === plan?.discriminator?.name.text;
}

function planOf(value: object, type: TypePlan | undefined, scope: Scope): Plan | undefined {
  if (type?.kind === 'object') return planOfObject(scope.plan(type.target), value);
  const prototype = Object.getPrototypeOf(value) as object | null;
  return prototype === null ? undefined : scope.planFor(prototype);
}
