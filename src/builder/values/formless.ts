import { isPlainObject, type Members } from '../../data/members.js';
import { Fault } from '../../errors/fault.js';
import type { Target } from '../../metadata/value-type.js';
import type { Plan, Scope } from '../../plan/plan.js';
import type { Settings } from '../settings.js';

/** The plan for an instance of a class that has no definition. */
export function planOfUndefined(value: object, scope: Scope, { strict }: Settings): Plan {
  const plan = scope.plan((value.constructor as Target | undefined) ?? Object);
  if (!strict) return plan;
  throw new Fault('no_definition', `is an instance of ${plan.name}, which has no definition, and 'strict' is on`);
}

/** Whether the plan goes by an object's fields alone, with nothing to say that they are all there is to it. */
export function mayBeFormless({ open, state, embeds, definition, target }: Plan): boolean {
  if (!open || state.length > 0 || embeds.length > 0) return false;
  return Object.keys(definition).length === 0 || (typeof target === 'function' && isContainer(target.prototype));
}

/** Refuses an object of such a plan if its content is not in its fields. */
export function checkForm(object: object, plan: Plan): void {
  if (showsData(object) && !(object instanceof Error || object instanceof RegExp)) return;
  if (isContainer(object) ? object.size === 0 : !keepsStateInside(object)) return;
  const kind = typeof object.constructor === 'function' ? object.constructor.name : plan.name;
  throw new Fault(
    'invalid_value',
    `holds an instance of ${kind}, whose content is not in its fields. Add a handler for it, or hide it`,
  );
}

/** Whether nothing declares what to write of an object, and it has no fields to go by. */
export function showsNothing(object: object, plan: Plan): boolean {
  return plan.open && Object.keys(plan.definition).length === 0 && !showsData(object);
}

function isContainer(object: unknown): object is Map<unknown, unknown> | Set<unknown> {
  return object instanceof Map || object instanceof Set;
}

function showsData(object: object): boolean {
  for (const key in object) {
    // Asking for the descriptor calls no getter.
    const own = Object.getOwnPropertyDescriptor(object, key);
    if (own !== undefined && typeof own.value !== 'function') return true;
  }
  return false;
}

/** `#amount;` or `#amount =` in a class, or what a compiler makes of it for an older target. */
const PRIVATE_FIELD = /[{};\s]#[\p{ID_Start}_$][\p{ID_Continue}$]*\s*[;=}\n]|__privateAdd\(|\.set\(this,/u;

/** Tells a built-in or an object with private state from an instance whose optional fields are all unset. */
function keepsStateInside(object: object): boolean {
  if (isPlainObject(object)) return false;
  if (Object.prototype.toString.call(object) !== '[object Object]' || Reflect.ownKeys(object).length > 0) return true;
  let prototype = Object.getPrototypeOf(object) as Members;
  for (; Object.getPrototypeOf(prototype) !== null; prototype = Object.getPrototypeOf(prototype) as Members) {
    if (PRIVATE_FIELD.test(String(prototype.constructor))) return true;
  }
  return false;
}
