import type { Members } from '../../data/members.js';
import type { Name } from '../../formats/writer.js';
import type { Slot } from '../slot.js';
import type { Walk } from '../walk.js';
import type { DataKey } from './data-keys.js';
import { writeScalar } from './write-scalar.js';

// The short way through data such as a JSON column, where no type, selection or parsed document bears on a value.

/**
 * Writes an array or an object literal, and says whether the value was one.
 *
 * @param within The key of the nearest object that holds it.
 */
export function writePlain(walk: Walk, name: Name | undefined, value: object, slot: Slot, within: DataKey): boolean {
  const { trail } = walk;
  if (Array.isArray(value)) {
    trail.enterOnce(value);
    walk.writer.beginList(name);
    for (let index = 0; index < value.length; index++) {
      trail.at(index);
      const item: unknown = value[index];
      if (typeof item !== 'object' || item === null) writeScalar(walk, undefined, item);
      else if (!writePlain(walk, undefined, item, slot, within)) walk.writeValue(walk, undefined, item, slot);
    }
    walk.writer.endList();
  } else if (isLiteral(value)) {
    trail.enterOnce(value);
    walk.writer.beginObject(name);
    let known = within.inside;
    for (const key in value) {
      if (!Object.prototype.hasOwnProperty.call(value, key)) continue;
      known = known.followedBy(key);
      trail.at(key);
      const member = value[key];
      if (typeof member !== 'object' || member === null) writeScalar(walk, known.name, member);
      else if (!writePlain(walk, known.name, member, slot, known)) walk.writeValue(walk, known.name, member, slot);
    }
    walk.writer.endObject();
  } else return false;
  trail.leave();
  return true;
}

/** Whether a value is an object literal that is neither a promise nor has a `toJSON`. */
export function isLiteral(value: object): value is Members {
  const { then, toJSON } = value as Members;
  return (
    typeof then !== 'function' && typeof toJSON !== 'function' && Object.getPrototypeOf(value) === Object.prototype
  );
}
