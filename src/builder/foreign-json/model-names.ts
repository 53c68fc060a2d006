import { isPlainObject, type Members } from '../../data/members.js';
import type { Plan } from '../../plan/plan.js';

// A model's nested objects, and the models in it that have no definition, are written as plain data. They are read and
// described by plans, so they need the names that those give.

/** A row of a model with its columns under their names on the wire. */
export function withWireNames(row: Members, plan: Plan): Members {
  const columns = plan.model?.properties ?? new Map(plan.properties.map((property) => [property.key, property]));
  const named = Object.entries(row).map(([key, value]) =>
    columns.has(key) ? [plan.property(key).name.text, nestedWithWireNames(value, key, plan)] : [key, value],
  );
  return Object.fromEntries(named) as Members;
}

/** The value of a column, with those names inside it if it is a nested object that the model describes. */
export function nestedWithWireNames(value: unknown, key: string, plan: Plan): unknown {
  const { type, scope } = plan.property(key);
  const isNested = type?.kind === 'object' && typeof type.target !== 'function' && isPlainObject(value);
  return isNested ? withWireNames(value, scope.plan(type.target)) : value;
}
