import { isPlainObject, own, setMember } from '../../data/members.js';
import { isHidden } from '../../plan/hidden-class.js';
import type { Scope, TypePlan } from '../../plan/plan.js';

// An instance of a hidden class is never written, so input that lacks it does not mean that it should go.

/** Puts the hidden instances of an old list or map into the new one that takes its place. */
export function keepHidden(value: unknown, old: unknown, type: TypePlan | undefined, scope: Scope): unknown {
  if (value === old || type?.kind === 'object' || type?.kind === 'handler') return value;
  if ((Array.isArray(value) || value instanceof Set) && (Array.isArray(old) || old instanceof Set)) {
    const kept = [...old].flatMap((item: unknown, at) => (isHidden(item, scope) ? [{ item, at }] : []));
    if (kept.length === 0) return value;
    const items = [...value].filter((item: unknown) => !isHidden(item, scope));
    for (const { item, at } of kept) items.splice(at, 0, item);
    // In place, since the new container may be of the application's own class.
    if (value instanceof Set) value.clear();
    else value.length = 0;
    for (const item of items) void (value instanceof Set ? value.add(item) : value.push(item));
    return value;
  }
  if (!(value instanceof Map || isPlainObject(value))) return value;
  for (const [key, before] of old instanceof Map ? old : Object.entries(isPlainObject(old) ? old : {})) {
    const given: unknown = value instanceof Map ? value.get(key) : own(value, String(key));
    const isKept = given === undefined && isHidden(before, scope);
    const member = isKept ? before : keepHidden(given, before, type?.kind === 'map' ? type.value : undefined, scope);
    if (member === given) continue;
    if (value instanceof Map) value.set(key, member);
    else setMember(value, String(key), member);
  }
  return value;
}
