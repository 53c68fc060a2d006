import type { Slot } from '../builder/slot.js';
import { dataStart, type DataKey } from '../builder/values/data-keys.js';
import type { Walk } from '../builder/walk.js';
import { isLiteral } from '../builder/values/write-plain.js';
import type { ByteBuffer } from '../formats/byte-buffer.js';
import {
  CLOSE_OBJECT,
  OPEN_OBJECT,
  putClosing,
  putJsonBoolean,
  putJsonNull,
  putJsonNumber,
  putJsonString,
  putKey,
} from '../formats/json/json-values.js';
import type { Name } from '../formats/writer.js';
import { putLater } from './put-later.js';

// What `writePlain` does, straight to the buffer. Each function gives -1 for a value that is the walk's to write.

export function putData(buffer: ByteBuffer, at: number, value: unknown, walk: Walk, slot: Slot): number {
  return slot.selection === undefined ? put(buffer, at, value, walk, slot, dataStart()) : -1;
}

function put(buffer: ByteBuffer, at: number, value: unknown, walk: Walk, slot: Slot, key: DataKey): number {
  if (typeof value === 'string') return putJsonString(buffer, at, value);
  if (typeof value === 'number') return Number.isFinite(value) ? putJsonNumber(buffer, at, value) : -1;
  if (typeof value === 'boolean') return putJsonBoolean(buffer, at, value);
  if (typeof value !== 'object') return -1;
  if (value === null) return walk.settings.omitNulls ? -1 : putJsonNull(buffer, at);
  if (Array.isArray(value)) return putList(buffer, at, value, walk, slot, key);
  return isLiteral(value) ? putObject(buffer, at, value, walk, slot, key.inside) : -1;
}

function putList(buffer: ByteBuffer, start: number, list: unknown[], walk: Walk, slot: Slot, key: DataKey): number {
  const { trail } = walk;
  trail.enterOnce(list);
  buffer.room(start, 1).setUint8(start, 0x5b);
  let at = start + 1;
  for (let index = 0; index < list.length; index++) {
    trail.at(index);
    const item = list[index];
    const end = walk.waiting === undefined ? put(buffer, at, item, walk, slot, key) : -1;
    at = end < 0 ? handOver(buffer, at, walk, undefined, item, slot) : end;
  }
  return close(buffer, at, walk, 0x5d);
}

function putObject(buffer: ByteBuffer, start: number, object: object, walk: Walk, slot: Slot, first: DataKey): number {
  const { trail } = walk;
  trail.enterOnce(object);
  buffer.room(start, 1).setUint8(start, OPEN_OBJECT);
  let at = start + 1;
  let known = first;
  for (const key in object) {
    if (!Object.prototype.hasOwnProperty.call(object, key)) continue;
    known = known.followedBy(key);
    trail.at(key);
    const member: unknown = object[key as keyof object];
    const end =
      walk.waiting === undefined ? put(buffer, putKey(buffer, at, known.name), member, walk, slot, known) : -1;
    at = end < 0 ? handOver(buffer, at, walk, known.name, member, slot) : end;
  }
  return close(buffer, at, walk, CLOSE_OBJECT);
}

function handOver(
  buffer: ByteBuffer,
  at: number,
  walk: Walk,
  name: Name | undefined,
  value: unknown,
  slot: Slot,
): number {
  buffer.length = at;
  walk.writeValue(walk, name, value, slot);
  return buffer.length;
}

function close(buffer: ByteBuffer, at: number, walk: Walk, bracket: number): number {
  walk.trail.leave();
  if (walk.waiting === undefined) return putClosing(buffer, at, bracket);
  putLater(walk, buffer, putClosing, bracket);
  return at;
}
