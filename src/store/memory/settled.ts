import type { Target } from '../../metadata/value-type.js';
import { copyOf, sameValue } from '../copy.js';
import { invalidQuery } from '../errors.js';
import { accessorsOf } from '../state/accessors.js';
import { assignState, objectWith, stateOf, type State } from '../state/object-state.js';
import { hasPrivateState } from '../state/private-state.js';

/** A row's values after a change, once its setters have run. A value that would not read back the same is refused. */
export function settled(target: Target, stored: State, changes: State): State {
  const merged = { ...stored, ...changes };
  const accessors = accessorsOf(target);
  if (accessors.size === 0) return merged;
  const object = objectWith(target, copyOf(merged));
  // The stored fields behind an accessor have just overruled its new value.
  if (!Object.isFrozen(object)) assignState(object, changes);
  const state = { ...merged, ...stateOf(object) };
  if (!hasPrivateState(object)) return state;
  const again = stateOf(objectWith(target, copyOf(state)));
  const lost = [...accessors.keys()].find((key) => key in again && !sameValue(again[key], state[key]));
  if (lost === undefined) return state;
  throw invalidQuery(target, lost, 'cannot be kept, since its getter does not give back what its setter was given');
}
