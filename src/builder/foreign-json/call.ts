import type { Nesting } from '../../models/model-adapter.js';

/** One call of a serializer. It is the same object throughout the call, and another one for the next. */
export interface Call {
  readonly context: unknown;
}

/** Where a model was met, noted for when its own turn comes to be written. */
export interface Nested extends Nesting {
  /** The models that contain it, the outermost first. */
  readonly within: readonly object[];
  /** The one among them that the walk is writing. */
  readonly holder: object;
  isUsed?: boolean;
}

/** What one call has found out. It goes with the call, since the objects may change before the next. */
interface Findings {
  /** Objects from which no instance with a definition can be reached. */
  readonly harmless: WeakSet<object>;
  readonly nested: WeakMap<object, Nested[]>;
}

const byCall = new WeakMap<Call, Findings>();

export function findingsOf(call: Call): Findings {
  let findings = byCall.get(call);
  if (!findings) byCall.set(call, (findings = { harmless: new WeakSet(), nested: new WeakMap() }));
  return findings;
}

/** A model that many share needs only its latest places, since each is written before the walk moves on. */
const MOST_PLACES = 16;

export function notePlace(call: Call, object: object, place: Nested): void {
  const { nested } = findingsOf(call);
  const places = nested.get(object) ?? [];
  // Where one holder has a model twice, the narrower form serves for both.
  const twin = places.find(({ holder, isUsed }) => holder === place.holder && !isUsed);
  const size = ({ json }: Nested): number => (json ? Object.keys(json).length : Infinity);
  if (twin && size(twin) <= size(place)) return;
  nested.set(object, [...places.filter((one) => one !== twin).slice(-MOST_PLACES), place]);
}

/** Where the model that is about to be written stands in another, if it does. */
export function placeOf(call: Call, object: object, ancestors: { has(object: object): boolean }): Nested | undefined {
  const places = findingsOf(call).nested.get(object) ?? [];
  const place = places.findLast(({ holder }) => ancestors.has(holder)) ?? places.findLast(({ isUsed }) => !isUsed);
  if (place) place.isUsed = true;
  return place;
}
