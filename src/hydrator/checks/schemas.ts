import { DefinitionError } from '../../errors/errors.js';
import { pathTo, type Step } from '../../errors/path.js';
import type { StandardSchema } from '../../metadata/definition.js';
import type { Plan, Scope } from '../../plan/plan.js';
import type { Reader, Values } from '../reading.js';
import { valueOf, type Slot } from '../slots.js';

interface SchemaIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

/**
 * Runs the definition's Standard Schema and the caller's. They check; what they would transform is not used.
 * @param faults How many issues there were before this object.
 */
export function checkSchemas(callers: StandardSchema | undefined, reader: Reader, given: Values, faults: number): void {
  const { plan, reading, old } = reader;
  const declared = plan.definition.schema;
  if (declared === undefined && callers === undefined) return;
  // An update is judged by its outcome, or a schema would demand every property again.
  const values = old === undefined ? given : { ...valuesOf(old, reader), ...given };
  // A value with a fault is missing from `values`, and the schema would only say so again.
  const reported = new Set(reading.issues.kept.slice(faults).flatMap(({ path }) => leadingParts(path)));
  for (const schema of new Set([declared, callers])) {
    for (const issue of schema ? issuesOf(schema, values, plan) : []) {
      const { steps, secret } = locate(issue, values, reader);
      const [first] = steps;
      if (first !== undefined && reported.has(pathTo(reading.path, first))) continue;
      const quotes = secret !== undefined && issue.message.includes(secret);
      reading.fault('schema', quotes ? 'is not valid' : `is not valid: ${issue.message}`, ...steps);
    }
  }
}

function issuesOf(schema: StandardSchema, values: Values, plan: Plan): readonly SchemaIssue[] {
  if (typeof schema['~standard']?.validate !== 'function') {
    throw new DefinitionError(`The schema for ${plan.name} is no Standard Schema.`);
  }
  const result = schema['~standard'].validate(values);
  if (!(result instanceof Promise)) return (result as { issues?: readonly SchemaIssue[] }).issues ?? [];
  result.catch(() => undefined);
  throw new DefinitionError(`The schema for ${plan.name} is asynchronous, which deserialize is not.`);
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

/** The issue's place in wire names, which stops at a hidden property, and the value there if it is not to be shown. */
function locate(issue: SchemaIssue, values: Values, reader: Reader): { steps: Step[]; secret: string | undefined } {
  const steps: Step[] = [];
  let plan: Plan | undefined = reader.plan;
  let scope: Scope = plan.scope;
  let value: unknown = values;
  let [shown, named] = [true, true];
  for (const segment of issue.path ?? []) {
    const key = typeof segment === 'object' ? segment.key : segment;
    const property = typeof key === 'string' ? plan?.property(key) : undefined;
    if (property) {
      const denied = reader.source.denied?.has(property) === true;
      shown &&= property.shown && !denied;
      named &&= (property.shown || property.settable) && !denied;
      scope = property.scope;
    }
    if (named && !property?.definition.inline)
      steps.push(property?.name.text ?? (typeof key === 'number' ? key : String(key)));
    value = value instanceof Map ? value.get(key) : Reflect.get(Object(value), key);
    plan = typeof value === 'object' && value !== null ? planOf(value, scope) : undefined;
  }
  return { steps, secret: shown || value === undefined ? undefined : value instanceof Object ? '' : String(value) };
}

function planOf(value: object, scope: Scope): Plan | undefined {
  const prototype = Object.getPrototypeOf(value) as object | null;
  return prototype === null ? undefined : scope.planFor(prototype);
}
