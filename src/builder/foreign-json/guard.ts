import type { Members } from '../../data/members.js';
import { Fault } from '../../errors/fault.js';
import { sameData } from '../../models/same-data.js';
import type { Scope } from '../../plan/plan.js';
import type { Call } from './call.js';
import { isCompound } from './contents.js';
import { altered, whileSwapped } from './probe.js';
import { survey, type Secret, type Survey } from './secrets.js';
import { suspectsIn, type Suspect } from './suspects.js';

/** Text of this length is not equal to a hidden value by chance. */
const DISTINCTIVE = 8;

/**
 * What a `toJSON` gave, without what the definitions inside its object hide. A hidden member that was copied under its
 * own name is left out. One that was put anywhere else is refused, since nobody can say what should stand there.
 * @param again Calls the same `toJSON` once more.
 */
export function guarded(json: unknown, source: object, again: () => unknown, scope: Scope, call: Call): unknown {
  const found = survey(source, scope, call);
  const suspects = found.secrets.length === 0 ? [] : suspectsIn(json, found, scope);
  if (suspects.length === 0) return json;
  const follows = new Map<Suspect, boolean | undefined>();
  whileSwapped(alike(suspects, found), (swapped) => {
    const other = [again()];
    for (const suspect of suspects) if (swapped.has(suspect.secret)) follows.set(suspect, hasChanged(suspect, other));
  });
  const leaks = suspects.filter((suspect) => isLeak(suspect, follows.get(suspect), found));
  const moved = leaks.find(({ isCopy }) => !isCopy);
  if (moved) {
    const advice = 'Have it return the object itself, or give its class a definition';
    throw new Fault('hidden_value', `has a toJSON that shows ${moved.secret.label}, which is hidden. ${advice}`);
  }
  return leaks.length === 0 ? json : without(leaks, json);
}

/** A suspect names one secret, but may have been taken from any other with the same value. */
function alike(suspects: readonly Suspect[], { secrets }: Survey): Secret[] {
  const values = new Set(suspects.map(({ secret }) => secret.value));
  const labels = new Set(suspects.map(({ secret }) => secret.label));
  return secrets.filter(({ value, label }) => values.has(value) || labels.has(label));
}

/** Undefined where the second call has nothing in that place. */
function hasChanged({ steps, value, isCopy, found }: Suspect, other: unknown): boolean | undefined {
  let place = other;
  for (const step of steps) {
    if (!isCompound(place)) return undefined;
    place =
      place instanceof Map ? place.get(step) : ((place instanceof Set ? [...place] : place) as Members)[step as string];
  }
  if (place === undefined) return undefined;
  // A hidden flag may only steer what else is shown, and that is not showing it.
  const isSmall = !isCopy && value === found && typeof found !== 'string' && typeof found !== 'object';
  return isSmall ? place === altered(found, 0) : !sameData(place, value);
}

function isLeak(suspect: Suspect, follows: boolean | undefined, { visible }: Survey): boolean {
  const { isCopy, found, container, secret } = suspect;
  if (follows) return true;
  if (isCopy && (follows === undefined || isCopyOf(container, secret))) return true;
  // It does not follow the hidden value now, but a cache may have taken it from there before.
  const length = typeof found === 'string' || typeof found === 'number' ? String(found).length : 0;
  if (visible.has(found) || found === `${JSON.stringify(secret.key)}:`) return false;
  return follows === undefined ? length >= 3 || typeof found === 'object' : length >= DISTINCTIVE;
}

function isCopyOf(container: object, { owner, store }: Secret): boolean {
  const keys = Object.keys(store);
  return (
    container === owner || (keys.length > 1 && keys.every((key) => sameData((container as Members)[key], store[key])))
  );
}

/** A copy without these members. What `toJSON` gave may be the application's own data, so it is never changed. */
function without(leaks: readonly Suspect[], json: unknown): unknown {
  const byContainer = new Map<object, Map<unknown, Secret>>();
  for (const { container, steps, secret } of leaks) {
    byContainer.set(container, (byContainer.get(container) ?? new Map<unknown, Secret>()).set(steps.at(-1), secret));
  }
  const onTheWay = new Set<unknown>(leaks.flatMap(({ containers }) => containers));
  const copies = new Map<object, object>();
  const copy = (value: unknown): unknown => {
    if (!isCompound(value) || !onTheWay.has(value)) return value;
    const known = copies.get(value);
    if (known) return known;
    const hidden = byContainer.get(value);
    const made = (value instanceof Map ? new Map() : Symbol.iterator in value ? [] : {}) as
      Members | Map<unknown, unknown>;
    copies.set(value, made);
    const entries = value instanceof Map ? value : Object.entries(value instanceof Set ? [...value] : value);
    for (const [key, member] of entries) {
      const secret = hidden?.get(key);
      if (secret && secret.mask === undefined) continue;
      const kept = secret ? secret.mask : copy(member);
      if (made instanceof Map) made.set(key, kept);
      else Object.defineProperty(made, key as string, { value: kept, enumerable: true, writable: true });
    }
    return made;
  };
  return copy(json);
}
