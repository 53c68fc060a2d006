import { unwrapped } from '../models/mikro-orm/adapter.js';
import type { Scope } from '../plan/plan.js';
import type { Call } from './foreign-json/call.js';
import { isCompound, modelOf } from './foreign-json/contents.js';
import { guarded } from './foreign-json/guard.js';
import { modelRow } from './foreign-json/model-row.js';
import { holdsDefinition } from './foreign-json/secrets.js';

/** What an object's own `toJSON` gives, less what a definition inside the object hides. */
export function jsonOf(value: { toJSON(): unknown }, scope: Scope, call: Call): unknown {
  if (!isCompound(value) || !holdsDefinition(value, scope, call)) return value.toJSON();
  const inner = unwrapped(value);
  if (inner !== undefined) return inner;
  const model = modelOf(value, scope);
  if (model) return modelRow(value, model, undefined, scope, call);
  const json = value.toJSON();
  return json === value ? json : guarded(json, value, () => value.toJSON(), scope, call);
}
