import { isPlainObject } from '../../data/members.js';
import type { Plan, TypePlan } from '../../plan/plan.js';
import { itemOf } from '../../plan/type-plan.js';
import { choose } from '../document/members.js';
import { handlerOf, isObject } from '../fields/expected.js';
import type { Site } from '../reading.js';
import { valueOf } from '../slots.js';
import { planOfObject } from '../subtypes.js';

/** An item may lead back to the list that holds it, so a digest looks at no more values than this. */
const MOST_VALUES = 64;

/** Text that is equal for two objects that show the same, and seldom for others. */
export function digestOf(item: unknown, { target }: Plan, { reading, scope, selection }: Site): string {
  const { context } = reading.settings;
  const parts: string[] = [];
  // Breadth first, so that the item's own values count before those of what it holds.
  const queue: [unknown, TypePlan | undefined][] = [[item, { kind: 'object', target }]];
  const add = (value: unknown, type: TypePlan | undefined): boolean =>
    queue.length < MOST_VALUES && queue.push([value, type]) > 0;
  for (const [value, type] of queue) {
    if (!isObject(value) || value instanceof Date) {
      parts.push(String(value instanceof Date ? value.getTime() : value));
      continue;
    }
    const handler = handlerOf(value, scope);
    if (handler) add(handler.serialize(value, context), undefined);
    else if (Array.isArray(value) || value instanceof Set) {
      for (const one of value) if (!add(one, itemOf(type))) break;
    } else if (type?.kind === 'object' && !(value instanceof Map)) {
      const declared = scope.plan(type.target);
      for (const slot of reading.slots(declared.discriminator ? planOfObject(declared, value) : declared).all) {
        const isOpen = !slot.property.when && (value !== item || choose(slot.property, selection) === undefined);
        if (isOpen) add(valueOf(slot, value, context), slot.type);
      }
    } else if (value instanceof Map || isPlainObject(value)) {
      const members: Record<string, unknown> = value instanceof Map ? Object.fromEntries(value) : value;
      for (const key of Object.keys(members).sort()) add(members[key], type?.kind === 'map' ? type.value : undefined);
    }
  }
  return parts.join('\n');
}
