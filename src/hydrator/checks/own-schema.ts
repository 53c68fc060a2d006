import { idKeysOf } from '../../metadata/ids.js';
import type { Role, SchemaRules } from '../../schema/rules.js';
import type { SchemaIssue } from '../../schema/standard.js';
import { choose } from '../document/members.js';
import type { Reader, Values } from '../reading.js';
import type { Slot } from '../slots.js';
import { loses } from '../update/absent.js';

/** Puts the result of a shape's own schema in place of the values that were read. Gives what it saw and found wrong. */
export function applyOwnSchema(
  { members, parse }: SchemaRules,
  reader: Reader,
  values: Values,
): { input: Values; issues: readonly SchemaIssue[] } | undefined {
  const { plan, source, reading, old, inherited } = reader;
  if (parse === undefined || reading.judging) return undefined;
  const { storing } = reading;
  const isRow = storing !== undefined && source.plan === plan && reading.isRoot(source);
  const slots = new Map(reading.slots(plan).all.map((slot) => [slot.key, slot]));
  const choiceFor = (key: string): unknown => choose(plan.property(key), reader.selection);

  const roleOf = (key: string): Role => {
    const slot = slots.get(key);
    if (Object.hasOwn(values, key)) return slot?.judged && !(isRow && storing.relations.has(key)) ? 'given' : 'settled';
    const isOpen = slot !== undefined && choiceFor(key) !== false && !source.denied?.has(slot.property);
    if (old !== undefined) return isOpen && goes(slot, reader) ? 'absent' : 'kept';
    // The store gives an id, unless the shape names a key of its own.
    const isAssigned = isRow && plan.definition.id === undefined && idKeysOf(plan.definition).includes(key);
    return isOpen && !isAssigned ? 'absent' : 'closed';
  };
  const held = (key: string): unknown => (inherited ? inherited.get(key) : Reflect.get(old as object, key));
  const roles = new Map([...members.keys()].map((key) => [key, roleOf(key)]));

  const parsed = parse({
    given: values,
    old: old && Object.fromEntries([...members.keys()].map((key) => [key, held(key)])),
    textual: source.traits.textOnly,
    preserves: storing !== undefined,
    roleOf: (key) => roles.get(key) as Role,
    // Where only a part of a value may be set, the rest of it must stay.
    merges: (key) => old !== undefined && (reading.merging || choiceFor(key) !== undefined),
  });
  if (parsed.issues.length > 0) return parsed;
  for (const [key, role] of roles) if (role === 'given') delete values[key];
  for (const key of Reflect.ownKeys(parsed.values) as string[]) {
    const value = parsed.values[key];
    if (value !== undefined) values[key] = value;
    else if (old === undefined || inherited) inherited?.delete(key);
    else if ((held(key) ?? null) !== null) {
      values[key] = isRow ? null : undefined;
      if (isRow) storing.cleared.add(key);
    }
  }
  return parsed;
}

function goes(slot: Slot, reader: Reader): boolean {
  return reader.inherited ? reader.resets && !reader.inherited.has(slot.key) : loses(slot, reader);
}
