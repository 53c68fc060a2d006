import { isPlainObject, type Members } from '../../data/members.js';
import type { Plan, PropertyPlan, Scope, TypePlan } from '../../plan/plan.js';
import { findingsOf, type Call } from './call.js';
import { attempt, contentsOf, isCompound, modelOf, planOf } from './contents.js';

/** A value that a definition keeps from this reader. */
export interface Secret {
  readonly owner: object;
  /** The object in which it can be swapped for another. */
  readonly store: Members;
  readonly key: string;
  /** Its name on the wire, if it had one. */
  readonly name: string;
  /** For messages: `Card.securityCode`. */
  readonly label: string;
  readonly value: unknown;
  /** What is written in its place, for one that a transform masks. */
  readonly mask?: unknown;
}

/** All that can be reached from one object. */
export interface Survey {
  readonly secrets: readonly Secret[];
  /** The values and objects that are reached by no hidden property. */
  readonly visible: ReadonlySet<unknown>;
}

interface Visit {
  readonly object: object;
  readonly scope: Scope;
  readonly type: TypePlan | undefined;
}

/** Whether an instance of a class with a definition can be reached from an object. */
export function holdsDefinition(root: object, scope: Scope, call: Call): boolean {
  const { harmless } = findingsOf(call);
  const queue = new Set([root]);
  for (const object of queue) {
    if (planOf(object, scope)) return true;
    for (const [, value] of contentsOf(object, scope)) {
      if (isCompound(value) && !harmless.has(value)) queue.add(value);
    }
  }
  for (const object of queue) harmless.add(object);
  return false;
}

export function survey(root: object, rootScope: Scope, { context }: Call): Survey {
  const secrets: Secret[] = [];
  const visible = new Set<unknown>([root]);
  const queue: Visit[] = [{ object: root, scope: rootScope, type: undefined }];
  const reach = (value: unknown, scope: Scope, type: TypePlan | undefined): void => {
    if (visible.size !== visible.add(value).size && isCompound(value)) queue.push({ object: value, scope, type });
  };
  for (const { object, scope, type } of queue) {
    const isTyped = type?.kind === 'object' && isPlainObject(object);
    const plan = isTyped ? scope.planAs(type.target, object) : planOf(object, scope);
    const model = modelOf(object, scope);
    const inner = type?.kind === 'map' ? type.value : type?.kind === 'list' || type?.kind === 'set' ? type.item : type;
    const contents = contentsOf(object, scope);
    for (const [key, value] of plan ? [...contents, ...privateFields(object, plan, context)] : contents) {
      if (typeof key !== 'string' || !(plan ?? model)) {
        reach(value, scope, inner);
        continue;
      }
      const property = plan && attempt(() => (plan.model?.output ?? plan).property(key));
      const isWithheld = model?.properties.get(key)?.hidden && !property?.definition.show;
      const verdict = isWithheld ? {} : plan && property && judge(property, plan, object, value, context);
      if (!verdict || key === model?.id?.key) reach(value, property?.scope ?? scope, property?.type);
      else if (value !== undefined) {
        const store = model?.adapter.storeOf?.(object, key) ?? (object as Members);
        const label = `${plan?.name ?? object.constructor.name}.${key}`;
        secrets.push({ owner: object, store, key, name: property?.name.text ?? key, label, value, ...verdict });
      }
    }
  }
  return { secrets, visible };
}

/** Hidden values that only an accessor gives. */
function privateFields(object: object, plan: Plan, context: unknown): [string, unknown][] {
  if (plan.model) return [];
  const keys = Object.keys(plan.definition.properties ?? {}).filter((key) => !Object.hasOwn(object, key));
  return keys.flatMap((key): [string, unknown][] => {
    const { shown, get } = plan.property(key);
    if (shown) return [];
    const value = attempt(() => (get ? get(object, context) : (object as Members)[key]));
    if (value instanceof Promise) value.catch(() => undefined);
    return [[key, value]];
  });
}

/** Undefined for a value that may be shown. */
function judge(
  property: PropertyPlan,
  plan: Plan,
  owner: object,
  value: unknown,
  context: unknown,
): Pick<Secret, 'mask'> | undefined {
  const { key, shown, when, get, definition } = property;
  if (!shown) {
    // These two are left out only because the same value is written another way.
    if (property.name.text === plan.discriminator?.name.text) return undefined;
    const backed = !property.declared && /^_[^_]/.test(key) ? plan.definition.properties?.[key.slice(1)] : undefined;
    return backed ? judge(plan.property(key.slice(1)), plan, owner, value, context) : {};
  }
  if (when && !attempt(() => when(owner, context))) return {};
  if (typeof value !== 'string' || !(definition.serialize ?? definition.getter)) return undefined;
  const read = attempt(() => (get ? get(owner, context) : value));
  const mask = definition.serialize && read ? attempt(() => definition.serialize?.(read, owner, context)) : read;
  const isText = typeof mask === 'string' || mask === undefined || mask === null;
  return isText && !mask?.toLowerCase().includes(value.trim().toLowerCase()) ? { mask } : undefined;
}
