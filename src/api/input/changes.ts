import { pathTo } from '../../errors/path.js';
import { sampleOf } from '../../hydrator/fields/sample.js';
import { slotsOf } from '../../hydrator/slots.js';
import { sameValue, snapshotOf } from '../../store/copy.js';
import { idOf, isId, sameIds } from '../../store/ids.js';
import { membersOf } from '../../store/relations.js';
import { stateOf, type State } from '../../store/state/object-state.js';
import { columnsIn } from '../query/fields.js';
import type { Write } from './write.js';

/** What an object holds before input is applied: copies of its values, and the ids of its relations. */
export function stateBefore(object: object, { related }: Write): State {
  return Object.fromEntries(
    entriesOf(object).map(([key, value]) => {
      const relation = related.relations.find(({ property }) => property === key);
      return [key, relation ? membersOf(value).map((row) => idOf(relation.target, row)) : snapshotOf(value)];
    }),
  );
}

/**
 * The values for a store that make `before` into the object. Comparing, and not tracking the input, also finds what
 * setters, hooks and handlers did, such as hashing a password into a hidden property.
 */
export async function changesOf(object: object, write: Write, before: State): Promise<State> {
  const { plan, related } = write;
  const changes: [string, unknown][] = [];
  for (const [key, value] of entriesOf(object)) {
    const old = Object.hasOwn(before, key) ? before[key] : undefined;
    const relation = related.relations.find(({ property }) => property === key);
    if (!relation) {
      const keyed = related.relations.find(({ foreignKey }) => foreignKey === key);
      if (keyed && value !== null && !isId(value)) throw related.fault(keyed, pathTo('', plan.property(key).name.text));
      if (!sameValue(value, old)) changes.push([key, value]);
      continue;
    }
    const ids = await related.idsOf(relation, value);
    if (!Array.isArray(old) || !sameIds(ids, old)) changes.push([key, relation.many ? ids : (ids[0] ?? null)]);
  }
  return Object.fromEntries(changes);
}

/** Refuses a change that the store would drop: a foreign key that its relation overrules, or a value that is not kept. */
export function refuseDropped(values: State, write: Write): void {
  const { plan, related, assigned, exchange } = write;
  const isChanged = (key: string): boolean => assigned.has(key) && Object.hasOwn(values, key);
  for (const { property, foreignKey } of related.relations) {
    if (foreignKey === undefined || foreignKey === property || !isChanged(property) || !isChanged(foreignKey)) continue;
    const ids = [values[property], values[foreignKey]];
    if (ids.includes(null) || String(ids[0]) === String(ids[1])) continue;
    throw write.refusal(
      property,
      'conflicting_relation',
      `is another row than '${plan.property(foreignKey).name.text}' names`,
    );
  }
  const { store } = exchange.caller;
  const version = columnsIn(store, plan).find(({ isVersion }) => isVersion)?.property;
  if (
    version !== undefined &&
    write.insists &&
    exchange.method !== 'POST' &&
    isChanged(version) &&
    !write.cleared.has(version)
  ) {
    throw write.refusal(version, 'read_only', 'cannot be changed');
  }
  // A hook may make something of a value that is not kept itself.
  if (!store.keeps || !store.knows(plan.target) || plan.hooks.postDeserialize.length > 0) return;
  for (const key of [...assigned].filter(
    (one) => isChanged(one) && !write.cleared.has(one) && !store.keeps?.(plan.target, one),
  )) {
    const slot = slotsOf(plan).all.find((one) => one.key === key);
    // A field that only loaded rows have is computed, so a fetched document may well have another value.
    const isMeant = slot ? slot.property.shown && !slot.guarded : write.insists;
    if (isMeant && !sameValue(values[key], Reflect.get(sampleOf(plan), key))) {
      throw write.refusal(key, 'read_only', 'cannot be stored');
    }
  }
}

function entriesOf(object: object): [string, unknown][] {
  return Object.entries(stateOf(object)).filter(([, value]) => value !== undefined && typeof value !== 'function');
}
